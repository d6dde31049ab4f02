import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import { type Holder, type Key, Note, type Value } from './value.ts'

/** A field of a holder. Its rules are looked up later, by whoever makes the model. */
export interface FieldName {
  id: number
  holder: Holder
  name: string
  /** The member that declares it, unless it is inherited or comes from an adapter's model. */
  member?: Syntax
  /** Whether a rule stands on that member. */
  isRuled: boolean
}

/**
 * How a value relates to a field.
 *
 * - `declares`: it is that field, under its name: `pin` of `{ ...user }`.
 * - `default`: it is declared beside or over the holder's fields, and has no rule of its own: `extra` of `{ ...user, extra }`.
 * - `copy`: it is the field's value: `user.pin`.
 * - `part`: it was taken out of the field's value, or computed from it: `user.bank.iban`, `user.pin + '!'`.
 * - `mention`: the field is named beside it: `user.pin ? a : b`. What is taken out of it is clean.
 */
export type Relation = 'declares' | 'default' | 'copy' | 'part' | 'mention'

/** The taint that a field leaves on a value. */
export class Source extends Note {
  readonly field: FieldName
  readonly relation: Relation
  /** The expression that first read the field. */
  readonly via: Syntax | undefined
  /** Names the row that it was read from, so that `@derive` can tell one row's id from another's. */
  readonly row: string

  constructor(flow: Flow, field: FieldName, relation: Relation, via?: Syntax, row = '') {
    super(flow)
    this.field = field
    this.relation = relation
    this.via = via
    this.row = row
  }

  override get isTaint(): boolean {
    return true
  }

  /** Whether code has read the field, so that it isn't just one of a whole row's. */
  get isRead(): boolean {
    return this.relation !== 'declares' && this.relation !== 'default'
  }

  protected override fill(_key: Key, into: Cell): void {
    if (this.relation !== 'mention') into.add(this.flow.sources.changed(this, 'part'))
  }
}

export function isSource(value: Value): value is Source {
  return value instanceof Source
}

export function isDeclaring(value: Value): value is Source {
  return value instanceof Source && value.relation === 'declares'
}

/** The label of a row that was reached in more steps than are kept. It equals no row, itself included. */
export const ANY_ROW = '?'
const MOST_ROW_STEPS = 6
const MOST_NESTED_ROWS = 500

/** Makes one object for each distinct source, which is what lets loops in the analysis end. */
export class Sources {
  readonly #flow: Flow
  readonly #fields = new Map<Holder, Map<string, FieldName>>()
  readonly #rows = new Map<FieldName, Set<string>>()
  readonly #sources = new Map<string, Source>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** The source that a holder's own field is. */
  declaring(holder: Holder, name: string, member?: Syntax, isRuled = false): Source {
    return this.#of(this.#field(holder, name, member, isRuled), 'declares')
  }

  /** Whether a value is a field that has a rule of its own. */
  isRuled(value: Value): boolean {
    return isDeclaring(value) && value.field.isRuled
  }

  defaultOf(holder: Holder, name: string): Source {
    return this.#of(this.#field(holder, name, undefined, false), 'default')
  }

  changed(source: Source, relation: Relation, via?: Syntax): Source {
    return this.#of(source.field, relation, source.via ?? via, source.row)
  }

  /** The same source, as it is read from one row. Only `@derive` needs rows told apart. */
  inRow(source: Source, row: () => string): Source {
    if (source.row === ANY_ROW || !this.#flow.project.mayHaveOwner(source.field.holder))
      return source
    const steps = `${row()}\0${source.row}`
    const labels = this.#rows.get(source.field) ?? new Set()
    this.#rows.set(source.field, labels)
    // A loop that reads a field again and again would make labels without end.
    const isNested = source.row !== ''
    if (isNested && labels.size < MOST_NESTED_ROWS) labels.add(steps)
    const label =
      steps.split('\0').length > MOST_ROW_STEPS || (isNested && !labels.has(steps))
        ? ANY_ROW
        : steps
    return this.#of(source.field, source.relation, source.via, label)
  }

  /** A cell as an expression sees it: the field that it was is now a copy of that field. */
  read(cell: Cell, via: Syntax | undefined, row?: () => string): Cell {
    return this.#flow.map(cell, (value) => {
      if (!isSource(value)) return value
      if (this.#isPlain(value.field.holder)) return undefined
      const { relation } = value
      const now = relation === 'declares' ? 'copy' : relation === 'default' ? 'part' : relation
      const source = this.changed(value, now, via)
      return row ? this.inRow(source, row) : source
    })
  }

  /** Only the sources of a cell, in another relation. */
  as(relation: 'part' | 'mention', cell: Cell, via?: Syntax): Cell {
    // A field that is only named sends no value.
    if (relation === 'mention' && this.#flow.byValue) return this.#flow.nothing
    return this.#flow.map(cell, (value) =>
      isSource(value) ? this.changed(value, relation, via) : undefined,
    )
  }

  /** Adds what the holders among `layers` ask of a field that is `found` and has no rule of its own. */
  addDefaults(found: Cell, name: string, layers: Cell[], into: Cell): void {
    const flow = this.#flow
    found.once(isDeclaring, () =>
      flow.solver.whenSettled(() => {
        if (found.values.some((value) => isDeclaring(value) && value.field.isRuled)) return
        for (const cell of layers)
          flow.eachHolder(
            cell,
            (holder) => this.#isPlain(holder) || into.add(this.defaultOf(holder, name)),
          )
      }),
    )
  }

  /** Whether a holder is a literal that can have no tags, so that its fields leave no taint. Most literals are. */
  #isPlain(holder: Holder): boolean {
    const { tree, project } = this.#flow
    return (
      !('fields' in holder) &&
      tree.is(holder, 'ObjectLiteralExpression') &&
      !project.mayHaveTags(holder)
    )
  }

  #field(holder: Holder, name: string, member: Syntax | undefined, isRuled: boolean): FieldName {
    let fields = this.#fields.get(holder)
    if (!fields) this.#fields.set(holder, (fields = new Map()))
    let field = fields.get(name)
    if (!field)
      fields.set(name, (field = { id: this.#flow.solver.nextId(), holder, name, isRuled }))
    field.member ??= member
    field.isRuled ||= isRuled
    return field
  }

  #of(field: FieldName, relation: Relation, via?: Syntax, row = ''): Source {
    const key = `${field.id} ${relation} ${via ? this.#flow.tree.idOf(via) : ''} ${row}`
    let source = this.#sources.get(key)
    if (!source)
      this.#sources.set(key, (source = new Source(this.#flow, field, relation, via, row)))
    return source
  }
}
