import {
  type Field,
  membersOf,
  type Primitive,
  type PrimitiveName,
  type Struct,
} from '../model/model.ts'
import { key, objectLiteral } from './code.ts'

const ZEROS: Record<PrimitiveName, string> = {
  string: '""',
  number: '0',
  boolean: 'false',
  bigint: '0n',
}

/** Past this many fields, the zero value of a nested object is `null`: it is written out in place. */
const MOST_FIELDS = 200

export function zeroOfPrimitives(primitives: readonly Primitive[]): string {
  const names = new Set(primitives.map(({ name }) => name))
  return names.size === 1 ? ZEROS[[...names][0]!] : 'null'
}

/** A field's zero value as an expression. With `present`, as if it couldn't be null or absent. */
export function zeroOfField(
  field: Field,
  present = false,
  walk = { within: [] as Struct[], count: 0 },
): string {
  const all = membersOf(field.type.get())
  const types = all.filter(({ kind }) => kind !== 'null' && kind !== 'undefined')
  if (field.optional) return 'undefined'
  if (!present && types.length < all.length)
    return all.some(({ kind }) => kind === 'null') ? 'null' : 'undefined'
  if (types.every((type) => type.kind === 'primitive')) return zeroOfPrimitives(types)
  const type = types.length === 1 ? types[0]! : undefined
  if (type?.kind === 'array' || type?.kind === 'tuple') return '[]'
  if (type?.kind === 'map' || type?.kind === 'set')
    return `new globalThis.${type.kind === 'map' ? 'Map' : 'Set'}()`
  if (
    type?.kind !== 'struct' ||
    walk.within.includes(type) ||
    (walk.count += type.fields.length) > MOST_FIELDS
  )
    return 'null'
  walk.within.push(type)
  const entries = type.fields
    .filter(
      ({ visibility, form, optional }) =>
        visibility === 'public' && form === 'property' && !optional,
    )
    .map((inner) => `${key(inner.name)}: ${zeroOfField(inner, false, walk)}`)
  walk.within.pop()
  return objectLiteral(entries)
}
