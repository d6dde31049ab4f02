import { LIMITS } from '../../limits.ts'
import { memoized } from '../../memoized.ts'
import type { CompilerType, Named, Syntax } from '../compiler/compiler.ts'
import type { Files } from '../compiler/files.ts'
import type { Tree } from '../compiler/tree.ts'
import type { Adapter } from './adapter.ts'
import type { ByValue } from './by-value/index.ts'
import { Cell, Solver } from './cell.ts'
import { Declarations } from './declarations.ts'
import { Expressions } from './expressions.ts'
import { Frame } from './frame.ts'
import { Closure, Functions } from './functions.ts'
import { Packages } from './packages.ts'
import { Sources } from './sources.ts'
import { Types } from './types.ts'
import {
  Broken,
  Constant,
  type Holder,
  ITEM,
  type Key,
  Lost,
  REST,
  StoredText,
  textOf,
  type Value,
} from './value.ts'
import { Variables } from './variables.ts'

/** What the analysis asks about the project's tags and settings. */
export interface Project {
  hasRule(member: Syntax): boolean
  /** Whether an alias or a constant has tags that speak of a type as a whole. */
  hasTypeTags(node: Syntax): boolean
  /** False if no `@derive` line can speak of a holder's fields. */
  mayHaveOwner(holder: Holder): boolean
  /** False if a literal's file has no tags, and no adapter gives it any. */
  mayHaveTags(literal: Syntax): boolean
  isListedOpaque(name: string): boolean
  tooManySteps(): Error
}

/**
 * The analysis of value flow: which fields can go into each expression and each type. It reads
 * the code that a question depends on and no other, and ignores the order of statements.
 */
export class Flow {
  readonly tree: Tree
  readonly files: Files
  readonly project: Project
  readonly adapters: Adapter[] = []
  /** Set in the search for exits, where values decide and not their written types. */
  byValue?: ByValue
  readonly solver = new Solver(
    () => (this.byValue ? LIMITS.searchSteps : LIMITS.flowSteps),
    () => this.project.tooManySteps(),
  )
  readonly modules = new Frame(this.solver.nextId())
  readonly sources = new Sources(this)
  readonly expressions = new Expressions(this)
  readonly variables = new Variables(this)
  readonly functions = new Functions(this)
  readonly declarations = new Declarations(this)
  readonly types = new Types(this)
  readonly packages = new Packages(this)
  readonly nothing = this.cell()
  readonly storedText = new StoredText(this)
  readonly #keys = new Map<Named, Key>()
  readonly #reads = new Map<Cell, Map<Key, Cell>>()

  constructor(tree: Tree, files: Files, project: Project) {
    this.tree = tree
    this.files = files
    this.project = project
  }

  /** `fill` runs once the cell is asked for. */
  cell(fill?: (into: Cell) => void): Cell {
    const cell = new Cell(this.solver)
    if (fill) cell.whenDemanded(() => fill(cell))
    return cell
  }

  /** A cell with all that `work` gives. */
  lazy(work: () => Cell): Cell {
    return this.cell((into) => into.include(work()))
  }

  join(...cells: (Cell | undefined)[]): Cell {
    const present = cells.filter((cell) => cell !== undefined)
    if (present.length === 1) return present[0]!
    return this.cell((into) => present.forEach((cell) => into.include(cell)))
  }

  /** What `change` makes of each value: another value, the values of a cell, or nothing. */
  map(cell: Cell, change: (value: Value) => Value | Cell | undefined): Cell {
    return this.cell((into) =>
      cell.each((value) => {
        const changed = change(value)
        if (changed instanceof Cell) into.include(changed)
        else if (changed) into.add(changed)
      }),
    )
  }

  filter(cell: Cell, keeps: (value: Value) => boolean): Cell {
    return this.map(cell, (value) => (keeps(value) ? value : undefined))
  }

  readonly constant = memoized((text: string | undefined): Constant => new Constant(this, text))

  /** A scalar that no field went into. */
  get clean(): Cell {
    return this.constant(undefined).alone
  }

  /** The value of a name that leads nowhere. */
  readonly missing = memoized(
    (name: Syntax): Cell =>
      new Broken(this, name, `${name.text} is not found, or its module has no types`).alone,
  )

  lost(given: Cell, reason: Lost['reason'], node?: Syntax): Cell {
    return new Lost(this, given, reason, node).alone
  }

  /** The complete values of a cell. Only for use from outside the analysis. */
  solved(cell: Cell): Value[] {
    cell.demand()
    this.solver.solve()
    return cell.values.slice()
  }

  /** Calls `decide` once these cells hold all that they will, as far as that can be known. */
  settled(cells: Cell[], decide: () => void): void {
    this.solver.whenSettled(decide)
    for (const cell of cells) cell.demand()
  }

