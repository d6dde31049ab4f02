import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import {
  type Call,
  isStructure,
  ITEM,
  type Key,
  type Layer,
  OtherKey,
  REST,
  textOf,
  Value,
} from './value.ts'

/** An object that remembers what is written to it. With nothing else, it is `{}`. */
export class MutableObject extends Value {
  readonly #written = new Map<string, Cell>()
  protected readonly writtenKeys = this.flow.cell()
  /** What `Object.assign` has copied into it. */
  readonly #assigned = this.flow.cell()

  override get isMutable(): boolean {
    return true
  }

  override write(name: string, value: Cell): void {
    this.#slot(name).include(value)
    this.writtenKeys.add(this.flow.constant(name))
  }

  /** Notes the fields that a key was computed from. */
  taintKeys(sources: Cell): void {
    this.writtenKeys.include(sources)
  }

  assign(objects: Cell): void {
    this.#assigned.include(objects)
  }

  /** What has been put under a name since the object was made. */
  written(key: Key): Cell {
    return this.flow.cell((into) => this.#fillWritten(key, into))
  }

  #fillWritten({ name }: Key, into: Cell): void {
    const { flow } = this
    const takesUnnamed = name !== ITEM
    this.writtenKeys.each((key) => {
      const text = textOf(key)
      if (text === name || (text === REST && takesUnnamed)) into.include(this.#slot(text))
    })
    // A query's result stands for its own items, which `Object.assign` doesn't copy.
    if (takesUnnamed || !flow.byValue)
      this.#assigned.each((value) => into.include(value.read(flow.named(name))))
  }

  protected fill(key: Key, into: Cell): void {
    this.#fillWritten(key, into)
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.writtenKeys)
    into.include(this.flow.keys(this.#assigned))
  }

  override layers(): Layer[] {
    return [this.#assigned]
  }

  #slot(name: string): Cell {
    if (!this.#written.has(name)) this.#written.set(name, this.flow.cell())
    return this.#written.get(name)!
  }
}

/** An array, a tuple or a set. A map is a list of pairs. */
export class List extends Value {
  readonly #items: Cell
  readonly #added = this.flow.cell()
  /** What is at each position, if it is a tuple. */
  readonly #elements: Cell[]
  readonly #isMutable: boolean

  constructor(flow: Flow, items: Cell, elements: Cell[] = [], isMutable = true) {
    super(flow)
    this.#items = items
    this.#elements = elements
    this.#isMutable = isMutable
  }

  override get isMutable(): boolean {
    return this.#isMutable
  }

  override write(name: string, value: Cell): void {
    if (this.#isMutable && name !== 'length') this.#added.include(value)
  }

  protected fill({ name }: Key, into: Cell): void {
    if (name === 'length' || name === 'size') return into.include(this.flow.clean)
    if (name !== ITEM && !isPosition(name)) return
    into.include(this.#elements[Number(name)] ?? this.#items)
    into.include(this.#added)
  }
}

export function isPosition(name: string): boolean {
  return /^\d+$/.test(name)
}

/** Whether a key reads an item of a list. */
export function isItem(name: string): boolean {
  return name === ITEM || isPosition(name)
}

export function listOf(flow: Flow, items: Cell): Cell {
  return new List(flow, items).alone
}

export function tupleOf(flow: Flow, ...elements: Cell[]): Cell {
  return new List(flow, flow.join(...elements), elements).alone
}

/** An object that has `values` under `keys`, which may or may not be constants. */
export function recordOf(flow: Flow, keys: Cell, values: Cell): Cell {
  const record = new MutableObject(flow)
  writeUnder(record.alone, keys, values, flow)
  return record.alone
}

/** `targets[keys] = value` */
export function writeUnder(targets: Cell, keys: Cell, value: Cell, flow: Flow): void {
  const write = (name: string): void => {
    const written = flow.byValue?.underKey(value, name) ?? value
    targets.each((target) => target.write(name, written))
  }
  keys.each((key) => {
    if (!(key instanceof OtherKey)) return write(textOf(key) ?? REST)
    const any = recordOf(flow, flow.constant(REST).alone, value)
    eachObject(targets, (target) => target.assign(withKey(key, any)))
  })
  flow.solver.whenSettled(() => {
    if (keys.values.length === 0 && !flow.byValue) write(REST)
  })
  const computed = flow.filter(flow.packages.scalarFrom(keys), (key) => textOf(key) === undefined)
  eachObject(targets, (target) => target.taintKeys(computed))
}

/** The objects of a cell, without the names that a key can't be. */
export function withKey(key: Value, objects: Cell): Cell {
  return key instanceof OtherKey
    ? Narrowed.all(key.flow, objects, (name) => !key.excluded.includes(name))
    : objects
}

/** Calls `listen` with each object that a write to the values of a cell lands in. */
export function eachObject(targets: Cell, listen: (object: MutableObject) => void): void {
  targets.each((target) => {
    let value = target
    while (value instanceof View) value = value.of
    if (value instanceof MutableObject) listen(value)
  })
}

/** Another value, seen in some other way. Writes and calls go to that value. */
export abstract class View extends Value {
  readonly of: Value

  constructor(of: Value) {
    super(of.flow)
    this.of = of
  }

  override get isMutable(): boolean {
    return this.of.isMutable
  }

  override get packagePath(): string {
    return this.of.packagePath
  }

  override get guesses(): boolean {
    return this.of.guesses
  }

  override get ignoresDelete(): boolean {
    return this.of.ignoresDelete
  }

  override get isTaint(): boolean {
    return this.of.isTaint
  }

  override get instanceOf(): Syntax | undefined {
    return this.of.instanceOf
  }

  protected fill(key: Key, into: Cell): void {
    into.include(this.of.read(key))
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.of.keys())
  }

  override inner(): Cell[] {
    return [this.of.alone]
  }

  override layers(): Layer[] {
    return [this.of.alone]
  }

  override write(name: string, value: Cell): void {
    this.of.write(name, value)
  }

  override call(call: Call): Cell | undefined {
    return this.of.call(call)
  }

  /** Whether a value is seen through a view of this kind already, so that a loop needn't wrap it again. */
  static isAmong(value: Value, isSame: (view: View) => boolean): boolean {
    return value instanceof View && (isSame(value) || View.isAmong(value.of, isSame))
  }
}

/** An object with only some of its keys: after `Pick`, `Omit`, `delete`, or as the rest of a pattern. */
export class Narrowed extends View {
  readonly #keeps: (name: string) => boolean
  /** Whether a key that is gone comes back once it is written again, as after `delete`. */
  readonly #takesWrites: boolean

  constructor(of: Value, keeps: (name: string) => boolean, takesWrites: boolean) {
    super(of)
    this.#keeps = keeps
    this.#takesWrites = takesWrites
  }

  override get instanceOf(): Syntax | undefined {
    return this.#takesWrites ? this.of.instanceOf : undefined
  }

  override get ignoresDelete(): boolean {
    return false
  }

  protected override fill(key: Key, into: Cell): void {
    // A package's result stands for its own items and wrappers too.
    const narrowed = (value: Value): Value => (value === this.of ? this : value)
    const isWrapper = (value: Value): boolean => value === this.of && key.properties !== undefined
    if (this.of.guesses)
      into.include(this.flow.map(this.flow.filter(this.of.read(key), isWrapper), narrowed))
    if (key.name === ITEM || this.#keeps(key.name))
      into.include(this.flow.map(this.of.read(key), narrowed))
    else if (this.#takesWrites) eachObject(this.alone, (one) => into.include(one.written(key)))
  }

  protected override fillKeys(into: Cell): void {
    const isKept = (key: Value): boolean =>
      this.#takesWrites || textOf(key) === undefined || this.#keeps(textOf(key)!)
    into.include(this.flow.filter(this.of.keys(), isKept))
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }

  static all(flow: Flow, cell: Cell, keeps: (name: string) => boolean, takesWrites = false): Cell {
    const isRepeat = (view: View): boolean => view instanceof Narrowed && view.#keeps === keeps
    return flow.map(cell, (value) =>
      isStructure(value) && !View.isAmong(value, isRepeat)
        ? value.viewed(keeps, () => new Narrowed(value, keeps, takesWrites))
        : value,
    )
  }
}

/** Objects taken as one: `A & B`, or a schema and what extends it. The rule of each as a whole covers all fields. */
export class Merged extends Value {
  readonly #parts: Cell[]

  constructor(flow: Flow, parts: Cell[]) {
    super(flow)
    this.#parts = parts.map(flow.structureOf)
  }

  override get guesses(): boolean {
    return true
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    const byName = flow.map(flow.join(...this.#parts), (part) =>
      part.read(part.guesses ? flow.named(key.name) : key),
    )
    into.include(byName)
    if (key.name !== ITEM) flow.sources.addDefaults(byName, key.name, this.#parts, into)
    // Each part answers only for the keys that it has, so a part is asked to guess only if none has this one.
    byName.demand()
    flow.solver.whenSettled(() => {
      if (byName.values.length === 0) into.include(flow.find(flow.join(...this.#parts), key))
    })
  }

  protected override fillKeys(into: Cell): void {
    for (const part of this.#parts) into.include(this.flow.keys(part))
  }

  override inner(): Cell[] {
    return this.#parts
  }

  override layers(): Layer[] {
    return this.#parts
  }

  override call(call: Call): Cell {
    return this.flow.functions.callEach(this.flow.join(...this.#parts), call)
  }
}
