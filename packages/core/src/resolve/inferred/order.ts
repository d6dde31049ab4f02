import type { Type } from '../../model/model.ts'
import type { Compiler, CompilerType } from './compiler.ts'
import { comparePlaces } from './sources.ts'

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
