import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import type { Cell } from '../flow/cell.ts'
import { isItem, MutableObject, Narrowed } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { type Key } from '../flow/value.ts'

/** What an ORM knows of a member: whether it is a relation, and whether a plain query loads it. */
export interface Column {
  isRelation: boolean
  isLoaded: boolean
}

export type ColumnOf = (member: Syntax, flow: Flow) => Column

/** What a query loads of one entity. */
export interface Loaded {
  /** The columns, if the query lists them. */
  only?: string[]
  /** Columns that it leaves out. */
  without?: string[]
  /** Hidden columns that it asks for beside the usual ones. */
  also: string[]
  /** Whether eager relations come along, which they don't in a query builder. */
  isEager: boolean
  relation(name: string): Loading | undefined
}

/** Works that out, once the query's arguments are known. */
export type Loading = (then: (loaded: Loaded) => void) => void

/** An entity as a query loads it, and also the list of such entities. */
export class Entity extends MutableObject {
  readonly type: CompilerType
  readonly #loading: Loading
  readonly #describe: ColumnOf
  readonly #related = new Map<string, Cell>()

  constructor(flow: Flow, type: CompilerType, loading: Loading, columnOf: ColumnOf) {
    super(flow)
    this.type = type
    this.#loading = loading
    this.#describe = columnOf
  }

  override get instanceOf(): Syntax | undefined {
    return this.flow.byValue!.shapes.classOf(this.type)
  }

  /** Sequelize keeps its values apart, behind accessors. */
  override get ignoresDelete(): boolean {
    return !!this.flow.tree.propertyType(this.type, 'dataValues')
  }

  #columnOf(name: string): Column {
    const { shapes } = this.flow.byValue!
    const [member] = shapes.membersAt(shapes.of(this.type), name)
    return member ? this.#describe(member, this.flow) : { isRelation: false, isLoaded: true }
  }

  #has(name: string, loaded: Loaded): boolean {
    const { isRelation, isLoaded } = this.#columnOf(name)
    if (isRelation) return !!loaded.relation(name) || (isLoaded && loaded.isEager)
    if (loaded.without) return !loaded.without.includes(name)
    return loaded.also.includes(name) || (loaded.only?.includes(name) ?? isLoaded)
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const byValue = flow.byValue!
    const { name } = key
    super.fill(key, into)
    if (isItem(name)) return into.add(this)
    if (name === 'dataValues')
      return into.include(Narrowed.all(flow, this.alone, (one) => one !== 'toJSON'))
    const shape = byValue.shapes.of(this.type)
    const whole = flow.find(byValue.types.ofType(this.type), name)
    if (!byValue.shapes.dataNames(shape).includes(name)) return into.include(whole)
    this.#loading((loaded) => {
      if (!this.#has(name, loaded)) return into.add(byValue.absent)
      const inner = this.#columnOf(name).isRelation && loaded.relation(name)
      into.include(inner ? flow.join(flow.notesOf(whole), this.#relatedBy(name, inner)) : whole)
    })
  }

  #relatedBy(name: string, loading: Loading): Cell {
    const { flow } = this
    const { shapes } = flow.byValue!
    const types = shapes
      .typesAt(shapes.of(this.type), name)
      .flatMap((one) => shapes.of(one).objects)
    if (!this.#related.has(name))
      this.#related.set(
        name,
        flow.join(...types.map((one) => new Entity(flow, one, loading, this.#describe).alone)),
      )
    return this.#related.get(name)!
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    const { shapes } = flow.byValue!
    this.#loading((loaded) => {
      for (const name of shapes.dataNames(shapes.of(this.type)))
        if (this.#has(name, loaded)) into.add(flow.constant(name))
    })
  }
}
