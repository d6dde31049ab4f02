import { isUntraced } from '../../model/exposure.ts'
import { type Field, hasRules, type Rule, type Struct, textAt } from '../../model/model.ts'
import type { Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import type { Reach } from './reach.ts'

/** A field, and the struct that it was found in. */
export interface Match {
  field: Field
  struct: Struct
  /** How the code names the row that it was read from, where one type can stand for several. */
  row?: string
}

/** Calls whose arguments say which rows are meant, and don't go into the value. */
const ONLY_SELECTS = /^(?:references|where|having|orderBy|groupBy|on|filter|find|sort|\w+Join)$/

/** What a field asks of a caller, with its type's default if it has no rule. */
export function rulesOf({ field, struct }: Match): Rule[] {
  const open = field.rules.length === 0 && hasRules(struct)
  return open ? [{ kind: 'untagged', ...struct.uses }] : field.rules
}

export function fieldsNamed(name: string, structs: readonly Struct[]): Match[] {
  return structs.flatMap((struct) =>
    struct.fields.filter((field) => field.name === name).map((field) => ({ field, struct })),
  )
}

/** A field that is written as other fields, like `{ code: users.pin }`, takes their rules. */
export function withMentioned(
  field: Field,
  member: Syntax,
  struct: Struct,
  inference: Inference,
): { field: Field; matches: Match[] } {
  const { tree, files, reacher } = inference
  if (field.form === 'method' || files.kindAt(member) !== 'own') return { field, matches: [] }
  const matches = tree.is(member.parent, 'ObjectLiteralExpression')
    ? readBy(member, inference)
    : namesFields(member, inference) && !reacher.isOpen(member)
      ? indexedBy(member, reacher.of(member), inference)
      : []
  if (matches.length > 0) inference.origins.noteCopy(member)
  const written = new Set(files.tagsOf(member).map(({ start }) => start))
  const ruled = field.rules.some((rule) => 'tag' in rule && written.has(rule.tag.start))
  return { field: ruled ? field : taking(field, matches, struct), matches }
}

/** Adds the rules of the matches to a field, and to `struct` that it has such rules. */
export function taking(field: Field, matches: Match[], struct: Struct): Field {
  const tagged = matches.filter((match) => hasRules(match.struct) || match.field.rules.length > 0)
  const untraced =
    field.untraced ?? matches.find((match) => isUntraced(match.field))?.field.untraced
  // Another field's rule must not pass for the tag of its own that would mend this.
  if (untraced) return { ...field, untraced, rules: [] }
  for (const {
    field: { rules },
    struct: { uses, roles, problems },
  } of tagged) {
    struct.uses = {
      pex: struct.uses.pex || uses.pex || rules.some(({ kind }) => kind === 'pex'),
      access: struct.uses.access || uses.access || rules.some(({ kind }) => kind === 'access'),
    }
    struct.roles ??= roles
    struct.problems = [...new Set([...struct.problems, ...problems])]
  }
  if (tagged.length === 0) return field
  // A field that is never sent isn't sent under another name either.
  const silent = matches
    .flatMap((match) => match.field.tags.get('json') ?? [])
    .find(({ value }) => value === '-')
  const tags =
    silent && !field.tags.has('json') ? new Map([...field.tags, ['json', [silent]]]) : field.tags
  return {
    ...field,
    tags,
    rules: [...new Set([...field.rules, ...tagged.flatMap(rulesOf)])],
  }
}

/** The fields that the value of a literal's property reads, also through local constants. */
function readBy(member: Syntax, inference: Inference): Match[] {
  const { tree, files } = inference
  const { compiler } = tree
  const matches: Match[] = []
  const values = new Set([member.initializer ?? member.body ?? member.name!])
  const isCallee = (node: Syntax): boolean =>
    tree.is(node.parent, 'CallExpression') && node.parent.expression === node
  const ends = (node: Syntax): boolean =>
    tree.isHolder(node) ||
    (tree.is(node.parent, 'CallExpression') &&
      !isCallee(node) &&
      ONLY_SELECTS.test(tree.calleeOf(node.parent)))
  const isValue = (node: Syntax): boolean =>
    !isCallee(node) &&
    !(tree.is(node.parent, 'PropertyAccessExpression') && node.parent.name === node)
  for (const value of values) {
    const nodes = tree.within(value, (node) => !ends(node)).filter((node) => !ends(node))
    for (const node of nodes.filter(
      (one) => tree.accessedBy(one) !== undefined && one.expression && isValue(one),
    ))
      matches.push(...accessed(node.expression!, tree.accessedBy(node)!, node.name, inference))
    const names = nodes.filter((node) => tree.is(node, 'Identifier') && isValue(node))
    for (const symbol of compiler.symbolsAt(names)) {
      const [declared] = symbol ? compiler.declarationsOf(symbol) : []
      const node = declared && files.kindOf(declared.path) === 'own' ? declared.node() : undefined
      if (tree.is(node, 'VariableDeclaration') && node!.initializer) values.add(node!.initializer)
      if (tree.is(node, 'BindingElement') && !node!.dotDotDotToken)
        matches.push(...accessed(node!.parent, tree.accessedBy(node!) ?? '', undefined, inference))
    }
  }
  return matches
}

/** The fields behind `owner.name`. An owner that is a pattern has the type that it takes apart. */
function accessed(
  owner: Syntax,
  name: string,
  at: Syntax | undefined,
  inference: Inference,
): Match[] {
  const { tree, files, reacher } = inference
  const { compiler } = tree
  const [symbol] = at ? compiler.symbolsAt([at]) : []
  const declared = symbol ? compiler.rootsOf(symbol).flatMap(compiler.declarationsOf) : []
  if (declared.length > 0 && declared.every(({ path }) => files.kindOf(path) === 'library'))
    return []
  if (declared.length > 0 && !declared.some(({ node }) => tree.holderOf(node()))) return []
  const reach = reacher.of(tree.is(owner, 'ObjectBindingPattern') ? owner.parent : owner)
  const place = files.placeOf(owner)
  const structs = inference.structsOf(compiler.typeAt(owner), reach, place)
  return fieldsNamed(name, structs).map((match) => ({ ...match, row: textAt(place) }))
}

/** A quick test that a member must pass to have anything for `indexedBy`. */
export function namesFields(member: Syntax, { tree, files }: Inference): boolean {
  if (!member.type || files.kindAt(member) !== 'own') return false
  const nodes = tree.within(member.type, (node) => !tree.isHolder(node))
  return (
    nodes.some((node) => tree.is(node, 'IndexedAccessType')) ||
    !!tree.closest(member, 'ConditionalType')
  )
}

/**
 * The fields that the type of a member names, as in `Row['pin']` or `T extends { pin: infer P }`.
 * Of a written type, `Employee['income']` is a plain number, here as on the fast way.
 */
export function indexedBy(member: Syntax, reach: Reach, inference: Inference): Match[] {
  const { tree, files, reacher } = inference
  const { compiler } = tree
  const nodes = tree.within(member.type!, (node) => !tree.isHolder(node))
  const anywhere = (name: string): Match[] => fieldsNamed(name, inference.everythingIn(reach))
  const indexed = nodes
    .filter((node) => tree.is(node, 'IndexedAccessType') && tree.accessedBy(node) !== undefined)
    .flatMap((node) => {
      const [owner, name] = [node.objectType!, tree.accessedBy(node)!]
      if (reacher.isOpen(owner)) return anywhere(name)
      return fieldsNamed(
        name,
        inference.structsOf(compiler.typeAt(owner), reacher.of(owner), files.placeOf(owner)),
      )
    })
    .filter(({ field }) => {
      const node = inference.origins.of(field)?.node
      return (
        !node || tree.is(node.parent, 'ObjectLiteralExpression') || files.kindAt(node) === 'prisma'
      )
    })
  if (!tree.closest(member, 'ConditionalType')) return indexed
  const inferred = compiler
    .symbolsAt(nodes.filter((node) => tree.is(node, 'Identifier')))
    .flatMap((symbol) => (symbol ? compiler.declarationsOf(symbol) : []))
    .filter(({ path }) => files.kindOf(path) === 'own')
    .map(({ node }) => node().parent)
    .filter((node) => tree.is(node, 'InferType'))
    .flatMap((node) => tree.closest(node, 'PropertySignature')?.name?.text ?? [])
  return [...indexed, ...inferred.flatMap(anywhere)]
}

export function indexesIn(structs: Struct[]): Match[] {
  return structs.flatMap((struct) =>
    struct.fields.filter(({ form }) => form === 'index').map((field) => ({ field, struct })),
  )
}

export function isRuled({ field }: Match): boolean {
  return field.rules.length > 0
}
