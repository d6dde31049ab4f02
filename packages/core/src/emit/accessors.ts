import type { Accessor, AccessorPlan } from '../check/accessors.ts'
import { camelToSnake, isVariableName } from '../names.ts'
import { type Field, membersOf, type Struct } from '../model/model.ts'
import { block, join, key, type Lines, member, objectLiteral, quote } from './code.ts'
import { zeroOfField } from './zero.ts'

/** One generated function or method, in parts, so that a written file can add types to it. */
export interface AccessorCode {
  name: string
  role: 'getter' | 'setter' | 'toJSON' | 'bytes'
  field?: Field
  parameters: string[]
  body: Lines
}

/** The test for `omitzero` is written out in place, so an object nested deeper than this counts as set. */
const ZERO_DEPTH = 4

function access(owner: string, { name, visibility }: Pick<Field, 'name' | 'visibility'>): string {
  if (visibility === 'hash') return `${owner}.${name}`
  // Outside the class, brackets are how TypeScript lets code reach a private field.
  return visibility === 'public' || owner === 'this'
    ? owner + member(name)
    : `${owner}[${quote(name)}]`
}

export function receiverOf({ receiver, struct }: AccessorPlan): string {
  const name = receiver ?? camelToSnake(struct.name).split('_').at(-1)!
  return isVariableName(name) ? name : 'object'
}

export function accessorCode(plan: AccessorPlan): AccessorCode[] {
  const self = plan.inClass ? 'this' : receiverOf(plan)
  return [
    ...plan.accessors.flatMap((accessor) => fieldCode(accessor, self, plan)),
    ...jsonCode(self, plan),
  ]
}

function fieldCode(
  { field, getter, setter }: Accessor,
  self: string,
  plan: AccessorPlan,
): AccessorCode[] {
  const { inClass, lock, immutable } = plan
  const value = self === 'value' ? 'newValue' : 'value'
  const lockField = plan.struct.fields.find(({ name }) => name === lock)
  const own = inClass ? [] : [self]
  const guard = (result: string): Lines =>
    !inClass &&
    `if (${self} == null) return${lock ? ` globalThis.Promise.resolve(${result})` : result && ` ${result}`};`
  const locked = (body: string): string =>
    lockField ? block(`return ${access(self, lockField)}.runExclusive(() =>`, body, ');') : body

  const copy = `globalThis.Object.setPrototypeOf({ ...${self}, ${key(field.name)}: ${value} }, globalThis.Object.getPrototypeOf(${self}))`
  const code: AccessorCode[] = []
  if (getter !== undefined) {
    const body = [
      !inClass && guard(zeroOfField(field) + (plan.typed && !isKeyword(field) ? ' as never' : '')),
      locked(`return ${access(self, field)};`),
    ]
    code.push({ name: getter, role: 'getter', field, parameters: own, body })
  }
  if (setter !== undefined) {
    const body = [
      guard(immutable ? self : ''),
      locked(immutable ? `return ${copy};` : `${access(self, field)} = ${value};`),
    ]
    code.push({ name: setter, role: 'setter', field, parameters: [...own, value], body })
  }
  return code
}

/** Other types may not include their zero value: `''` for an enum, `null` for a Date. */
function isKeyword({ typeText }: Field): boolean {
  return /^(?:string|number|boolean|bigint)(?:\[\])?$/.test(typeText)
}

function jsonCode(self: string, { jsonFields, inClass }: AccessorPlan): AccessorCode[] {
  if (!jsonFields) return []
  const entries = jsonFields.map(({ field, wire, omitEmpty, omitZero, quoted }) => {
    const read = access(self, field)
    const entry = `${key(wire!)}: ${quoted ? asText(read, field) : read}`
    const tests = [omitEmpty && isFilled(read, field), omitZero && isNonZero(read, field)]
    return omitEmpty || omitZero ? `...(${join(tests, ' && ')} ? { ${entry} } : {})` : entry
  })
  const parameters = inClass ? [] : [self]
  const json = objectLiteral(entries)
  const encoded = inClass ? 'this.toJSON()' : `${self} == null ? null : ${json}`
  return [
    {
      name: 'toJSON',
      role: 'toJSON',
      parameters,
      body: [!inClass && `if (${self} == null) return null;`, `return ${json};`],
    },
    {
      name: 'bytes',
      role: 'bytes',
      parameters,
      body: `return new globalThis.TextEncoder().encode(globalThis.JSON.stringify(${encoded}));`,
    },
  ]
}

function asText(read: string, { optional, type }: Field): string {
  const isAlways = !optional && membersOf(type.get()).every(({ kind }) => kind === 'primitive')
  return `${isAlways ? '' : `${read} == null ? ${read} : `}"" + ${read}`
}

/** Go's test for `omitzero`. What is nullable stands for a pointer, and an empty collection isn't nil. */
function isNonZero(read: string, field: Field, within: Struct[] = []): string {
  const types = membersOf(field.type.get()).filter(({ kind }) => kind !== 'undefined')
  if (types.every(({ kind }) => kind === 'primitive')) return read
  const [type] = types.length === 1 ? types : []
  const present = `${read} != null`
  if (type?.kind === 'opaque') {
    const says = `(globalThis.Object(${read}).isZero?.() ?? globalThis.Object(${read}).getTime?.() === -62135596800000)`
    return `${present} && !${says}`
  }
  if (type?.kind !== 'struct' || within.includes(type) || within.length >= ZERO_DEPTH)
    return present
  const data = type.fields.filter(({ form }) => form !== 'method')
  if (data.some(({ form, visibility }) => form !== 'property' || visibility !== 'public'))
    return present
  const tests = data.map((inner) => isNonZero(access(read, inner), inner, [...within, type]))
  return `${present} && (${tests.join(' || ') || 'false'})`
}

/** Go's test for `omitempty`: a collection needs an item, an object only has to be there. */
function isFilled(read: string, field: Field): string {
  const zero = zeroOfField({ ...field, optional: false }, true)
  if (zero === '[]') return `${read}?.length`
  if (zero.startsWith('new ')) return `${read}?.size`
  return zero === '{}' ? `${read} && globalThis.Object.keys(${read}).length` : read
}

/** Members for the class body. */
export function emitClassAccessors(plan: AccessorPlan): string {
  const prefixes = plan.style === 'properties' ? { getter: 'get ', setter: 'set ' } : {}
  return join(
    accessorCode(plan).map(({ name, role, parameters, body }) =>
      block(`${prefixes[role as 'getter'] ?? ''}${key(name)}(${parameters.join(', ')})`, body),
    ),
  )
}

/** An object of functions. */
export function emitAccessorFunctions(plan: AccessorPlan): string {
  const functions = accessorCode(plan).map(({ name, parameters, body }) =>
    block(`${key(name)}(${parameters.join(', ')})`, body),
  )
  return `(${objectLiteral(functions)})`
}
