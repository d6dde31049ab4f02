import type { PackageCall } from './adapter.ts'
import { assignedInTurn } from './by-value/changed.ts'
import { filteredByKey } from './by-value/key-tests.ts'
import type { Cell } from './cell.ts'
import { eachObject, listOf, MutableObject, recordOf, tupleOf, writeUnder } from './containers.ts'
import type { Flow } from './flow.ts'
import { boundTo, KnownFunction } from './function-values.ts'
import { type Call, ITEM, type Key, Value } from './value.ts'

/** A call's parts, under the names that the tables below use. */
class Parts {
  readonly flow: Flow
  readonly call: Call
  readonly self: Cell
  readonly first: Cell
  readonly second: Cell
  readonly third: Cell

  constructor(call: Call, flow: Flow) {
    const { receiver, arguments: given, spreadFrom = Infinity } = call
    const at = (position: number): Cell =>
      position < spreadFrom
        ? (given[position] ?? flow.nothing)
        : flow.join(...given.slice(spreadFrom))
    this.flow = flow
    this.call = call
    this.self = receiver ?? flow.nothing
    ;[this.first, this.second, this.third] = [at(0), at(1), at(2)]
  }

  get all(): Cell {
    return this.flow.join(...this.call.arguments)
  }

  itemsOf(cell: Cell): Cell {
    return this.flow.sources.read(this.flow.items(cell), undefined)
  }

  get items(): Cell {
    return this.itemsOf(this.self)
  }

  /** The keys (0) or the values (1) of a list of pairs. */
  column(position: 0 | 1, pairs = this.self): Cell {
    return this.flow.find(this.itemsOf(pairs), String(position))
  }

  list(...items: Cell[]): Cell {
    return listOf(this.flow, this.flow.join(...items))
  }

  /** The results of a callback that is given each item. */
  each(callback = this.first, list = this.self): Cell {
    return this.run(callback, this.itemsOf(list), this.flow.clean, list)
  }

  run(callback: Cell, ...given: Cell[]): Cell {
    return this.flow.functions.callBack(callback, this.call, given)
  }

  /** The items of the lists in a cell, and its other values as they are. */
  flat(cell: Cell): Cell {
    return this.flow.join(this.itemsOf(cell), this.flow.packages.withoutLists(cell))
  }

  put(items: Cell): void {
    this.self.each((list) => list.write(ITEM, items))
  }

  /** A count, a position or a yes or no. It tells of a protected list, and of no field of its items. */
  get answer(): Cell {
    const { flow } = this
    return flow.byValue
      ? flow.clean
      : flow.packages.scalarFrom(flow.notesOf(flow.join(this.self, this.all)))
  }

  /** Gives `result`, after the effects that came before it in the arguments. */
  after(_effects: unknown, result: Cell): Cell {
    return result
  }
}

type Table = Record<string, (parts: Parts) => Cell>

/** `'a b': …` stands for both names. */
function table(entries: Table): Map<string, Table[string]> {
  return new Map(
    Object.entries(entries).flatMap(([names, result]) =>
      names.split(' ').map((name) => [name, result] as const),
    ),
  )
}

const LIST = table({
  'slice values toArray take drop': (c) => c.list(c.items),
  'toReversed with toSpliced': (c) => c.list(c.items, ...c.call.arguments.slice(1)),
  filter: (c) =>
    c.after(
      c.each(),
      c.list((c.flow.byValue && filteredByKey(c.call, c.items, c.flow)) ?? c.items),
    ),
  toSorted: (c) => c.after(c.run(c.first, c.items, c.items), c.list(c.items)),
  'sort reverse copyWithin': (c) =>
    c.after([c.run(c.first, c.items, c.items), c.put(c.items)], c.self),
  'concat union': (c) => c.list(c.items, c.flat(c.all)),
  'difference intersection': (c) => c.list(c.items),
  flat: (c) =>
    c.list(c.flat(c.call.arguments.length > 0 ? c.flat(c.flat(c.flat(c.items))) : c.items)),
  'find findLast': (c) => c.after(c.each(), c.items),
  'at pop shift': (c) => c.items,
  map: (c) => c.list(c.each()),
  flatMap: (c) => c.list(c.flat(c.each())),
  'forEach some every findIndex findLastIndex': (c) => c.after(c.each(), c.answer),
  'includes indexOf lastIndexOf has delete clear': (c) => c.answer,
  'reduce reduceRight': (c) => {
    const total = c.flow.cell()
    total.include(c.call.arguments.length > 1 ? c.second : c.items)
    total.include(c.run(c.first, total, c.items, c.flow.clean, c.self))
    return total
  },
  'push unshift': (c) => c.after(c.put(c.all), c.flow.clean),
  'add fill': (c) => c.after(c.put(c.first), c.self),
  splice: (c) =>
    c.after(
      c.put(c.flow.join(...c.call.arguments.slice(Math.min(2, c.call.spreadFrom ?? 2)))),
      c.list(c.items),
    ),
  entries: (c) => c.list(tupleOf(c.flow, c.answer, c.items)),
  keys: (c) => c.list(c.answer),
  next: (c) => recordOf(c.flow, c.flow.constant('value').alone, c.items),
})

