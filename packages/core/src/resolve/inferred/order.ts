import type { Place } from '../../diagnostics/problem.ts'
import type { Struct, Type } from '../../model/model.ts'
import type { Compiler, CompilerType } from '../compiler/compiler.ts'

const KINDS = ['primitive', 'opaque', 'array', 'tuple', 'set', 'map', 'struct']

/** The members of a union as the model has them, in an order that doesn't depend on the compiler's version. */
export function inUnionOrder(
  members: CompilerType[],
  convert: (member: CompilerType) => Type,
  compiler: Compiler,
): Type[] {
  const all = members.map((member) => ({ member, type: convert(member) }))
  const booleans = all.filter(({ type }) => type.kind === 'primitive' && type.name === 'boolean')
  if (booleans.length > 1) for (const one of booleans) one.type = BOOLEAN
  const text = ({ member, type }: (typeof all)[number]): string =>
    type.kind === 'primitive' ? `${type.name} ${type.literal ?? ''}` : compiler.textOf(member)
  return all
    .sort((a, b) => compareTypes(a.type, b.type) || (text(a) < text(b) ? -1 : +(text(a) > text(b))))
    .map(({ type }) => type)
}

const BOOLEAN: Type = { kind: 'primitive', name: 'boolean' }

function compareTypes(a: Type, b: Type): number {
  if (a.kind !== b.kind)
    return KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.kind < b.kind ? -1 : 1)
  if (a.kind !== 'struct' || b.kind !== 'struct') return 0
  const orders = a.fields.map(({ place }, at) => comparePlaces(place, b.fields[at]?.place))
  return orders.find(Boolean) ?? a.fields.length - b.fields.length
}

/** The same order under every compiler: the fullest first, since it has its bases' fields in order. */
export function inOrder(structs: Struct[]): Struct[] {
  return [...new Set(structs)].sort(
    (a, b) =>
      b.fields.length - a.fields.length || comparePlaces(a.fields[0]?.place, b.fields[0]?.place),
  )
}

export function comparePlaces(a: Place | undefined, b: Place | undefined): number {
  if (!a || !b) return +!!a - +!!b
  return a.file.path === b.file.path ? a.start - b.start : a.file.path < b.file.path ? -1 : 1
}
