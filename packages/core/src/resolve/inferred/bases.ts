import { emptyStruct, type Field, hasRules, invalid, type Struct } from '../../model/model.ts'
import { pascalCase } from '../../names.ts'
import { modelsBehind } from '../prisma/client.ts'
import type { Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import { nameOf } from './members.ts'

/** What a literal stands in, as far as that gives it a name, roles and the tags of a type. */
export interface Owner {
  name: string
  roles?: string[]
  /** The alias or constant whose tags are this literal's. */
  tagged?: Syntax
}

const DECLARES = ['VariableDeclaration', 'TypeAliasDeclaration', 'FunctionDeclaration']
/** Calls whose arguments are alternatives or neighbours, and not parts of one object. */
const APART = /union|variant|tuple|^(?:or|all|allSettled|batch|oneOf|anyOf|record|map)$/i
/** Keys of JSON Schema that are no level of the data. */
const SCHEMA_KEYS = /^(?:properties|items|allOf|anyOf|oneOf)$/

export function ownerOf(literal: Syntax, inference: Inference): Owner {
  const { tree, files, resolver } = inference
  const [model] = files.kindAt(literal) === 'prisma' ? modelsOf(literal, inference) : []
  if (model?.name) return { name: model.name }
  let suffix = ''
  for (const outer of tree.above(literal)) {
    if (tree.holderOf(outer) && !isSchemaKey(outer, inference))
      suffix = pascalCase(outer.name ? (nameOf(outer, tree) ?? '') : 'Entry') + suffix
    const holder = tree.isDeclaration(outer)
    if (!holder && !(tree.is(outer, ...DECLARES) && outer.name?.text)) continue
    const own = outer.name?.text ?? 'default'
    const roles = holder
      ? inference.holders.of(outer)?.roles
      : resolver.tags.sort(files.tagsOf(outer), files.fileOf(outer), {
          name: own,
          kind: 'type',
          published: false,
        }).roles
    return { name: own + suffix, roles, tagged: holder || suffix ? undefined : outer }
  }
  return { name: suffix || 'Object' }
}

function isSchemaKey(member: Syntax, { tree }: Inference): boolean {
  return (
    tree.is(member, 'PropertyAssignment') &&
    SCHEMA_KEYS.test(member.name!.text ?? '') &&
    tree
      .membersOf(member.parent)
      .every(
        ({ name }, _, all) =>
          all.length === 1 || name === member.name || all.some((one) => one.name?.text === 'type'),
      )
  )
}

/** The object types that a literal spreads into itself. */
export function spreadsIn(literal: Syntax, inference: Inference): Map<Syntax, Struct[]> {
  const { tree, files, reacher } = inference
  const spreads = tree.membersOf(literal).filter((member) => tree.is(member, 'SpreadAssignment'))
  return new Map(
    spreads.map((spread) => {
      const type = tree.compiler.typeAt(spread.expression!)
      const structs = inference.structsOf(type, reacher.of(spread), files.placeOf(spread))
      return [spread, structs.map((struct) => ({ ...struct, declarations: [] }))]
    }),
  )
}

/**
 * The types whose fields a literal may declare again, as in `User.extend({ salary })`. They lend
 * their rules by name, and none of their fields.
 */
export function lendersTo(literal: Syntax, inference: Inference): Struct[] {
  const { files } = inference
  const kind = files.kindAt(literal)
  if (kind === 'library') return []
  return (kind === 'prisma' ? modelsOf(literal, inference) : composedWith(literal, inference)).map(
    (struct) => ({
      ...struct,
      fields: struct.fields
        .filter(({ form }) => form !== 'index')
        .map((field): Field => ({ ...field, visibility: 'omitted' })),
      declarations: [],
    }),
  )
}

function modelsOf(literal: Syntax, { tree, files, prisma }: Inference): Struct[] {
  const models = prisma.of(tree.compiler.pathOf(literal))
  if (!models) {
    const reason = 'the generated Prisma client does not hold its schema'
    return [
      { ...emptyStruct(''), gaps: [invalid('unresolved-type', files.placeOf(literal), reason)] },
    ]
  }
  const name =
    tree.closest(literal, 'TypeAliasDeclaration', 'InterfaceDeclaration')?.name?.text ?? ''
  return modelsBehind(name, models.keys()).map((model) => models.get(model)!)
}

/** What the calls around a literal were given before it. */
function composedWith(literal: Syntax, inference: Inference): Struct[] {
  const { tree } = inference
  const structs: Struct[] = []
  let inner = literal
  let inFunction = false
  const lend = (nodes: Syntax[]): void => {
    // A callback builds something new, to which a rule for the whole of its input doesn't extend.
    for (const struct of nodes.flatMap((node) => inference.holdersBehind(node)))
      if (!inFunction) structs.push(struct)
      else if (hasRules(struct))
        structs.push({ ...emptyStruct(struct.name), fields: struct.fields })
  }
  for (const outer of tree.above(literal)) {
    if (tree.is(outer, 'PropertyAssignment'))
      return [...structs, ...nestedLenders(outer, inference)]
    const isCall = tree.is(outer, 'CallExpression')
    if (
      tree.is(outer, ...DECLARES) ||
      tree.isHolder(outer) ||
      (isCall && outer.expression === inner && !tree.is(inner, 'CallExpression'))
    )
      break
    inFunction ||= tree.isFunction(outer)
    if (isCall && (inFunction || !APART.test(tree.calleeOf(outer)))) {
      const given = [...outer.arguments!].flatMap((one) => [
        ...(tree.is(one, 'ArrayLiteralExpression')
          ? (one as Syntax & { elements: Syntax[] }).elements
          : [one]),
      ])
      const receiver = outer.expression!.expression
      lend([
        ...(receiver && receiver.end < literal.end ? [receiver] : []),
        ...given.filter(({ end }) => end < literal.end),
      ])
    }
    inner = outer
  }
  return structs
}

/** A field that is declared again with a new literal keeps the rules inside its earlier one. */
function nestedLenders(member: Syntax, inference: Inference): Struct[] {
  const name = nameOf(member, inference.tree)
  return composedWith(member.parent, inference)
    .flatMap(({ fields }) => fields.filter((field) => field.name === name))
    .flatMap((field) => inference.origins.of(field)?.node ?? [])
    .flatMap((node) => inference.holdersBehind(node))
}
