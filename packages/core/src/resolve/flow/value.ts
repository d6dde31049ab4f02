import type { Struct } from '../../model/model.ts'
import type { Named, Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'

/** The key of what a loop over a value gives: a list's items, or a map's pairs. */
export const ITEM = '[item]'
/** The key of what an object holds under names that aren't known. The model calls an index signature so too. */
export const REST = '[key]'

/** A property to be read. */
export interface Key {
  name: string
  /** Set where running code reads it. That sees through casts, which for a macro's type decide. */
  inCode: boolean
  /** The compiler's property, one for each member of a union. A plain search by name has none. */
  properties?: () => Named[]
  /** Whether its type gives all keys the same value, as `Record<'a' | 'b', V>` does, and so copies no field. */
  isOfRecord?: () => boolean
}

/** What declares fields and can have tags: a class, an interface, a literal, a tagged alias or constant, or an adapter's model. */
export type Holder = Syntax | Struct

/** A part of an object: a holder, or the values that are spread or merged into it. */
export type Layer = Holder | Cell

/** A call of a function, with its arguments. */
export interface Call {
  node: Syntax
  frame: Frame
  receiver?: Cell
  arguments: Cell[]
  /** The position from which a spread makes the arguments' places unknown. */
  spreadFrom?: number
  typeArguments?: Cell[]
}

/** One thing that an expression or a type can stand for. Each kind of value says what is inside it. */
export abstract class Value {
  readonly flow: Flow
  readonly id: number
  #reads?: Map<Key, Cell>
  #keys?: Cell
  #alone?: Cell
  #views?: Map<unknown, Value>

  constructor(flow: Flow) {
    this.flow = flow
    this.id = flow.solver.nextId()
  }

  /** Whether it is an object, a list or a function, and not a scalar or a note about one. */
  get isStructure(): boolean {
    return true
  }

  /** Whether a write to it, or a call of it, can change what is read later. */
  get isMutable(): boolean {
    return false
  }

  /** Whether it gives something even for a property that it finds no field for, as a package's result does. */
  get guesses(): boolean {
    return false
  }

  /** The file of the package that it came from, by which adapters know a call of it. */
  get packagePath(): string {
    return ''
  }

  /** Whether it stands for the rules of fields, which a rule on the property that holds it replaces. */
  get isTaint(): boolean {
    return false
  }

  /** The project's class that it is an instance of, if that is known. */
  get instanceOf(): Syntax | undefined {
    return undefined
  }

  /** Whether its fields are accessors of its class, so that `delete` does nothing to them. */
  get ignoresDelete(): boolean {
    return false
  }

  /** A cell that holds just this value. */
  get alone(): Cell {
    if (!this.#alone) (this.#alone = this.flow.cell()).add(this)
    return this.#alone
  }

  /** Makes each view of it once, so that loops in the analysis end. `kind` tells the views apart. */
  viewed(kind: unknown, make: () => Value): Value {
    this.#views ??= new Map()
    if (!this.#views.has(kind)) this.#views.set(kind, make())
    return this.#views.get(kind)!
  }

  /** What it holds under a key. Empty if it has no such key. */
  read(key: Key): Cell {
    this.#reads ??= new Map()
    let cell = this.#reads.get(key)
    if (!cell) this.#reads.set(key, (cell = this.flow.cell((into) => this.fill(key, into))))
    return cell
  }

  /** Its keys as constants, with the sources of any that was computed from a field. */
  keys(): Cell {
    return (this.#keys ??= this.flow.cell((into) => this.fillKeys(into)))
  }

  protected abstract fill(key: Key, into: Cell): void

  protected fillKeys(_into: Cell): void {}

  /** All that it holds, one level down. */
  inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }

  /** What its fields come from, in their order. */
  layers(): Layer[] {
    return []
  }

  /** A value that isn't mutable has a written type, which decides whatever is put into it. */
  write(_name: string, _value: Cell): void {}

  /** The result of calling it. `undefined` if it is no function that we can see into. */
  call(_call: Call): Cell | undefined {
    return undefined
  }
}

/** A scalar that no field went into. */
export class Constant extends Value {
  /** `undefined` if it isn't known at build time. */
  readonly text: string | undefined

  constructor(flow: Flow, text: string | undefined) {
    super(flow)
    this.text = text
  }

  override get isStructure(): boolean {
    return false
  }

  protected fill(): void {}

  override inner(): Cell[] {
    return []
  }
}

/** Any key but these: `key` after `if (key === 'id') continue`. */
export class OtherKey extends Constant {
  readonly excluded: string[]

  constructor(flow: Flow, excluded: string[]) {
    super(flow, REST)
    this.excluded = excluded
  }
}

/** Something that travels with a value, and so with all that is taken out of it. */
export abstract class Note extends Value {
  override get isStructure(): boolean {
    return false
  }

  protected fill(_key: Key, into: Cell): void {
    into.add(this)
  }

  override inner(): Cell[] {
    return []
  }
}

/** A step that can't be followed. It is an error if a protected value is among what it was `given`. */
export class Lost extends Note {
  readonly given: Cell
  /** Worded to follow "may have lost a rule:". It gets the name of the protected type. */
  readonly reason: (type: string) => string
  readonly node?: Syntax
  /** A search that found nothing when this was made. If it has found something since, nothing is lost. */
  unless?: Cell
  /** Set where nothing shows what was given, so that it is an error whatever `given` holds. */
  isCertain = false

  constructor(flow: Flow, given: Cell, reason: Lost['reason'], node?: Syntax) {
    super(flow)
    this.given = given
    this.reason = reason
    this.node = node
  }

  override get isTaint(): boolean {
    return true
  }

  get holds(): boolean {
    return !this.unless?.values.length
  }

  override inner(): Cell[] {
    return this.holds ? [this.given] : []
  }
}

/** What a name gives that leads nowhere. An `any` that comes from it could have been a tagged type. */
export class Broken extends Note {
  readonly name: Syntax
  readonly reason: string

  constructor(flow: Flow, name: Syntax, reason: string) {
    super(flow)
    this.name = name
    this.reason = reason
  }
}

/** Says that a type came through an alias which the settings list as opaque. The compiler forgets aliases. */
export class Listed extends Note {
  readonly alias: Syntax

  constructor(flow: Flow, alias: Syntax) {
    super(flow)
    this.alias = alias
  }
}

/** Says that a value is a column of text, whatever the compiler makes of its type. */
export class StoredText extends Note {
  protected override fill(): void {}
}

export function isStructure(value: Value): boolean {
  return value.isStructure
}

export function textOf(value: Value): string | undefined {
  return value instanceof Constant ? value.text : undefined
}
