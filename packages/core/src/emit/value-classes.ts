import { isClass, type Opaque, type Struct } from '../model/model.ts'

/**
 * The declaration of a value class that `extract` gives as what its `toJSON` returns. Only one with
 * a text of its own can be told from an entity at run time, and passes as it is.
 */
export function classSentAsPrimitive({ check, holds }: Opaque): Struct | undefined {
  const struct = check === 'value' ? holds.at(-1)?.get() : undefined
  if (
    struct?.kind !== 'struct' ||
    !isClass(struct) ||
    !struct.fields.some(({ name }) => name === 'toJSON')
  )
    return undefined
  const hasText = struct.fields.some(({ name }) => name === 'toString')
  return hasText && !/\b(?:number|boolean)\b/.test(writtenJsonType(struct)) ? undefined : struct
}

/** The primitive types that such a class's `toJSON` may give. */
export function jsonTypesOf(struct: Struct): string[] {
  const written = writtenJsonType(struct)
  const named = written.match(/\b(?:string|number|boolean|null|undefined)\b/g)
  if (!named || written.includes('`')) return ['string', 'number', 'boolean', 'null']
  return named.map((name) => (name === 'undefined' ? 'null' : name))
}

function writtenJsonType({ fields }: Struct): string {
  return fields.find(({ name }) => name === 'toJSON')?.signature?.returns ?? ''
}
