import type { CompilerType } from '../../compiler/compiler.ts'
import type { PackageCall, Write } from '../../flow/adapter.ts'
import { bare } from '../../flow/by-value/marks.ts'
import { OfType } from '../../flow/by-value/of-type.ts'
import type { Cell } from '../../flow/cell.ts'
import { eachObject, recordOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { Made } from '../../flow/made.ts'
import type { Value } from '../../flow/value.ts'
import { Documents, type Finding, schemasOf } from './documents.ts'

export const WRITERS =
  /^(?:create|insert(?:One|Many)|save|set|bulkWrite|update(?:One|Many)|replaceOne|find\w+And(?:Update|Replace))$/
/** Steps of a query that don't change which fields its documents have. */
const KEEPS_FIELDS =
  /^(?:exec|save|sort|limit|skip|where|equals|in|nin|gte?|lte?|ne|or|and|orFail|session|collation|hint|cursor|clone|setOptions|read|depopulate)$/

/** The type of the documents that a call of a model is about. */
function documentTypeOf({ node, name }: PackageCall, flow: Flow): CompilerType | undefined {
  const { tree } = flow
  const { shapes } = flow.byValue!
  const model = node.expression!.expression
  // These don't give plain documents, so the model's first type argument says what one is.
  const plain =
    /^(?:insertMany|bulkWrite|aggregate)$/.test(name) &&
    model &&
    fieldsOf(tree.compiler.typeAt(model), flow)
  const type = plain || tree.compiler.typeAt(node)
  const query = tree.partsOf(type).find((part) => tree.symbolOf(part)?.name === 'Query')
  const facts = query && tree.compiler.factsOf(query)
  return shapes.of(facts?.kind === 'object' ? facts.arguments[1]! : type).objects[0]
}

function documentsIn(value: Value): Documents | undefined {
  const inner = bare(value)
  return inner instanceof Documents ? inner : undefined
}

/** The documents that a call of a model starts with. A helper's `Model<any>` is known by the model that it is given. */
function started(call: PackageCall, flow: Flow, more: Partial<Finding> = {}): Cell {
  const models = call.receiver ?? call.callee
  const of = (type: CompilerType | undefined, from: Cell): Cell | undefined =>
    type && new Documents(flow, { ...findingOf(type, from, flow), ...more }).alone
  return (
    of(documentTypeOf(call, flow), models) ??
    flow.map(models, (model) => {
      const made = bare(model)
      if (made instanceof Made && made.node)
        return of(fieldsOf(flow.tree.compiler.typeAt(made.node), flow), made.alone)
      return made instanceof OfType
        ? of(fieldsOf(made.shape.type, flow), made.alone)
        : made.isTaint
          ? made
          : flow.byValue!.unknown
    })
  )
}

/** The `Fields` of `Model<Fields>`. */
function fieldsOf(model: CompilerType, { tree }: Flow): CompilerType | undefined {
  const facts = tree.compiler.factsOf(tree.partsOf(model)[0]!)
  return facts.kind === 'object' ? facts.arguments[0] : undefined
}

function findingOf(type: CompilerType, models: Cell, flow: Flow): Finding {
  const modelNamed = (name: string): Finding | undefined => {
    const { tree, files, expressions, variables } = flow
    const made = files
      .imported()
      .filter((path) =>
        new RegExp(`model\\b[^(]*\\(\\s*.${name.replace(/\W/g, '.')}['"]`).test(files.textOf(path)),
      )
      .flatMap((path) => tree.within(tree.compiler.file(path)!))
      .find(
        (one) =>
          one.arguments && tree.calleeOf(one) === 'model' && [...one.arguments][0]?.text === name,
      )
    const fields = made && fieldsOf(tree.compiler.typeAt(made), flow)
    return fields && findingOf(fields, expressions.of(made!, variables.frameOf(made!)), flow)
  }
  return {
    type,
    schemas: schemasOf(models, flow),
    modelNamed,
    select: flow.nothing,
    populated: [],
    isPlain: false,
    isBuilt: false,
  }
}

/** What a call of Mongoose really gives. `undefined` for one that makes a schema or a model, or that isn't known. */
export function mongooseValue(call: PackageCall, flow: Flow): Cell | undefined {
  const { tree } = flow
  const { name, node, receiver, arguments: given } = call
  const [first = flow.nothing, second = flow.nothing, third = flow.nothing] = given
  const isNew = tree.is(node, 'NewExpression') && !/^(?:Schema|ObjectId)$/.test(name)
  if (isNew || /^(?:create|insert(?:One|Many)|hydrate)$/.test(name)) {
    const built = started(call, flow, { isBuilt: true })
    eachObject(built, (one) =>
      one.assign(flow.join(flow.packages.withoutLists(first), flow.items(first))),
    )
    return built
  }
  if (!receiver) return undefined
  // A pipeline passes over `select: false` and `toJSON`. What its other stages make is left to its type.
  const stages =
    name === 'aggregate' &&
    node.arguments &&
    [...node.arguments].flatMap((one) => [...(tree.definitionOf(one).elements ?? [one])])
  if (
    stages &&
    stages.every((one) =>
      /^\$(?:match|sort|limit|skip|sample)$/.test(tree.membersOf(one)[0]?.name?.text ?? ''),
    )
  )
    return started(call, flow, { isBuilt: true, isPlain: true, isMany: true })
  if (name.startsWith('find')) {
    const options = flow.structureOf(/And(?:Update|Replace)$/.test(name) ? third : second)
    const select = name.includes('And')
      ? flow.join(...['select', 'projection', 'fields'].map((one) => flow.find(options, one)))
      : second
    return started(call, flow, { select, isMany: name === 'find' })
  }
  const next = (change: (finding: Finding) => Partial<Finding>): Cell =>
    flow.map(receiver, (value) => {
      const { finding } = documentsIn(value) ?? {}
      // A loop that goes on with one query would make new ones for ever.
      const made =
        finding &&
        bare(value).viewed(node, () => new Documents(flow, { ...finding, ...change(finding) }))
      return made ? (steps.has(bare(value)) ? value : (steps.add(made), made)) : value
    })
  const steps = new Set<Value>()
  if (name === 'select') return next(({ select }) => ({ select: flow.join(select, first) }))
  if (name === 'lean') return next(() => ({ isPlain: true }))
  if (name === 'populate') {
    const [written] = node.typeArguments ?? []
    const step = { path: first, select: second, type: written && tree.compiler.typeAt(written) }
    return next(({ populated }) => ({ populated: [...populated, step] }))
  }
  if (name === 'toJSON' || name === 'toObject')
    return flow.map(
      receiver,
      (value) =>
        documentsIn(value)?.converted(name, { ...call, receiver: value.alone, arguments: [] }) ??
        value,
    )
  if (name === 'set')
    eachObject(receiver, (one) => one.assign(given[1] ? recordOf(flow, first, second) : first))
  return name === 'set' || KEEPS_FIELDS.test(name) ? receiver : undefined
}

export function mongooseWrites(call: PackageCall, flow: Flow): Write[] {
  const { name, node, receiver = flow.nothing, arguments: given } = call
  const owner = node.expression!.expression
  const isDocument = !!owner && !!flow.tree.propertyType(flow.tree.compiler.typeAt(owner), 'isNew')
  const model = isDocument
    ? flow.join(
        flow.byValue!.types.ofNode(owner),
        flow.map(receiver, (one) => documentsIn(one)?.whole),
      )
    : flow.map(started(call, flow), (one) => documentsIn(one)?.whole ?? one)
  const isCreate = /^(?:create|insert)/.test(name)
  const inside = (cell: Cell, ...keys: string[]): Cell =>
    flow.join(
      ...keys.map((key) =>
        flow.find(
          flow.filter(cell, (one) => flow.packages.isOwnLiteral(one)),
          key,
        ),
      ),
    )
  const first =
    name === 'bulkWrite' && given[0]
      ? inside(
          inside(flow.items(given[0]), 'insertOne', 'updateOne', 'updateMany', 'replaceOne'),
          'document',
          'update',
          'replacement',
        )
      : given[isCreate || isDocument ? 0 : 1]
  const written = name === 'save' ? receiver : first
  if (!written) return []
  if (name === 'set')
    return isDocument
      ? [
          {
            model,
            data: given[1] ? recordOf(flow, written, given[1]) : written,
            action: 'update',
            target: owner,
          },
        ]
      : []
  return [
    {
      model,
      data: flow.join(written, inside(written, '$set', '$setOnInsert')),
      action: isCreate ? 'create' : 'update',
    },
  ]
}
