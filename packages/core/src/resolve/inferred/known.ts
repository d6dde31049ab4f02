import { type Field, invalid, type Ref, type Type, unionOf } from '../../model/model.ts'
import { isDeclarationFile } from '../../read/script.ts'
import { isInstalled } from '../modules/workspace.ts'
import { globalType, VALUE_CLASSES, VALUE_TYPES } from '../written/globals.ts'
import type { CompilerType, ObjectFacts, Syntax } from '../compiler/compiler.ts'
import { ITEM } from '../flow/value.ts'
import type { Inference } from './inference.ts'
import type { Provenance } from './provenance.ts'

export const UNLOADED: Type = { kind: 'unloaded' }
const CONTAINERS = /^(?:Readonly)?(?:Array|Set|Map)$/
const BOXES = /^(?:Object|Function|String|Number|Boolean)$/

/** The types that aren't taken for their fields: dates and other values, collections, and ORMs' wrappers. */
export function knownType(
  type: CompilerType,
  facts: ObjectFacts,
  from: Provenance,
  place: Field['place'],
  inference: Inference,
): Type | undefined {
  const { tree, files, resolver } = inference
  const { compiler } = tree
  const { symbol } = facts
  if (!symbol || facts.mapped || symbol.name.startsWith('__')) return undefined
  // Bundlers of declarations number the names that they meet twice.
  const name = symbol.name.replace(/(?<=[a-z])[_$]\d$/, '')
  const home = tree.homeOf(type)
  const held = (at: number): Provenance =>
    name.endsWith('Map')
      ? from.at(ITEM, `${at}`)
      : CONTAINERS.test(name)
        ? from.at(ITEM)
        : from.withItems()
  const given = (): Ref[] =>
    facts.arguments.map((argument, at) => inference.ref(argument, held(at), place))
  const packaged = files.kindOf(home) !== 'own' && (isInstalled(home) || isDeclarationFile(home))

  if (compiler.isStandard(home) || (packaged && home.includes('/@types/node/'))) {
    const count = CONTAINERS.test(name) ? (name.endsWith('Map') ? 2 : 1) : BOXES.test(name) ? 0 : 1
    const dotted = /temporal/i.test(home) ? `Temporal.${name}` : name
    const global = globalType(
      dotted,
      given().slice(0, count),
      { ...place, file: { ...place.file, typescript: true } },
      resolver,
    )
    if (global) return global.get()
  }
  if (resolver.opaque.has(name)) return undefined
  if (
    packaged &&
    (VALUE_TYPES.has(name) || (VALUE_CLASSES.has(name) && inference.objects.isClass(type)))
  )
    return { kind: 'opaque', name, check: 'value', holds: [], place }
  if (home.includes('/@mikro-orm/')) {
    const [entity] = given()
    if (name === 'Collection') return unionOf([{ kind: 'array', element: entity! }, UNLOADED])
    if (name === 'Reference' || name === 'ScalarReference')
      return unionOf([entity!.get(), UNLOADED])
  }
  return inheritedKind(type, from, place, inference)
}

