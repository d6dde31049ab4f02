import type { CompilerType } from '../../compiler/compiler.ts'
import { hasOwnRule } from '../../../model/exposure.ts'
import type { Cell } from '../../flow/cell.ts'
import { isPosition, MutableObject, Narrowed } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { ITEM, type Key, type Layer } from '../../flow/value.ts'
import { withChosenNames } from '../chosen-names.ts'
import type { Client, PrismaModel } from './models.ts'
import { typeOf } from './schema.ts'

/** Each of these holds one number or value for each field of the model. */
const AGGREGATES = /^_(?:count|sum|avg|min|max)$/

/** What the rows of one client share. */
export interface Rows {
  client: Client
  /** The one value for all rows of a model, for types that no query makes. */
  anyOf(model: PrismaModel): Row
  /** What the project's extensions compute under a name. */
  computed(model: PrismaModel, name: string): Cell
  /** The written type of a `Json` field, where a generator has given it one. */
  jsonType(model: PrismaModel, name: string): Cell
}

/** A row of a Prisma model, a list of them, or an aggregate of them. */
export class Row extends MutableObject {
  readonly model: PrismaModel
  readonly #rows: Rows
  readonly #isResult: boolean
  readonly #type: () => CompilerType | undefined
  /** The arguments of the query, whose `select` and `include` can have tags too. */
  readonly #query: Cell
  readonly #inner = new Map<string, Row>()

  /** `type` gives the compiler's type of a query's result, which tells the keys that the query keeps. */
  constructor(
    flow: Flow,
    rows: Rows,
    model: PrismaModel,
    type?: () => CompilerType | undefined,
    query = flow.nothing,
  ) {
    super(flow)
    this.model = model
    this.#rows = rows
    this.#isResult = !!type
    this.#query = query
    this.#type = () => {
      const whole = type?.()
      const objects = whole
        ? flow.tree.leavesOf(whole).filter((leaf) => !flow.packages.isScalar(leaf))
        : []
      const isKnown =
        objects.length === 1 &&
        /^(?:object|intersection)$/.test(flow.tree.compiler.factsOf(objects[0]!).kind)
      return isKnown ? objects[0] : undefined
    }
  }

  /** Any row of its model, with all fields. */
  get whole(): Row {
    return this.#rows.anyOf(this.model)
  }

  /** The same without its relations, as its table has it. */
  get scalars(): Cell {
    const isColumn = (name: string): boolean =>
      this.model.written.fields.some(
        (field) => field.name === name && !this.#rows.client.models.has(typeOf(field)),
      )
    return Narrowed.all(this.flow, this.whole.alone, isColumn)
  }

  override get isMutable(): boolean {
    return this.#isResult
  }

  override write(name: string, value: Cell): void {
    if (this.#isResult) super.write(name, value)
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow, model } = this
    const { name } = key
    super.fill(key, into)
    if (name === ITEM || isPosition(name)) return into.add(this)
    const written = model.written.fields.find((field) => field.name === name)
    const computed = this.#rows.computed(model, name)
    into.include(computed)
    into.include(flow.filter(this.#chosen(name), (value) => flow.sources.isRuled(value)))
    if (!written && AGGREGATES.test(name)) {
      // `_count: true` gives one number.
      const type = this.#type() && flow.tree.propertyType(this.#type()!, name)
      return (type && flow.packages.isScalar(type)) || (flow.byValue && name === '_count')
        ? into.include(flow.clean)
        : into.add(this.#below(name, model))
    }
    if (!written) return name === '_all' || name === 'length' ? into.include(flow.clean) : undefined
    const field = model.struct.fields.find((one) => one.name === name)
    into.add(flow.sources.declaring(model.struct, name, undefined, !!field && hasOwnRule(field)))
    const related = this.#rows.client.models.get(typeOf(written))
    if (related) into.add(this.#below(name, related))
    else if (typeOf(written) === 'String' && !written.rest.includes('[]'))
      into.include(flow.join(flow.clean, flow.storedText.alone))
    else
      into.include(
        flow.join(
          flow.clean,
          typeOf(written) === 'Json' ? this.#rows.jsonType(model, name) : undefined,
        ),
      )
  }

  #chosen(name: string): Cell {
    const { flow } = this
    const lists = ['select', 'include'].map((part) =>
      flow.structureOf(flow.find(this.#query, part)),
    )
    return flow.find(flow.join(...lists), name)
  }

  #below(name: string, model: PrismaModel): Row {
    const { flow } = this
    const type = this.#type()
    if (!type && !(flow.byValue && this.#isResult)) return this.#rows.anyOf(model)
    if (!this.#inner.has(name))
      this.#inner.set(
        name,
        new Row(
          flow,
          this.#rows,
          model,
          () => type && flow.tree.propertyType(type, name),
          flow.structureOf(this.#chosen(name)),
        ),
      )
    return this.#inner.get(name)!
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    const type = this.#type()
    const fields = type ? flow.tree.compiler.propertiesOf(type) : this.model.written.fields
    const add = (names: string[]): void => names.forEach((name) => into.add(flow.constant(name)))
    const names = fields.map(({ name }) => name)
    if (flow.byValue) this.#withLoaded(names, add)
    else add(names)
  }

  /** The type has all fields where `select` is typed as `Prisma.UserSelect`, so the query's own options count too. */
  #withLoaded(names: string[], then: (loaded: string[]) => void): void {
    const { flow } = this
    const option = (name: string, use: (chosen: string[]) => void): void =>
      withChosenNames(flow.structureOf(flow.find(this.#query, name)), flow, ({ on }) => use(on))
    const isRelation = (name: string): boolean =>
      this.model.written.fields.some(
        (field) => field.name === name && this.#rows.client.models.has(typeOf(field)),
      )
    option('select', (selected) =>
      option('include', (included) =>
        option('omit', (omitted) =>
          then(
            names.filter((name) =>
              selected.length > 0
                ? selected.includes(name)
                : isRelation(name)
                  ? included.includes(name)
                  : !omitted.includes(name),
            ),
          ),
        ),
      ),
    )
  }

  override layers(): Layer[] {
    return [this.model.struct, ...super.layers()]
  }
}
