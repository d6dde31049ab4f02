import { hasRules, type Struct } from '../../model/model.ts'
import type { Syntax } from '../compiler/compiler.ts'
import { Cell } from '../flow/cell.ts'
import { LiteralObject } from '../flow/literals.ts'
import type { Value } from '../flow/value.ts'
import { Tagged } from '../flow/views.ts'
import type { Inference } from './inference.ts'
import { type Provenance, unwrapped } from './provenance.ts'

/** A literal's keys as they are written. In a callback, those of the row that it rebuilds come first. */
export function writtenOrder(node: Syntax, from: Provenance, inference: Inference): string[] {
  const { flow, tracing } = inference
  const seen = new Set<Value>()
  const namesOf = (value: Value): string[] => {
    if (seen.has(value)) return []
    seen.add(value)
    const inner = unwrapped(value)
    if (inner instanceof LiteralObject)
      return inner
        .outline()
        .flatMap((part) => (typeof part === 'string' ? part : flow.solved(part).flatMap(namesOf)))
    return value
      .layers()
      .flatMap((layer) =>
        layer instanceof Cell
          ? flow.solved(layer).flatMap(namesOf)
          : value instanceof Tagged
            ? []
            : (tracing.structOf(layer)?.fields.map(({ name }) => name) ?? []),
      )
  }
  const structsOf = (value: Value): Struct[] =>
    inference
      .provenance(() => value.alone)
      .layers()
      .holders.flatMap((holder) => tracing.structOf(holder) ?? [])
  const [literal = flow.solved(flow.declarations.anyOf(node))[0]] = from.values
    .map(unwrapped)
    .filter((value) => value instanceof LiteralObject && value.node === node)
  const rebuilt = flow
    .solved((literal as LiteralObject).rebuilds)
    .filter((value) => structsOf(value).some(hasRules))
  const first = rebuilt.flatMap(namesOf)
  seen.clear()
  return [...first, ...namesOf(literal!)]
}
