import type { CompilerType } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { isPosition, MutableObject } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { type Call, ITEM, type Key, type Layer, textOf } from '../../flow/value.ts'
import { resolvedIn, type SqlScope } from '../sql-tables.ts'
import { eachTable, Table, tableIn } from './tables.ts'

/** What `db.query.users.findMany(config)` is about. */
export interface Finding {
  call: Call
  /** The type that describes all tables and their relations. */
  schema: CompilerType
  /** The project's tables. */
  known: Cell
}

/** A row of a relational query, and also the list of such rows. */
export class FoundRow extends MutableObject {
  readonly #finding: Finding
  /** Drizzle's type of the table, with `dbName`, `columns` and `relations`. */
  readonly #description: CompilerType
  readonly #config: Cell
  readonly #type: CompilerType | undefined
  readonly #table: Cell
  readonly #extras: Cell
  readonly #related = new Map<string, FoundRow>()

  /** `type` is the compiler's type of the result, which tells the keys that the query keeps. */
  constructor(
    flow: Flow,
    finding: Finding,
    description: CompilerType,
    config: Cell,
    type: CompilerType | undefined,
  ) {
    super(flow)
    this.#finding = finding
    this.#description = description
    this.#config = config
    this.#type =
      type &&
      flow.tree
        .leavesOf(type)
        .find((leaf) => /^(?:object|intersection)$/.test(flow.tree.compiler.factsOf(leaf).kind))
    this.#table = flow.lazy(() => this.#tableValues())
    const scope: SqlScope = {
      eachJoined: (listen) => eachTable(this.#table, listen, flow),
      eachKnown: (listen) => eachTable(finding.known, listen, flow),
    }
    this.#extras = flow.lazy(() => {
      const extras = flow.structureOf(flow.find(config, 'extras'))
      const operators = flow.packages.exportOf('/node_modules/drizzle-orm/sql/sql.d.ts')
      const called = flow.functions.callEach(extras, {
        ...finding.call,
        receiver: undefined,
        arguments: [this.#table, operators],
      })
      return resolvedIn(
        scope,
        flow.join(extras, called),
        (value) => flow.packages.isOwnLiteral(value),
        flow,
      )
    })
  }

  #text(type: CompilerType | undefined, name: string): string | undefined {
    const { tree } = this.flow
    const found = type && tree.propertyType(type, name)
    return found && tree.stringsOf([found])[0]
  }

  /** The table by its declaration, where its tags as a whole stand, or else by those of its columns. */
  #tableValues(): Cell {
    const { flow } = this
    const { tree } = flow
    const name = this.#text(this.#description, 'dbName')
    const columns = tree.propertyType(this.#description, 'columns')
    const kept = (columns ? tree.compiler.propertiesOf(columns) : []).map(({ symbol }) =>
      flow.declarations.keptBy(flow.keyOf(columns!, symbol)),
    )
    const members = kept.flatMap((one) => one.members)
    return flow.cell((into) => {
      this.#finding.known.each((value) =>
        tableIn(value)!.names.once(
          (one) => textOf(one) === name,
          () => into.add(value),
        ),
      )
      flow.solver.whenSettled(() => {
        if (into.values.length > 0) return
        const literals = [
          ...new Set(members.map((member) => flow.declarations.anyOf(tree.holderOf(member)!))),
        ]
        into.add(new Table(flow, flow.constant(name).alone, flow.join(...literals)))
      })
    })
  }

  #relation(name: string): FoundRow | undefined {
    const { flow } = this
    const { tree } = flow
    const relations = tree.propertyType(this.#description, 'relations')
    const target = this.#text(
      relations && tree.propertyType(relations, name),
      'referencedTableName',
    )
    if (target === undefined || (this.#type && !tree.propertyType(this.#type, name)))
      return undefined
    if (!this.#related.has(name)) {
      const tables = tree.compiler
        .propertiesOf(this.#finding.schema)
        .map(({ symbol }) => tree.compiler.typeOf(symbol))
      const description = tables.find((one) => this.#text(one, 'dbName') === target)
      const config = flow.structureOf(
        flow.find(flow.structureOf(flow.find(this.#config, 'with')), name),
      )
      if (description)
        this.#related.set(
          name,
          new FoundRow(
            flow,
            this.#finding,
            description,
            config,
            this.#type && tree.propertyType(this.#type, name),
          ),
        )
    }
    return this.#related.get(name)
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    super.fill(key, into)
    if (name === ITEM || isPosition(name)) return into.add(this)
    if (name === 'length' && !flow.tree.propertyType(this.#type ?? this.#description, name))
      return into.include(flow.clean)
    const related = this.#relation(name)
    if (related) into.add(related)
    else into.include(flow.find(this.#table, name))
    into.include(flow.find(this.#extras, name))
    // A tag in the query itself: `with: { /** @pex admin:r */ author: true }`.
    for (const part of ['with', 'columns'])
      into.include(
        flow.filter(flow.find(flow.structureOf(flow.find(this.#config, part)), name), (one) =>
          flow.sources.isRuled(one),
        ),
      )
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    if (!this.#type)
      return into.include(
        flow.keys(
          flow.join(this.#table, this.#extras, flow.structureOf(flow.find(this.#config, 'with'))),
        ),
      )
    for (const { name } of flow.tree.compiler.propertiesOf(this.#type))
      into.add(flow.constant(name))
  }

  override layers(): Layer[] {
    return [this.#table, this.#extras, ...super.layers()]
  }
}
