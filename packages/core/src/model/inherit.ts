import { joinTags } from './derivations.ts'
import { hasOwnRule } from './exposure.ts'
import type { Field, Struct } from './model.ts'

/** Takes over what a base, or a member of an intersection, says about the type as a whole. */
export function inheritFrom(base: Struct, struct: Struct): void {
  struct.uses = {
    pex: struct.uses.pex || base.uses.pex,
    access: struct.uses.access || base.uses.access,
  }
  struct.typeRules = [...new Set([...struct.typeRules, ...base.typeRules])]
  struct.tags = joinTags([struct.tags, base.tags])
  struct.roles ??= base.roles
  struct.problems = [...new Set([...struct.problems, ...base.problems])]
  struct.gaps = [...new Set([...struct.gaps, ...base.gaps])]
  if (base.declarations.length > 0)
    struct.ancestors = [...new Set([...struct.ancestors, base, ...base.ancestors])]
}

/** Gives the type's rule to each untagged field. One that a base's rule covers already needs both. */
export function applyTypeRules(struct: Struct): Struct {
  if (struct.typeRules.length === 0) return struct
  const fields = struct.fields.map((field) =>
    hasOwnRule(field)
      ? field
      : { ...field, rules: [...new Set([...field.rules, ...struct.typeRules])] },
  )
  return { ...struct, fields }
}

/** A field that is declared again takes its new tags and keeps the others. */
export function redeclare(inherited: Field, field: Field): Field {
  const tags = new Map(inherited.tags)
  if (field.rules.length > 0) for (const name of ['pex', 'access']) tags.delete(name)
  // What was said of another type must not let this one pass unfiltered.
  if (field.typeText !== inherited.typeText) tags.delete('opaque')
  for (const [name, list] of field.tags) tags.set(name, list)
  // An augmentation that repeats a public field doesn't add it.
  const repeats = field.visibility === 'augmented' && inherited.visibility === 'public'
  return {
    ...field,
    visibility: repeats ? 'public' : field.visibility,
    tags,
    rules: field.rules.length > 0 ? field.rules : inherited.rules,
    untraced: field.untraced ?? inherited.untraced,
  }
}

/** One field from two bases, or from two merged declarations. The rules of both must allow. */
export function combine(first: Field, second: Field): Field {
  const yields =
    first.visibility === 'omitted' ||
    first.visibility === 'foreign' ||
    (first.visibility === 'augmented' && second.visibility === 'public')
  const kept = yields ? second : first
  const tags = new Map([...second.tags, ...first.tags])
  if (!first.tags.has('opaque') || !second.tags.has('opaque')) tags.delete('opaque')
  return {
    ...kept,
    tags,
    rules: [...new Set([...first.rules, ...second.rules])],
    untraced: first.untraced ?? second.untraced,
  }
}