/** What extends a collection or a wrapper is one, as Mongoose's arrays and maps are. */
function inheritedKind(
  type: CompilerType,
  from: Provenance,
  place: Field['place'],
  inference: Inference,
): Type | undefined {
  const { tree } = inference
  const { compiler } = tree
  const symbol = tree.symbolOf(type)!
  const nodes = compiler
    .declarationsOf(symbol)
    .map(({ node }) => node())
    .filter((node) => tree.isDeclaration(node))
  if (!nodes.some(({ heritageClauses }) => heritageClauses)) return undefined
  const [known] = compiler
    .basesOf(compiler.declaredTypeOf(symbol))
    .flatMap((base) => tree.partsOf(base))
    .flatMap((base): Type[] => {
      const facts = compiler.factsOf(base)
      if (facts.kind === 'array') return [inference.ref(base, from, place).get()]
      return (
        (facts.kind === 'object' &&
          [knownType(base, facts, from, place, inference) ?? []].flat()) ||
        []
      )
    })
  // Mongoose's `NativeDate` is a `Date` under another name.
  const addsNothing = nodes.every((node) => tree.membersOf(node).length === 0)
  if (
    known?.kind === 'invalid' ||
    (known?.kind === 'opaque' && addsNothing && !inference.objects.isOwn(type))
  )
    return known
  if (!known || known.kind === 'opaque' || known.kind === 'function') return undefined
  if (
    nodes.some((node) =>
      [node, ...tree.membersOf(node)].some((one) => inference.files.hasRule(one)),
    )
  )
    return invalid(
      'unsupported-type',
      place,
      `${symbol.name} is a collection, whose own fields are not sent`,
    )

  // The base is written with the type's parameters, so the items are read off the instance.
  const items = known.kind === 'map' ? from.at(ITEM, '1') : from.withItems()
  const ref = (item: CompilerType): Ref => inference.ref(item, items, place)
  const yielded = (method: string): CompilerType | undefined => {
    const member = tree.propertyType(type, method)
    const [result] = member ? compiler.resultsOf(member, 'call') : []
    const facts = result && compiler.factsOf(result)
    return facts?.kind === 'array'
      ? facts.element
      : facts?.kind === 'object'
        ? facts.arguments[0]
        : undefined
  }
  const lazy = known.kind === 'union'
  const item = lazy ? (yielded('getItems') ?? yielded('loadOrFail')) : yielded('values')
  if (!item) return invalid('unsupported-type', place, `the items of ${symbol.name} can't be told`)
  if (known.kind === 'map') return { kind: 'map', key: ref(yielded('keys')!), value: ref(item) }
  if (!lazy) return { kind: known.kind === 'set' ? 'set' : 'array', element: ref(item) }
  return unionOf([
    yielded('getItems') ? { kind: 'array', element: ref(item) } : ref(item).get(),
    UNLOADED,
  ])
}

/** Whether a union is a package's type for any JSON: scalars, and lists and records of itself. */
export function isJson(members: CompilerType[], { tree, files }: Inference): boolean {
  const { compiler } = tree
  const isPackaged = (type: CompilerType): boolean =>
    !!tree.symbolOf(type) && files.kindOf(tree.homeOf(type)) === 'library'
  const holdsItself = (member: CompilerType, value: CompilerType): boolean =>
    tree.optionsOf(value).includes(member)
  const containers = members.filter((member) =>
    tree
      .partsOf(member)
      .every(
        (part) =>
          isPackaged(part) &&
          compiler.indexesOf(part).some(({ value }) => holdsItself(member, value)),
      ),
  )
  const [record] = containers
  if (!record) return false
  // Nothing beside it may hold a type of the user's. Prisma adds its markers for null.
  const isPlain = (type: CompilerType, depth: number): boolean =>
    containers.includes(type) ||
    tree.partsOf(type).every((part) => {
      const facts = compiler.factsOf(part)
      if (facts.kind === 'array')
        return (
          holdsItself(record, facts.element) || (depth < 2 && isPlain(facts.element, depth + 1))
        )
      if (facts.kind !== 'object') return facts.kind !== 'tuple' && facts.kind !== 'error'
      if (
        /^(?:Json|Db|Any)Null/.test(facts.symbol?.name ?? '') &&
        files.kindOf(tree.homeOf(part)) !== 'own'
      )
        return true
      return (
        isPackaged(part) &&
        !facts.mapped &&
        facts.arguments.every((one) => depth < 2 && isPlain(one, depth + 1))
      )
    })
  const values = compiler
    .indexesOf(tree.partsOf(record)[0]!)
    .flatMap(({ value }) => tree.optionsOf(value))
  return [...members, ...values].every((member) => isPlain(member, 0))
}

/** MikroORM puts an empty entity in the place of a relation that it hasn't loaded. */
export function isMikroRelation({ modifiers }: Syntax, { tree }: Inference): boolean {
  const { compiler } = tree
  const names = [...(modifiers ?? [])]
    .flatMap(({ expression }) => expression?.expression ?? [])
    .filter(({ text }) => text === 'ManyToOne' || text === 'OneToOne')
  return compiler
    .symbolsAt(names)
    .some((symbol) => symbol && compiler.declarationsOf(symbol)[0]?.path.includes('/@mikro-orm/'))
}
