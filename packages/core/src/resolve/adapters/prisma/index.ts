import { memoized } from '../../../memoized.ts'
import { emptyStruct, invalid, type Struct } from '../../../model/model.ts'
import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Adapter, PackageCall, PackageType, Write } from '../../flow/adapter.ts'
import { bare } from '../../flow/by-value/marks.ts'
import { OfType } from '../../flow/by-value/of-type.ts'
import type { Cell } from '../../flow/cell.ts'
import { listOf, MutableObject } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { KnownFunction } from '../../flow/function-values.ts'
import { Closure } from '../../flow/functions.ts'
import { Lost, REST, textOf } from '../../flow/value.ts'
import type { Resolver } from '../../written/resolver.ts'
import { type Extension, extensionsIn, type Interceptor, interceptorsIn } from './extensions.ts'
import { GeneratedTypes } from './generated-types.ts'
import { type Client, type PrismaModel, PrismaModels } from './models.ts'
import { OtherGenerators } from './other-generators.ts'
import { rawRows, sqlOf } from './raw.ts'
import { Row, type Rows } from './rows.ts'
import { writesOf } from './writes.ts'

const GIVES_ROWS =
  /^(?:find(?:Unique|First)(?:OrThrow)?|findMany|create|update|upsert|delete|(?:create|update)ManyAndReturn|aggregate|groupBy)$/
const GIVES_COUNT = /^(?:count|(?:create|update|delete)Many)$/

export class PrismaAdapter implements Adapter {
  readonly #flow: Flow
  readonly #models: PrismaModels
  readonly #others: OtherGenerators
  /** A file of each client that has been met. */
  readonly #files = new Map<Client, string>()
  #extensions?: Extension[]
  #interceptors?: Interceptor[]

  constructor(flow: Flow, resolver: Resolver) {
    this.#flow = flow
    this.#models = new PrismaModels(resolver)
    this.#others = new OtherGenerators(flow, this.#models)
  }

  #clientAt(path: string): Client | undefined {
    const { files } = this.#flow
    if (files.kindOf(path) !== 'generated') return undefined
    const client =
      this.#models.of(path) ?? (files.isSearch ? this.#models.guessedFor(path) : undefined)
    if (client && !this.#files.has(client)) this.#files.set(client, path)
    return client
  }

  /** The model of a payload type: `{ name: 'User', objects, scalars }`, in a generated file. */
  #modelOf(payload: CompilerType | undefined): { rows: Rows; model: PrismaModel } | undefined {
    const { tree } = this.#flow
    const name =
      payload && tree.propertyType(payload, 'scalars') && tree.propertyType(payload, 'name')
    const client = name && this.#clientAt(tree.homeOf(payload))
    const model = client?.models.get(tree.stringsOf([name!])[0]!)
    return model && { rows: this.#rowsOf(client!), model }
  }

  type({ node, name, path, arguments: given }: PackageType): Cell | undefined {
    const { tree, files } = this.#flow
    if (files.kindOf(path) !== 'generated') return undefined
    // The client's helpers for inputs only make fields optional or required.
    if (name === 'XOR') return this.#flow.join(...given)
    if (name === 'AtLeast' || name === 'Either') return given[0]
    if (given.length > 1) return undefined
    const symbol = tree.symbolAt(
      node.typeName?.right ??
        node.typeName ??
        node.qualifier?.right ??
        node.qualifier ??
        node.expression!.name ??
        node.expression!,
    )
    const alias = tree.compiler
      .declarationsOf(symbol!)
      .map((one) => one.node())
      .find((one) => tree.is(one, 'TypeAliasDeclaration'))
    const isPayload =
      tree.is(alias?.type, 'TypeLiteral') &&
      tree.membersOf(alias!.type!).some((member) => member.name?.text === 'scalars')
    const found = isPayload ? this.#modelOf(tree.compiler.typeAt(alias!.type!)) : undefined
    if (isPayload && !found) return this.#unknown(node)
    return found?.rows.anyOf(found.model).alone
  }

