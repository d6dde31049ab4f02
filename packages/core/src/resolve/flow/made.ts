import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { isPosition, MutableObject, View } from './containers.ts'
import { isDeclaring } from './sources.ts'
import { ITEM, type Key, type Layer, Lost, REST, textOf, type Value } from './value.ts'

/** Levels below what a package was given that are searched for a field which it gave back. */
const SEARCHED_LEVELS = 4

/** What a package makes. It may hold anything that the package was given. */
export class Made extends MutableObject {
  /** One value for each cell that it was given. The cells stay apart, so that each keeps its own taint. */
  readonly #inputs: Cell[] = []
  readonly #listeners: ((input: Cell) => void)[] = []
  /** All that it was given, but for type arguments. */
  readonly given = this.flow.cell()
  /** What its callbacks gave. */
  readonly results = this.flow.cell()
  readonly #writes = new Set<string>()
  readonly #typeArguments = this.flow.cell()
  /** The package's file that it came from. */
  path = ''
  /** The call that made it. */
  node?: Syntax
  /**
   * Set for a type or a schema. Those describe values and compute none, so they give no scalar
   * made from a row, and their records keep each field under its name.
   */
  describes = false
  /** Set for what a module holds, such as a logger. What is passed to it is not remembered. */
  isShared = true
  /** Set for a value that came from where we can't see. */
  isUnseen = false

  override get isMutable(): boolean {
    return !this.isShared
  }

  override get guesses(): boolean {
    return true
  }

