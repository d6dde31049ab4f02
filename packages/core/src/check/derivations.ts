import { type Problem, problem } from '../diagnostics/problem.ts'
import { suggestion } from '../diagnostics/suggest.ts'
import { conditionOf, type Derivation, derivationsOf } from '../model/derivations.ts'
import { type Field, membersOf, type Struct, type Type } from '../model/model.ts'
import { placeOfTag } from '../model/tags.ts'
import type { DerivedRole } from './plan.ts'
import { placeOfRole } from './rules.ts'

const quote = JSON.stringify

/** The roles that every one of these types derives. Nothing tells which of them a value is, so each must grant. */
export function derivedRolesOf(structs: readonly Struct[]): DerivedRole[] {
  const lines = structs.map(derivationsOf)
  if (lines[0]!.length === 0) return []
  return [...new Set(lines[0]!.map(({ role }) => role))].flatMap((role) => {
    const own = lines.map((all) => all.filter((line) => line.role === role))
    if (own.some((all) => all.length === 0 || all.some(({ lost }) => lost))) return []
    const groups = new Map(
      own.flatMap(byComment).map((group) => [group.map(conditionOf).join(), group]),
    )
    return [{ role, groups: [...groups.values()] }]
  })
}

function byComment(lines: Derivation[]): Derivation[][] {
  const groups = new Set(lines.map(({ tag }) => tag.group))
  return [...groups].map((group) => lines.filter(({ tag }) => tag.group === group))
}

/** When a role holds, for people to read. */
export function describeDerived({ groups }: DerivedRole): string {
  const texts = groups.map((group) => group.map(conditionOf).join(' or '))
  return texts
    .map((text, at) => (groups.length > 1 && groups[at]!.length > 1 ? `(${text})` : text))
    .join(' and ')
}

/** The `@derive` lines of a type whose paths it lacks. */
export function pathProblems(struct: Struct): Problem[] {
  // A base that isn't understood may have the field, and is an error of its own.
  if (struct.gaps.length > 0) return []
  return derivationsOf(struct).flatMap((line) => {
    const reason = !line.lost && faultOfPath(line, struct)
    return reason
      ? [problem('unknown-path', placeOfTag(line.tag), line.path.join('.'), reason)]
      : []
  })
}

function faultOfPath({ path, list, tag }: Derivation, struct: Struct): string | undefined {
  let types: Type[] = [struct]
  for (const [at, step] of path.entries()) {
    if (types.some(isUnknown)) return undefined
    const holders = types.filter((type) => type.kind === 'struct')
    const fields = holders.flatMap((holder) => fieldAt(holder, step) ?? [])
    if (fields.length === 0) {
      const owner = at === 0 ? struct.name : quote(path.slice(0, at).join('.'))
      if (holders.length === 0) return `${owner} is no object with fields.`
      const names = holders.flatMap((holder) => holder.fields.filter(isReadable))
      return `${owner} has no field ${quote(step)}.${suggestion(
        step,
        names.map(({ name }) => name),
      )}`
    }
    // A field that a schema or a query leaves out has the type of its column, and not of its data.
    if (fields.every(({ visibility, typeText }) => visibility === 'omitted' && typeText === ''))
      return undefined
    types = fields.flatMap(({ type }) => membersOf(type.get()))
  }
  // In a filter or an input that is generated from a schema, the field may hold operators, or be ruled out.
  const isGenerated =
    tag.file.path.endsWith('.prisma') &&
    types.every(({ kind }) => kind === 'struct' || kind === 'undefined')
  if (isGenerated) return undefined
  if (list !== 'value')
    return types.some(mayBeId) ? undefined : 'it is neither a primitive nor an id.'
  if (types.some(isUnknown)) return undefined
  return types.flatMap(itemTypesOf).some(mayBeId)
    ? undefined
    : 'after "in" it must be a list of primitives or ids.'
}

/** It counts whether it comes out or not: the path is read from the value, and not from a view. */
function isReadable({ form, visibility }: Field): boolean {
  return (form === 'property' || form === 'getter') && visibility !== 'hash'
}

function fieldAt({ fields }: Struct, name: string): Field | undefined {
  const named = fields.find((field) => field.name === name && field.form !== 'index')
  if (named) return isReadable(named) ? named : undefined
  return fields.find(({ form }) => form === 'index')
}

/** Nothing says what it holds. Where that matters to a call, the field's type is the error. */
function isUnknown({ kind }: Type): boolean {
  return kind === 'free' || kind === 'invalid'
}

function mayBeId(type: Type): boolean {
  if (type.kind === 'struct') return type.fields.some(({ name }) => name === 'toString')
  return type.kind === 'opaque'
    ? type.check !== 'date'
    : type.kind === 'primitive' || isUnknown(type)
}

function itemTypesOf(type: Type): Type[] {
  const refs =
    type.kind === 'tuple'
      ? [...type.elements.map((element) => element.type), ...(type.rest ? [type.rest] : [])]
      : type.kind === 'array' || type.kind === 'set'
        ? [type.element]
        : []
  return refs.flatMap((ref) => membersOf(ref.get()))
}

/** Every role that any of these types derives. */
export function rolesDerivedIn(structs: readonly Struct[]): string[] {
  return [...new Set(structs.flatMap(derivationsOf).map(({ role }) => role))]
}

/**
 * Warns of each type that names a role which only other types derive. Nobody holds it there in a
 * call that reaches those, and anybody can claim it in one that doesn't. A tag that some type
 * inherits along with a `@derive` is left alone, and so are the roles of `derive` options.
 */
export function underivedRoles(
  structs: readonly Struct[],
  byOptions: Iterable<string> = [],
): Problem[] {
  const derivers = new Map<string, string>()
  for (const struct of structs.toReversed())
    for (const role of rolesDerivedIn([struct])) derivers.set(role, struct.name)
  for (const role of byOptions) derivers.delete(role)
  const mentions = structs.flatMap((struct) => {
    const own = rolesDerivedIn([struct])
    return struct.fields
      .flatMap(({ rules, visibility }) => (visibility === 'omitted' ? [] : rules))
      .flatMap((rule) =>
        rule.kind === 'pex' ? rule.grants.map((grant) => ({ rule, ...grant })) : [],
      )
      .filter(({ role, letters }) => derivers.has(role) && letters !== '')
      .map(({ rule, role }) => {
        const key = `${role} ${rule.tag.file.path} ${rule.tag.start}`
        return { struct, rule, role, key, isDerived: own.includes(role) }
      })
  })
  const settled = new Set(mentions.filter(({ isDerived }) => isDerived).map(({ key }) => key))
  const warned = new Map<Struct, string[]>()
  return mentions.flatMap(({ struct, rule, role, key }) => {
    const isRepeat = settled.has(key) || warned.get(struct)?.includes(role)
    settled.add(key)
    if (isRepeat) return []
    warned.set(struct, [...(warned.get(struct) ?? []), role])
    return [
      problem('underived-role', placeOfRole(rule, role), struct.name, role, derivers.get(role)!),
    ]
  })
}