const SET = new Map([
  ...LIST,
  ...table({
    keys: (c) => c.list(c.items),
    entries: (c) => c.list(tupleOf(c.flow, c.items, c.items)),
    forEach: (c) => c.after(c.run(c.first, c.items, c.items, c.self), c.answer),
  }),
])

const MAP = table({
  get: (c) => c.column(1),
  set: (c) => c.after(c.put(tupleOf(c.flow, c.first, c.second)), c.self),
  'has delete clear': (c) => c.answer,
  keys: (c) => c.list(c.column(0)),
  values: (c) => c.list(c.column(1)),
  entries: (c) => c.list(c.items),
  forEach: (c) => c.after(c.run(c.first, c.column(1), c.column(0), c.self), c.answer),
})

const PROMISE = table({
  // oxlint-disable-next-line no-thenable -- a row of this table, which nothing awaits
  then: (c) => c.flow.join(c.run(c.first, c.self), c.run(c.second, c.flow.clean)),
  catch: (c) => c.flow.join(c.self, c.run(c.first, c.flow.clean)),
  finally: (c) => c.after(c.run(c.first), c.self),
})

/** What `Promise.allSettled` gives for one promise, or for the list or the tuple of them. */
class Settled extends Value {
  readonly #promises: Cell

  constructor(flow: Flow, promises: Cell) {
    super(flow)
    this.#promises = promises
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    if (key.name !== ITEM && !/^\d+$/.test(key.name)) return into.include(flow.clean)
    into.include(recordOf(flow, flow.constant('value').alone, flow.find(this.#promises, key)))
    for (const name of ['status', 'reason'])
      into.include(recordOf(flow, flow.constant(name).alone, flow.clean))
  }
}

function assign(c: Parts): Cell {
  const { flow } = c
  const [first = c.first, ...rest] = flow.byValue ? assignedInTurn(c.call, flow) : c.call.arguments
  const others = c.call.spreadFrom === 0 ? c.all : flow.join(...rest)
  eachObject(c.first, (target) => target.assign(others))
  // An instance stays one, and its class may leave out what was copied into it.
  return flow.byValue
    ? flow.join(
        first,
        flow.map(c.first, (one) => (one.isMutable ? undefined : others)),
      )
    : flow.join(first, others)
}

function valuesOf({ flow, call, first }: Parts): Cell {
  const [node] = call.node.arguments ?? []
  return flow.sources.read(flow.expressions.valuesIn(first, node), call.node)
}

function entriesOf(c: Parts): Cell {
  const { flow } = c
  const keys = flow.keys(c.first)
  return c.list(tupleOf(flow, flow.byValue ? keys : flow.join(keys, flow.clean), valuesOf(c)))
}

function grouped(c: Parts, make: (keys: Cell, groups: Cell) => Cell): Cell {
  return make(c.each(c.second, c.first), c.list(c.itemsOf(c.first)))
}

const STATIC: Record<string, Map<string, Table[string]>> = {
  Object: table({
    assign,
    'freeze seal preventExtensions': (c) => c.first,
    create: (c) => c.flow.join(new MutableObject(c.flow).alone, c.first),
    'keys getOwnPropertyNames': (c) => c.list(c.flow.keys(c.first)),
    values: (c) => c.list(valuesOf(c)),
    entries: entriesOf,
    fromEntries: (c) => recordOf(c.flow, c.column(0, c.first), c.column(1, c.first)),
    groupBy: (c) => grouped(c, (keys, groups) => recordOf(c.flow, keys, groups)),
    'hasOwn is isFrozen': (c) => c.answer,
    defineProperty: (c) => {
      const value = c.flow.join(c.flow.find(c.third, 'value'), c.run(c.flow.find(c.third, 'get')))
      return c.after(
        writeUnder(c.first, c.second, c.flow.sources.read(value, undefined), c.flow),
        c.first,
      )
    },
  }),
  Array: table({
    'from fromAsync': (c) =>
      c.list(c.call.arguments.length > 1 ? c.each(c.second, c.first) : c.itemsOf(c.first)),
    of: (c) => c.list(c.all),
    isArray: (c) => c.flow.clean,
  }),
  Map: table({
    groupBy: (c) => grouped(c, (keys, groups) => c.list(tupleOf(c.flow, keys, groups))),
  }),
  Promise: table({
    'all resolve': (c) => c.first,
    'race any': (c) => c.itemsOf(c.first),
    allSettled: (c) => new Settled(c.flow, c.first).alone,
    reject: (c) => c.flow.clean,
  }),
}

const GLOBAL = table({
  structuredClone: (c) => c.flow.join(c.first, new MutableObject(c.flow).alone),
  Array: (c) => c.list(c.call.arguments.length > 1 ? c.all : c.flow.structureOf(c.all)),
  'Set Map WeakMap WeakSet': (c) => c.list(c.itemsOf(c.first)),
  Boolean: (c) => c.flow.byValue?.test(c.first) ?? c.answer,
  Promise: (c) => {
    const results = c.flow.cell()
    const resolve = new KnownFunction(c.flow, (call) =>
      c.after(results.include(c.flow.join(...call.arguments)), c.flow.clean),
    )
    return c.after(c.run(c.first, resolve.alone, c.flow.clean), results)
  },
})

const FUNCTION = table({
  // The search for exits must see the handler behind `controller.list.bind(controller)`.
  bind: (c) =>
    c.flow.byValue &&
    c.call.arguments.length < 2 &&
    c.flow.tree.is(c.call.node.expression!.expression, 'PropertyAccessExpression')
      ? c.self
      : boundTo(c.self, c.first, c.call.arguments.slice(1), c.flow),
  call: (c) => c.flow.functions.callBack(c.self, c.call, c.call.arguments.slice(1), c.first),
  apply: (c) =>
    c.flow.functions.callEach(c.self, {
      ...c.call,
      receiver: c.first,
      arguments: [c.itemsOf(c.second)],
      spreadFrom: 0,
    }),
})

const REFLECT = table({
  get: (c) => c.flow.expressions.computed(c.first, c.second, c.call.node),
  set: (c) => c.after(writeUnder(c.first, c.second, c.third, c.flow), c.flow.clean),
})

/** What a call of the standard library gives, if it is one that moves values around. */
export function standardResult(call: PackageCall, flow: Flow): Cell | undefined {
  const { name, owner, path, receiver } = call
  const isStandard = flow.tree.compiler.isStandard(path) || path.includes('/@types/node/')
  const methods = isStandard ? tableOf(owner, !!receiver) : undefined
  // A package's query that can be awaited has `then` too.
  const result = methods?.get(name) ?? (receiver && PROMISE.get(name))
  if (!result) return undefined
  const parts = new Parts(call, flow)
  return flow.join(
    result(parts),
    ...(call.typeArguments && !receiver ? [flow.types.container(name, call.typeArguments)] : []),
  )
}

/** The same for a method of a value without a type, which is taken for a list's if it has such a name. */
export function untypedResult(call: PackageCall, flow: Flow): Cell | undefined {
  const result = call.receiver && (LIST.get(call.name) ?? PROMISE.get(call.name))
  return result?.(new Parts(call, flow))
}

function tableOf(owner: string, isMethod: boolean): Map<string, Table[string]> | undefined {
  if (!isMethod) return owner === 'Reflect' ? REFLECT : GLOBAL
  if (/^(?:Readonly|Weak)?Map$/.test(owner)) return MAP
  if (/^(?:Readonly|Weak)?Set$/.test(owner)) return SET
  if (/^(?:(?:Readonly|Concat)?Array|\w*Iterator(?:Object)?|(?:Async)?Generator)$/.test(owner))
    return LIST
  if (/^(?:Callable|Newable)?Function$/.test(owner)) return FUNCTION
  return owner.endsWith('Constructor') ? STATIC[owner.slice(0, -'Constructor'.length)] : undefined
}
