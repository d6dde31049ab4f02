import { placeIn } from '../../diagnostics/problem.ts'
import { capitalize } from '../../names.ts'
import type { Member } from '../../read/outline.ts'
import { type Field, invalid, type Ref, ruleIn, type Struct, textAt } from '../../model/model.ts'
import { isNumericKey } from './operators.ts'
import { LazyRef } from '../../model/refs.ts'
import type { Frame, Resolver } from './resolver.ts'
import { initializerType } from './value-types.ts'

/** The fields that a list of members declares. What is wrong with them is noted on `struct`. */
export function ownFields(
  members: Member[],
  frame: Frame,
  struct: Struct,
  resolver: Resolver,
): Field[] {
  const fields: Field[] = []
  const indexes = members.filter((member) => member.form === 'index' && !member.static)
  for (const written of members) {
    const member = withSetterTags(written, members)
    if (!member) continue
    const place = placeIn(frame.file, member)
    const isMethod =
      member.form === 'method' ||
      member.form === 'setter' ||
      (member.initializer ?? member.type)?.kind === 'function'
    const tags = resolver.tags.sort(member.tags, frame.file, {
      name: member.name,
      kind: isMethod ? 'method' : 'field',
      published: frame.published && member.visibility === 'public' && !member.static,
    })
    if (tags.problems.length > 0) struct.problems = [...struct.problems, ...tags.problems]
    if (member.static || (isMethod && member.name === 'constructor')) continue

    const name = member.computed
      ? resolver.constants.value({ ...frame, node: member.computed })
      : member.name
    if (typeof name !== 'string' && typeof name !== 'number') {
      // It can't come out by name. But a rule on it would be ignored, or an index signature could match it.
      if (tags.rules.length > 0 || (indexes.length > 0 && !member.name.startsWith('[Symbol.'))) {
        struct.gaps = [
          ...struct.gaps,
          invalid('unsupported-type', place, `the name ${member.name} is not constant`),
        ]
      }
      continue
    }
    const numeric = member.key && isNumericKey(resolver.ref(member.key, frame).get())
    if (member.form === 'index' && (numeric === undefined || indexes.length > 1)) {
      const reason = 'only one index signature, for all strings or all numbers, is understood'
      struct.gaps = [...struct.gaps, invalid('unsupported-type', place, reason)]
    }
    for (const { kind } of tags.rules)
      if (!struct.uses[kind]) struct.uses = { ...struct.uses, [kind]: true }
    fields.push({
      name: String(name),
      place,
      form: isMethod ? 'method' : (member.form as Field['form']),
      visibility: member.visibility,
      optional: member.optional,
      readonly: member.readonly || (member.form === 'getter' && !setterOf(member, members)),
      own: true,
      type: new LazyRef(() => typeOf(member, frameInside(member, String(name), frame), resolver)),
      typeText: member.type ? textAt(placeIn(frame.file, member.type)) : '',
      numeric,
      signature: member.signature,
      tags: tags.byName,
      rules: tags.rules.map((rule) => ruleIn(frame.holder, frame.roles, rule)),
    })
  }
  return fields
}

function frameInside({ form }: Member, name: string, outer: Frame): Frame {
  const { file, scope, bound, roles, published } = outer
  const holder = outer.holder + (form === 'index' ? 'Entry' : capitalize(name))
  return { file, scope, bound, holder, roles, published }
}

function setterOf({ name, static: isStatic }: Member, members: Member[]): Member | undefined {
  return members.find(
    (other) => other.form === 'setter' && other.name === name && other.static === isStatic,
  )
}

/** A getter and its setter are one field, which takes the tags of both. */
function withSetterTags(member: Member, members: Member[]): Member | undefined {
  if (member.form === 'getter')
    return { ...member, tags: [...member.tags, ...(setterOf(member, members)?.tags ?? [])] }
  if (member.form !== 'setter') return member
  const paired = members.some(
    (other) => other.form === 'getter' && setterOf(other, members) === member,
  )
  return paired ? undefined : member
}

function typeOf(member: Member, frame: Frame, resolver: Resolver): Ref {
  if (member.type) return resolver.ref(member.type, frame)
  const place = placeIn(frame.file, member)
  return resolver.refs.make(
    `member ${resolver.refs.idOf(member)}`,
    [...frame.bound.values()],
    place,
    () => initializerType(member, frame, resolver),
  )
}