  #unknown(node: Syntax): Cell {
    const flow = this.#flow
    return Object.assign(new Lost(flow, flow.nothing, () => '', node), { isCertain: true }).alone
  }

  readonly writers = /^(?:(?:create|update)(?:Many(?:AndReturn)?)?|upsert)$/

  writes({ node, name, arguments: [query] }: PackageCall): Write[] | undefined {
    const flow = this.#flow
    const owner = node.expression!.expression
    if (!owner || !query) return undefined
    const actions = (['create', 'update'] as const).filter(
      (one) => name === 'upsert' || name.startsWith(one),
    )
    return this.#delegatesOf(flow.tree.compiler.typeAt(owner)).flatMap(({ rows, model }) =>
      actions.flatMap((action) =>
        writesOf(rows, model, flow.find(query, name === 'upsert' ? action : 'data'), action, flow),
      ),
    )
  }

  call(call: PackageCall): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const { name, path, node, receiver, arguments: given } = call
    const isPrisma =
      path.includes('/@prisma/client/') ||
      path.endsWith('/runtime/library.d.ts') ||
      path.endsWith('/runtime/client.d.ts') ||
      (path !== '' && flow.files.kindOf(path) === 'generated')
    const owner = receiver && node.expression?.expression
    // An extended client's methods have no declarations, so a model is known by its delegate's type.
    const delegates =
      owner && (GIVES_ROWS.test(name) || GIVES_COUNT.test(name))
        ? this.#delegatesOf(tree.compiler.typeAt(owner))
        : []
    if (delegates.length > 0) {
      const isCount =
        GIVES_COUNT.test(name) &&
        !(
          name === 'count' &&
          !flow.packages.isScalar(this.#resultOf(node) ?? tree.compiler.typeAt(node))
        )
      if (isCount) return flow.packages.described([], path).alone
      const query = flow.structureOf(given[0] ?? flow.nothing)
      // The plain client's methods are declared in its generated files.
      const isExtended = path === '' || flow.files.kindOf(path) !== 'generated'
      const results = delegates.flatMap(({ rows, model }) => {
        const row = new Row(
          flow,
          isExtended ? rows : this.#plainRowsOf(rows.client),
          model,
          () => this.#resultOf(node),
          query,
        ).alone
        return [row, ...(isExtended ? this.#intercepted(row, model, call) : [])]
      })
      return flow.byValue && /Many/.test(name)
        ? listOf(flow, flow.join(...results))
        : flow.join(...results)
    }
    // A generic repository is given its delegate, and has a looser type for it.
    if (flow.byValue && receiver && GIVES_ROWS.test(name) && isPrisma)
      return flow.map(receiver, (value) => {
        const delegate = bare(value)
        const all = delegate instanceof OfType ? this.#delegatesOf(delegate.shape.type) : []
        if (all.length === 0) return delegate.isTaint ? delegate : flow.byValue!.types.ofNode(node)
        const query = flow.structureOf(given[0] ?? flow.nothing)
        return flow.join(
          ...all.map(({ rows, model }) => new Row(flow, rows, model, () => undefined, query).alone),
        )
      })
    if (name === '$transaction' && given[0]) {
      const callbacks = flow.filter(given[0], (value) => value instanceof Closure)
      return flow.join(
        flow.filter(given[0], (value) => !(value instanceof Closure)),
        flow.functions.callBack(callbacks, call, [receiver ?? flow.nothing]),
      )
    }
    if (name.startsWith('$executeRaw')) return flow.clean
    if (name.startsWith('$queryRaw') && flow.byValue) return undefined
    if (name.startsWith('$queryRaw')) return rawRows(call, this.#allRows(call), flow)
    if (!isPrisma && path !== '') return undefined
    if (node.template || /^(?:raw|join|sql)$/.test(name))
      return isPrisma ? flow.join(sqlOf(call, flow), flow.packages.exportOf(path)) : undefined
    // `findUnique(…).posts()` gives a relation of the row.
    if (!receiver || /^(?:then|catch|finally)$/.test(name)) return undefined
    const isFluent = /^(?:Prisma__|PrismaPromise)/.test(
      tree
        .partsOf(tree.compiler.typeAt(owner!))
        .map((part) => tree.symbolOf(part)?.name ?? '')
        .find((one) => one.startsWith('Prisma')) ?? '',
    )
    if (!isFluent) return undefined
    return flow.map(receiver, (value) =>
      value instanceof Row
        ? flow.sources.read(value.whole.read(flow.named(name)), node)
        : value.isStructure
          ? undefined
          : value,
    )
  }

  /** What awaiting a query gives. */
  #resultOf(call: Syntax): CompilerType | undefined {
    const { tree } = this.#flow
    const promises = tree.partsOf(tree.compiler.typeAt(call)).flatMap((part) => {
      const facts = tree.compiler.factsOf(part)
      return facts.kind === 'object' &&
        /^Prisma(?:Promise|__)|^Promise$/.test(facts.symbol?.name ?? '')
        ? facts.arguments.slice(0, 1)
        : []
    })
    return promises.length === 1 ? promises[0] : undefined
  }

  /** Each delegate has its model's types under a symbol: `{ [K: symbol]: { types: { payload } } }`. */
  readonly #delegatesOf = memoized((type: CompilerType): { rows: Rows; model: PrismaModel }[] => {
    const { tree } = this.#flow
    const objects = tree
      .partsOf(type)
      .filter((part) => tree.compiler.factsOf(part).kind === 'object')
    const hidden = objects
      .flatMap((part) => tree.compiler.indexesOf(part))
      .filter(({ key }) => tree.compiler.factsOf(key).kind === 'symbol')
    if (hidden.length === 0 && this.#flow.byValue)
      return objects.flatMap((one) => this.#namedDelegate(one) ?? [])
    return hidden.flatMap(({ value }) => {
      const types = tree.propertyType(value, 'types')
      return this.#modelOf(types && tree.propertyType(types, 'payload')) ?? []
    })
  })

  /** Prisma 4 has no such symbol. Its client is read as any package with tags is, so only the search for exits asks. */
  #namedDelegate(type: CompilerType): { rows: Rows; model: PrismaModel } | undefined {
    const { tree } = this.#flow
    const name = /^(.+)Delegate$/.exec(tree.symbolOf(type)?.name ?? '')?.[1]
    const client = name ? this.#models.of(tree.homeOf(type)) : undefined
    const model = client?.models.get(name!)
    return model && { rows: this.#plainRowsOf(client!), model }
  }

  readonly #rowsOf = memoized((client: Client): Rows => {
    const flow = this.#flow
    const rows: Rows = {
      client,
      anyOf: memoized((model: PrismaModel): Row => new Row(flow, rows, model)),
      computed: (model, name) => this.#computed(rows.anyOf(model), name),
      jsonType: (model, name) => this.#jsonType(client, model, name),
    }
    return rows
  })

  /** Through a client without extensions, no computed field takes a column's place. */
  readonly #plainRowsOf = memoized((client: Client): Rows => {
    const rows: Rows = {
      ...this.#rowsOf(client),
      anyOf: memoized((model: PrismaModel): Row => new Row(this.#flow, rows, model)),
      computed: () => this.#flow.nothing,
    }
    return rows
  })

  /** What each `query` extension can make of an operation's result. */
  #intercepted(row: Cell, { written }: PrismaModel, call: PackageCall): Cell[] {
    const flow = this.#flow
    const meant = (this.#interceptors ??= interceptorsIn(flow)).filter(
      ({ model, operation }) =>
        (model === '$allModels' || model.toLowerCase() === written.name.toLowerCase()) &&
        (operation === '$allOperations' || operation === call.name),
    )
    return meant.map(({ member }) => {
      const context = new MutableObject(flow)
      context.write('query', new KnownFunction(flow, () => row).alone)
      for (const name of ['args', 'model', 'operation'])
        context.write(name, flow.packages.described([]).alone)
      const functions = flow.find(
        flow.declarations.anyOf(member.parent),
        flow.tree.nameOf(member) ?? REST,
      )
      return flow.functions.callBack(flow.structureOf(functions), call, [context.alone])
    })
  }

  #computed(row: Row, name: string): Cell {
    const flow = this.#flow
    const model = row.model.written.name.toLowerCase()
    const meant = (this.#extensions ??= extensionsIn(flow)).filter(
      (one) =>
        one.name === name && (one.model === '$allModels' || one.model.toLowerCase() === model),
    )
    const results = meant.map(({ literal }) => {
      const frame = flow.variables.frameOf(literal)
      const compute = flow.find(flow.expressions.of(literal, frame), 'compute')
      const result = flow.functions.callEach(compute, {
        node: literal,
        frame,
        arguments: [row.alone],
      })
      // `compute` gets only what it `needs`, so even through a written result type it can give no more.
      const needs = flow.keys(
        flow.structureOf(flow.find(flow.expressions.of(literal, frame), 'needs')),
      )
      const needed = flow.map(needs, (key) =>
        textOf(key) === undefined || textOf(key) === name
          ? undefined
          : flow.sources.as('mention', row.read(flow.named(textOf(key)!)), literal),
      )
      const own = flow.filter(
        flow.find(flow.declarations.anyOf(literal.parent.parent), name),
        (value) => flow.sources.isRuled(value),
      )
      return flow.project.hasRule(literal.parent)
        ? flow.join(own, flow.structureOf(result))
        : flow.join(flow.clean, result, needed)
    })
    return flow.join(...results)
  }

  #jsonType(client: Client, model: PrismaModel, name: string): Cell {
    const flow = this.#flow
    const literal =
      this.#files.has(client) && this.#generatedTypes(client).scalarsOf(model.written.name)
    return literal
      ? flow.structureOf(flow.find(flow.declarations.anyOf(literal), name))
      : flow.nothing
  }

  /** One row of each model of the clients that the entry imports. */
  #allRows(call: PackageCall): Row[] {
    const flow = this.#flow
    for (const path of flow.files.imported())
      for (const next of [
        path,
        ...flow.tree.compiler.importsOf(path).flatMap((one) => one.path ?? []),
      ])
        this.#clientAt(next)
    this.#clientAt(call.path)
    return [...this.#files.keys()].flatMap((client) =>
      [...client.models.values()].map(this.#plainRowsOf(client).anyOf),
    )
  }

  readonly #generatedTypes = memoized(
    (client: Client): GeneratedTypes =>
      new GeneratedTypes(this.#flow, client, this.#files.get(client)!),
  )

  modelsOf(literal: Syntax): Struct[] | undefined {
    const { tree, files } = this.#flow
    if (files.kindAt(literal) !== 'generated') return this.#others.modelsOf(literal)
    const client = this.#clientAt(tree.compiler.pathOf(literal))
    const models = client && this.#generatedTypes(client).modelsOf(literal)
    if (models) return models
    const reason = client
      ? 'it is generated by Prisma, and belongs to none of the models'
      : 'the generated Prisma client does not hold its schema'
    return [
      { ...emptyStruct(''), gaps: [invalid('unresolved-type', files.placeOf(literal), reason)] },
    ]
  }
}
