import { HOSTILE } from '../generate/names.ts'
import { flatten } from '../reference/members.ts'
import type { Schema } from '../reference/schema.ts'

/** What a schema has as a whole. The printer and the reference note the finer features. */
export function featuresOf({ declarations, roles, options, optionsIn }: Schema): string[] {
  const fields = declarations.flatMap((declaration) => declaration.fields)
  const rules = new Set(fields.map(({ rule }) => rule?.value))
  const features = Object.keys(options).map((option) => `${option} in the ${optionsIn}`)
  if (roles.length > 32) features.push('more than 32 roles')
  if (rules.size > 33) features.push('more than 32 rules')
  if (roles.some((role) => HOSTILE.includes(role))) features.push('hostile role')
  for (const text of HOSTILE) {
    if (fields.some(({ name }) => name === text)) features.push(`field ${text}`)
    if (fields.some(({ json }) => json === text)) features.push(`wire name ${text}`)
  }
  for (const declaration of declarations) {
    const inherited = declaration.base ? flatten(declaration.base).slots : []
    for (const { name, rule, type } of declaration.fields) {
      const old = inherited.find((slot) => slot.name === name)
      if (old) features.push(rule ? 'declared again with a rule' : 'declared again without a rule')
      if ('of' in type && type.of.kind === 'named' && type.of.declaration === declaration) {
        features.push('recursion')
      }
    }
  }
  return features
}
