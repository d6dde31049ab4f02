import type { CompilerType } from '../../compiler/compiler.ts'
import type { PackageCall, Write } from '../../flow/adapter.ts'
import { Constructed } from '../../flow/by-value/constructed.ts'
import { bare, FromCaller } from '../../flow/by-value/marks.ts'
import { OfType } from '../../flow/by-value/of-type.ts'
import { Typed } from '../../flow/by-value/typed.ts'
import type { Cell } from '../../flow/cell.ts'
import { eachObject, listOf, tupleOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { Made } from '../../flow/made.ts'
import type { Value } from '../../flow/value.ts'
import { Entity } from '../entity.ts'
import { Builder } from './builder.ts'
import { byOptions, columnOf } from './loading.ts'

export const WRITERS = /^(?:save|insert|update|upsert|merge|set|values)$/

/** A call's entity, and its arguments without the class that an entity manager is told first. */
function partsOf(call: PackageCall, flow: Flow): { entities: Cell; given: Cell[] } {
  const { tree } = flow
  const byValue = flow.byValue!
  const [first] = call.node.arguments ?? []
  const named = first ? tree.compiler.resultsOf(tree.compiler.typeAt(first), 'new') : []
  if (named[0]) return { entities: byValue.types.ofType(named[0]), given: call.arguments.slice(1) }
  const owner = call.node.expression?.expression
  const own = owner ? entityTypesOf(tree.compiler.typeAt(owner), flow) : []
  const ofValue = (value: Value): Cell | undefined => {
    const inner = bare(value)
    if (inner instanceof Builder) return inner.entities
    if (inner instanceof FromCaller) return inner.alone
    if (inner instanceof OfType)
      return flow.join(
        ...entityTypesOf(inner.shape.type, flow).map((one) => byValue.types.ofType(one)),
      )
    // In a generic base class, the repository is known by the arguments of its type.
    const given = inner instanceof Made ? inner.surface : flow.nothing
    return flow.map(
      given,
      (one) => one.instanceOf && byValue.types.ofType(tree.compiler.typeAt(one.instanceOf)),
    )
  }
  return {
    entities:
      own.length > 0
        ? flow.join(...own.map((one) => byValue.types.ofType(one)))
        : flow.map(call.receiver!, ofValue),
    given: call.arguments,
  }
}

/** The entity of `Repository<User>`, of a subclass of that, of an active record's class, or of a record itself. */
function entityTypesOf(type: CompilerType, flow: Flow): CompilerType[] {
  const { tree } = flow
  const { shapes } = flow.byValue!
  const isOwn = (one: CompilerType): boolean =>
    shapes.of(one).objects.includes(one) && !shapes.isPackaged(one)
  return tree.partsOf(type).flatMap((part) => {
    const facts = tree.compiler.factsOf(part)
    if (facts.kind !== 'object') return []
    if (shapes.isPackaged(part)) return facts.arguments.slice(0, 1).filter(isOwn)
    const finder = tree.propertyType(part, 'findOneOrFail')
    const made = tree.compiler.resultsOf(part, 'new')
    const found = made.length === 0 && finder ? tree.compiler.resultsOf(finder, 'call') : made
    return found.length > 0
      ? found.flatMap(tree.leavesOf.bind(tree)).filter(isOwn)
      : shapes.classOf(part)
        ? [part]
        : []
  })
}

/** One entity, a list of them, or a list and a count, as the method's name says. */
function shaped(name: string, rows: Cell, flow: Flow): Cell {
  if (/One|preload/.test(name)) return rows
  return name.includes('AndCount')
    ? tupleOf(flow, listOf(flow, rows), flow.clean)
    : listOf(flow, rows)
}

/** What a call of TypeORM really gives: the columns and relations that it loads, or the object that it was given. */
export function typeormValue(call: PackageCall, flow: Flow): Cell | undefined {
  const { name, path, receiver = flow.nothing } = call
  const { entities, given } = partsOf(call, flow)
  const [first = flow.nothing] = given
  const each = (make: (type: CompilerType) => Value | Cell, all = entities): Cell =>
    flow.map(all, (one) =>
      one instanceof OfType ? make(one.shape.type) : one.isTaint ? one : undefined,
    )
  if (name === 'createQueryBuilder') {
    const builder = new Builder(flow)
    builder.entities.include(entities)
    return builder.alone
  }
  if (/QueryBuilder/.test(path)) {
    const builders = flow.map(receiver, (one) =>
      bare(one) instanceof Builder ? bare(one) : undefined,
    )
    const rows = flow.map(builders, (one) =>
      each((type) => new Entity(flow, type, (one as Builder).loading(), columnOf)),
    )
    if (/^get(?:One|Many)/.test(name)) return shaped(name, rows, flow)
    if (/^(?:get|execute|stream)/.test(name)) return undefined
    builders.each((one) => {
      ;(one as Builder).note(call)
      if (given !== call.arguments && !name.includes('Join'))
        (one as Builder).entities.include(entities)
    })
    return builders
  }
  if (/^(?:find|preload$)/.test(name)) {
    const options = /By(?:OrFail|Ids?)?$|^preload$/.test(name)
      ? flow.nothing
      : flow.structureOf(first)
    const loading = byOptions(flow.find(options, 'select'), flow.find(options, 'relations'), flow)
    const rows = each((type) => new Entity(flow, type, loading, columnOf))
    if (name === 'preload') eachObject(rows, (row) => row.assign(first))
    return shaped(name, rows, flow)
  }
  if (name === 'create')
    return each((type) => {
      const node = flow.byValue!.shapes.classOf(type)
      if (!node) return Typed.all(flow, first, type)
      const made = new Constructed(flow, node, flow.declarations.anyOf(node))
      made.assign(flow.join(flow.packages.withoutLists(first), flow.items(first)))
      const one = Typed.all(flow, made.alone, type)
      return flow.tree.isListOnceAwaited(flow.tree.compiler.typeAt(call.node))
        ? listOf(flow, one)
        : one
    })
  if (name === 'merge') eachObject(first, (target) => target.assign(flow.join(...given.slice(1))))
  if (/^(?:merge|save|remove|softRemove|recover)$/.test(name))
    return given[0]
      ? flow.join(
          each((type) => Typed.all(flow, first, type)),
          /EntityManager/.test(path) ? first : undefined,
        )
      : receiver
  return undefined
}

export function typeormWrites(call: PackageCall, flow: Flow): Write[] {
  const { name, path, receiver } = call
  const isBuilder = /QueryBuilder/.test(path)
  if (isBuilder !== /^(?:set|values)$/.test(name)) return []
  const { entities, given } = partsOf(call, flow)
  if (name === 'merge')
    return [
      {
        model: entities,
        data: flow.join(...given.slice(1)),
        action: 'update',
        target: [...call.node.arguments!].at(-given.length),
      },
    ]
  const data = (name === 'update' ? given[1] : given[0]) ?? receiver!
  // `manager.save(user)` knows the entity by the object's class.
  const [written] = call.node.arguments ?? []
  const ofData =
    written && name === 'save' && /EntityManager/.test(path)
      ? flow.byValue!.types.ofNode(written)
      : undefined
  const model = flow.join(entities, ofData, ofData && flow.items(ofData))
  return [
    {
      model,
      data,
      action:
        /^(?:insert|values)$/.test(name) ||
        (written?.arguments && flow.tree.calleeOf(written) === 'create')
          ? 'create'
          : 'update',
    },
  ]
}
