import type { Syntax } from '../compiler/compiler.ts'
import {
  bare,
  FromCaller,
  JsonText,
  RequestData,
  Shapeless,
  Unknown,
} from '../flow/by-value/marks.ts'
import { OfType } from '../flow/by-value/of-type.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { KnownFunction } from '../flow/function-values.ts'
import { Closure } from '../flow/functions.ts'
import { isSource, type Source } from '../flow/sources.ts'
import { Broken, ITEM, REST, textOf, type Value } from '../flow/value.ts'

/** Past these, the rest of a value counts as not followed. */
const MOST_LEVELS = 12
const MOST_OBJECTS = 3_000

/** A protected field, with the keys that lead to it. */
export interface Leak {
  source: Source
  path: string[]
}

/** All that is in a value once it is written as JSON. */
export interface Contents {
  fields: Leak[]
  /** The parameters that it depends on. */
  parameters: Set<FromCaller>
  received: Set<RequestData>
  isFollowed: boolean
}

interface Place {
  cell: Cell
  path: string[]
  /** Set for what a `toJSON` gave, on which none is called again. */
  isJson?: boolean
}

/** Goes through a value level by level. `node` stands for the call of each `toJSON`. */
export function contentsOf(
  cell: Cell,
  node: Syntax,
  isProtected: (source: Source) => boolean,
  flow: Flow,
): Contents {
  const contents: Contents = {
    fields: [],
    parameters: new Set(),
    received: new Set(),
    isFollowed: true,
  }
  const seen = new Set<Value>()
  const pending: Place[] = [{ cell, path: [] }]

  const enter = (value: Value, { path, isJson }: Place): void => {
    const inner = bare(value)
    if (inner instanceof FromCaller) contents.parameters.add(inner)
    if (inner instanceof RequestData) contents.received.add(inner)
    if (inner instanceof Unknown || inner instanceof Broken) contents.isFollowed = false
    if (value instanceof JsonText) pending.push({ cell: value.value, path })
    if (!value.isStructure || value instanceof Shapeless || inner instanceof Closure) return
    if (value instanceof OfType && !flow.byValue!.shapes.mayHoldRules(value.shape.type)) return
    if (path.length > MOST_LEVELS || seen.size > MOST_OBJECTS)
      return void (contents.isFollowed = false)
    const isList = flow.packages.isList(value)
    const converters =
      isJson || isList ? [] : flow.solved(value.read(flow.named('toJSON'))).filter(isConverter)
    const call = { node, frame: flow.modules, receiver: value.alone, arguments: [] }
    for (const one of converters) pending.push({ cell: one.call(call)!, path, isJson: true })
    if (converters.length > 0) return
    const names = flow.solved(value.keys()).map((key) => textOf(key) ?? REST)
    for (const name of new Set(names))
      pending.push({ cell: value.read(flow.named(name)), path: [...path, name] })
    pending.push({ cell: value.read(flow.named(ITEM)), path: [...path, ITEM] })
  }

  for (const place of pending) {
    const values = flow.solved(place.cell)
    const sources = values
      .filter(isSource)
      .filter((one) => one.relation !== 'mention' && isProtected(one))
    for (const source of sources) contents.fields.push({ source, path: place.path })
    // What is inside a protected field is not named beside it.
    for (const value of sources.length > 0 ? [] : values) {
      if (seen.has(value) && !place.isJson) continue
      seen.add(value)
      enter(value, place)
    }
  }
  return contents
}

function isConverter(value: Value): boolean {
  return value instanceof KnownFunction || (value instanceof Closure && !!value.node.body)
}
