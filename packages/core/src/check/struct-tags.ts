import { type Problem, problem } from '../diagnostics/problem.ts'
import { pascalCase } from '../names.ts'
import { isPublic } from '../model/exposure.ts'
import type { Field, Struct } from '../model/model.ts'
import { hasProse, placeOfTag } from '../model/tags.ts'
import type { Settings } from '../settings.ts'
import { wireClashes, wireOf } from './wire.ts'

/** The names that one field has under each tag. */
export interface FieldNames {
  field: Field
  names: Map<string, string>
}

export function namesByTag(
  struct: Struct,
  tags: readonly string[],
  naming: Settings['naming'],
  problems: Problem[],
): FieldNames[] {
  const fields = struct.fields.filter(
    ({ visibility, form, tags: own }) =>
      isPublic(visibility) &&
      (form === 'property' || (form === 'getter' && tags.some((tag) => own.has(tag)))),
  )
  if (tags.includes('json'))
    problems.push(...wireClashes(fields.map((field) => ({ ...field, ...wireOf(field, naming) }))))
  return fields.flatMap((field) => {
    const names = new Map<string, string>()
    for (const tag of tags) {
      const name = tag === 'json' ? wireOf(field, naming).wire : nameUnder(tag, field, problems)
      if (name !== undefined) names.set(tag, name)
    }
    return names.size > 0 ? [{ field, names }] : []
  })
}

function nameUnder(name: string, field: Field, problems: Problem[]): string | undefined {
  const [tag, second] = field.tags.get(name) ?? []
  if (second) problems.push(problem('duplicate-tag', placeOfTag(second), name, field.name))
  if (tag && hasProse(tag))
    problems.push(problem('malformed-tag', placeOfTag(tag), name, 'has words after its value'))
  if (tag?.value === '-') return undefined
  return tag?.value.split(',')[0]!.trim() || field.name
}

/** The same names as constants: `CarMakeJson`. */
export function flatNames(
  types: { name: string; fields: FieldNames[] }[],
  problems: Problem[],
): Map<string, string> {
  const constants = new Map<string, string>()
  for (const { name: type, fields } of types) {
    for (const { field, names } of fields) {
      for (const [tag, value] of names) {
        const name = [type, field.name, tag].map(pascalCase).join('')
        if (constants.has(name)) problems.push(problem('constant-clash', field.place, name))
        constants.set(name, value)
      }
    }
  }
  return constants
}