  /** A key for a search by name. */
  readonly named = memoized((name: string): Key => ({ name, inCode: false }))
  readonly namedInCode = memoized((name: string): Key => ({ name, inCode: true }))

  /** The key of a property of one of the compiler's types. */
  keyOf(owner: CompilerType, property: Named): Key {
    const { name } = property
    if (!this.#keys.has(property))
      this.#keys.set(property, {
        name,
        inCode: false,
        properties: () => [property],
        isOfRecord: () => this.tree.isRecord(owner),
      })
    return this.#keys.get(property)!
  }

  /** The key of a type's property, if it has one of that name. */
  keyIn(type: CompilerType, name: string): Key | undefined {
    const found = this.tree.propertiesNamed(type, name).map(({ symbol }) => symbol)
    return found.length > 1
      ? { name, inCode: false, properties: () => found, isOfRecord: () => this.tree.isRecord(type) }
      : found[0] && this.keyOf(type, found[0])
  }

  /** What the values of a cell hold under a key, with the taint of the cell itself. */
  find(cell: Cell, key: Key | string): Cell {
    const full = typeof key === 'string' ? this.named(key) : key
    let reads = this.#reads.get(cell)
    if (!reads) this.#reads.set(cell, (reads = new Map()))
    if (!reads.has(full))
      reads.set(
        full,
        this.map(cell, (value) => value.read(full)),
      )
    return reads.get(full)!
  }

  /** The same without the cell's own taint, so that it is empty if no object there has the key. */
  findInside(cell: Cell, key: Key): Cell {
    return this.find(this.structureOf(cell), key)
  }

  readonly structureOf = memoized((cell: Cell): Cell => this.filter(cell, (one) => one.isStructure))
  readonly notesOf = memoized((cell: Cell): Cell => this.filter(cell, (one) => !one.isStructure))

  /** Reads a property that is known to be there. If no value has it, something wasn't followed, and that is never taken for clean. */
  read(cell: Cell, key: Key, node?: Syntax): Cell {
    return this.cell((into) => {
      const found = this.findInside(cell, key)
      into.include(found)
      into.include(this.find(this.notesOf(cell), key))
      this.solver.whenSettled(() => {
        if (found.values.length === 0) into.include(this.#unanswered(cell, key, found, node))
      })
    })
  }

  #unanswered(cell: Cell, key: Key, found: Cell, node: Syntax | undefined): Cell {
    // An object that was followed and lacks the key doesn't have it, whatever its type says.
    if (this.byValue) return cell.values.length > 0 ? this.nothing : this.byValue.unknown.alone
    const declared = this.declarations.keptBy(key)
    if (declared.own) return declared.own
    const structure = this.structureOf(cell)
    if (declared.isPackaged || !key.properties)
      return this.join(this.clean, this.packages.described([structure]).alone)
    const reason = (type: string): string =>
      `it is made from ${type}, which has no field of that name`
    // Without any object or taint, not even what it could be made from is known.
    const isCertain =
      !key.isOfRecord?.() &&
      key.properties().length > 0 &&
      cell.values.every((value) => value instanceof Constant || value instanceof Closure)
    return this.join(
      this.clean,
      Object.assign(new Lost(this, structure, reason, node), { unless: found, isCertain }).alone,
    )
  }

  items(cell: Cell): Cell {
    return this.find(cell, ITEM)
  }

  readonly keys = memoized((cell: Cell): Cell =>
    this.map(cell, (value) => (value.isStructure ? value.keys() : value.read(this.named(REST)))),
  )

  /** What is under a key that isn't known: `row[name]`. */
  readonly readAny = memoized(
    (cell: Cell): Cell =>
      this.byValue?.valuesIn(cell) ??
      this.join(
        this.items(cell),
        this.find(cell, this.namedInCode(REST)),
        this.map(cell, (value) =>
          this.map(value.keys(), (key) => {
            const name = textOf(key)
            return name === undefined ? undefined : value.read(this.namedInCode(name))
          }),
        ),
      ),
  )

  /** The values of a cell and all inside them, at any depth. */
  readonly contents = memoized((cell: Cell): Cell =>
    this.cell((into) => {
      into.include(cell)
      into.each((value) => {
        for (const inner of value.inner()) into.include(inner)
        if (value.isStructure)
          into.include(this.filter(value.keys(), (key) => !(key instanceof Constant)))
      })
    }),
  )

  /** Calls `listen` with each holder that the objects of a cell have their fields from. */
  eachHolder(cell: Cell, listen: (holder: Holder) => void, seen = new Set<Cell>()): void {
    if (seen.has(cell)) return
    seen.add(cell)
    cell.each((value) => {
      for (const layer of value.layers())
        if (layer instanceof Cell) this.eachHolder(layer, listen, seen)
        else listen(layer)
    })
  }
}
