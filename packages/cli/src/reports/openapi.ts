import type { Action, Plan } from '@fieldtags/core/check/plan'
import { type Schema, SchemaWriter } from './schema.ts'

export const TARGETS = ['openapi-3.0', 'openapi-3.1'] as const
export type Target = (typeof TARGETS)[number]

/** One schema to write. Without a role it is that of a caller who has none. */
export interface View {
  type: string
  plan: Plan
  role: string | undefined
  action: Action | 'write'
}

/** The `components.schemas` of an OpenAPI document, with every schema that a `$ref` in it names. */
export function componentsOf(views: readonly View[], target: Target): Record<string, Schema> {
  const taken = new Set<string>()
  const reserve = (...parts: (string | undefined)[]): string => {
    const stem = parts
      .filter((part) => part !== undefined)
      .map(keyText)
      .join('.')
    let name = stem
    for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`
    taken.add(name)
    return name
  }
  // Views first, so that no nested type takes a name that users work out for themselves.
  const names = views.map(({ type, role, action }) => reserve(type, role, action))
  const entries = views.flatMap(({ plan, role, action }, position): [string, Schema][] => {
    const name = names[position]!
    const writer = new SchemaWriter(plan, role === undefined ? [] : [role], action, true)
    const root = writer.shape(plan.root, { isRoot: true })
    const shared = writer.link(
      (noun, uses) => (uses.includes(root) ? name : reserve(name, noun)),
      (key) => `#/components/schemas/${key}`,
    )
    return shared.some(([key]) => key === name) ? shared : [[name, root], ...shared]
  })
  return Object.fromEntries(
    entries.map(([name, schema]) => [name, target === 'openapi-3.0' ? asOlder(schema) : schema]),
  )
}

/** OpenAPI allows only these characters in the name of a component. */
function keyText(text: string): string {
  return text.replace(/[^\w.-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}`)
}

/** OpenAPI 3.0 has `nullable` for the type `null`, and no tuples. */
function asOlder(schema: Schema): Schema {
  if (schema.type === 'null') return { type: 'object', nullable: true, enum: [null] }
  if (schema.anyOf) return olderUnion(schema.anyOf as Schema[])
  if (schema.type === 'array') return olderList(schema)
  if (schema.type !== 'object') return schema
  const { properties, additionalProperties: others } = schema as Record<string, Schema | undefined>
  const fields = Object.entries(properties ?? {}).map(([key, one]) => [key, asOlder(one as Schema)])
  return {
    ...schema,
    ...(properties && { properties: Object.fromEntries(fields) }),
    ...(others && { additionalProperties: asOlder(others) }),
  }
}

function olderUnion(options: Schema[]): Schema {
  const [only, ...others] = options.filter(({ type }) => type !== 'null')
  // `nullable` counts only beside a `type`.
  if (others.length > 0 || options.length === 1 || !only?.type)
    return { anyOf: options.map(asOlder) }
  const values = only.enum as unknown[] | undefined
  return { ...asOlder(only), nullable: true, ...(values && { enum: [...values, null] }) }
}

function olderList({ prefixItems, items, ...rest }: Schema): Schema {
  const elements = (prefixItems ?? []) as Schema[]
  const all = [...elements, ...(items ? [items as Schema] : [])].map(asOlder)
  const distinct = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()]
  return {
    ...rest,
    ...(!items && { maxItems: elements.length }),
    items: distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {}),
  }
}