  /** It may be one of the very objects that the package was given: `find(rows, …).code = pin`. */
  override write(name: string, value: Cell): void {
    const key = `${name} ${value.id}`
    if (this.#writes.has(key)) return
    this.#writes.add(key)
    super.write(name, value)
    if (this.describes || this.isShared) return
    this.#surface.each((one) => {
      if (one.isMutable && (name === ITEM || !this.flow.packages.isList(one)))
        one.write(name, value)
    })
  }

  override get packagePath(): string {
    return this.path
  }

  take(input: Cell, isTypeArgument = false): this {
    ;(isTypeArgument ? this.#typeArguments : this.given).include(input)
    this.#addInput(input)
    return this
  }

  #addInput(input: Cell): void {
    if (this.#inputs.includes(input)) return
    this.#inputs.push(input)
    for (const listen of this.#listeners) listen(input)
    this.#surface.include(input)
  }

  /** Its inputs, with the items of lists, the results of functions and the instances of classes among them. */
  readonly #surface = this.flow.cell((into) =>
    into.each((value) => {
      for (const cell of this.flow.packages.behind(value)) this.#addInput(cell)
    }),
  )

  #eachInput(listen: (input: Cell) => void): void {
    this.#surface.demand()
    this.#listeners.push(listen)
    for (const input of this.#inputs.slice()) listen(input)
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    super.fill(key, into)
    if (name === ITEM || isPosition(name)) return into.add(this)
    if (name === REST) into.add(this)
    if (!key.properties) return into.include(this.#byName(name))
    // Where there is no type, as in `JSON.parse(text).pin`, any part of it may be meant.
    if (key.properties().length === 0)
      return into.include(flow.join(this.#byName(name), this.alone))
    const kept = flow.declarations.keptBy(key)
    const found = this.#byName(name)
    if (kept.isPackaged && !kept.own) return into.include(this.#packaged(key, found))
    into.include(found)
    if (kept.own) into.include(kept.own)
    else if (key.isOfRecord?.()) return into.add(this)
    // A schema takes no value out of a field, so the declaration that was kept says it all.
    if (kept.own && this.describes) return
    flow.solver.whenSettled(() => {
      if (found.values.length > 0) return
      const deeper = flow.cell()
      into.include(deeper)
      const isMeant = (value: Value): boolean =>
        isDeclaring(value) &&
        (kept.own ? kept.members.includes(value.field.member!) : this.describes)
      this.#search(this.#inputs.slice(), name, isMeant, deeper, new Set(), 0)
      if (kept.own) return
      const lost = new Lost(
        flow,
        this.alone,
        (type) => `it is made from ${type}, which has no field of that name`,
        this.node,
      )
      into.include(flow.clean)
      into.add(Object.assign(lost, { unless: flow.join(found, deeper), isCertain: this.isUnseen }))
      lost.unless!.demand()
    })
  }

  readonly #found = new Map<string, Cell>()

  /** The fields of that name in what it was given. */
  #byName(name: string): Cell {
    const { flow } = this
    if (!this.#found.has(name))
      this.#found.set(
        name,
        flow.cell((into) =>
          this.#eachInput((input) => {
            // Some schemas mark an optional field in its key.
            for (const key of this.describes && !name.endsWith('?') ? [name, `${name}?`] : [name])
              this.#takeField(input, key, () => true, into)
          }),
        ),
      )
    return this.#found.get(name)!
  }

  #takeField(input: Cell, name: string, isMeant: (value: Value) => boolean, into: Cell): void {
    const { flow } = this
    const objects = flow.packages.withoutLists(flow.structureOf(input))
    flow.find(objects, name).once(isMeant, () => {
      into.include(
        flow.map(flow.find(objects, name), (value) => flow.packages.rebuilt(value, this)),
      )
      into.include(flow.find(flow.notesOf(input), name))
    })
  }

  /** Looks one level further down each time, until a level has the field: `get(config, 'owner')`. */
  #search(
    level: Cell[],
    name: string,
    isMeant: (value: Value) => boolean,
    into: Cell,
    seen: Set<Value>,
    depth: number,
  ): void {
    const { flow } = this
    if (depth === SEARCHED_LEVELS || level.length === 0) return
    const next = new Set<Cell>()
    const add = (cell: Cell): void => {
      if (next.has(cell)) return
      next.add(cell)
      this.#takeField(cell, name, isMeant, into)
      cell.each((value) => flow.packages.behind(value).forEach(add))
    }
    for (const cell of level)
      cell.each((value) => {
        if (!value.isStructure || seen.has(value)) return
        seen.add(value)
        value.keys().each((key) => {
          if (textOf(key) !== undefined)
            add(flow.find(flow.packages.withNotes(cell)(value), textOf(key)!))
        })
      })
    flow.solver.whenSettled(() => {
      if (into.values.length === 0) this.#search([...next], name, isMeant, into, seen, depth + 1)
    })
  }

  /** A property that the package's own type declares: `result.total`, or a schema's `shape`. */
  #packaged(key: Key, found: Cell): Cell {
    const { flow } = this
    const [property] = key.properties!()
    const type = flow.tree.compiler.typeOf(property!)
    if (flow.packages.isScalar(type))
      return flow.join(found, flow.packages.scalarOf(this, type, key.name))
    return flow.join(this.alone, this.describes ? undefined : found)
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    this.#eachInput((input) =>
      into.include(flow.keys(flow.packages.withoutLists(flow.structureOf(input)))),
    )
    into.add(flow.constant(REST))
    // `groupBy(users, (user) => user.pin)` makes keys of a field's values.
    if (!this.describes) into.include(flow.packages.namedBy(this))
  }

  /** The values that it was given, without those inside them. */
  get surface(): Cell {
    return this.#surface
  }

  /** Holds a value once code has written to it. */
  get writes(): Cell {
    return this.flow.join(this.writtenKeys, ...(super.layers() as Cell[]))
  }

  override inner(): Cell[] {
    const written = this.flow.map(this.writtenKeys, (key) =>
      textOf(key) === undefined ? key : this.written(this.flow.named(textOf(key)!)),
    )
    return [this.given, this.#typeArguments, written]
  }

  override layers(): Layer[] {
    return [this.#surface, ...super.layers()]
  }
}

/** An object inside what a package was given, as the package gives it back. Its fields may have changed. */
export class Rebuilt extends View {
  readonly #made: Made

  constructor(of: Value, describes: boolean) {
    super(of)
    this.#made = Object.assign(new Made(of.flow), { describes }).take(of.alone)
  }

  override get guesses(): boolean {
    return true
  }

  /** What it is if its type turns out to be a scalar or a record. */
  get made(): Made {
    return this.#made
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    if (key.name !== ITEM && key.name !== REST && !isPosition(key.name))
      return into.include(this.#made.read(key))
    const found = this.of.read(key)
    into.include(flow.map(found, (value) => flow.packages.rebuilt(value, this.#made)))
    flow.solver.whenSettled(() => {
      if (found.values.length === 0) into.add(this.#made)
    })
  }
}
