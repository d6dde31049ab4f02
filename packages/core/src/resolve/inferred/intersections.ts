import { intersect } from '../../model/intersect.ts'
import { type Field, hasRules, membersOf, type Type } from '../../model/model.ts'
import type { CompilerType } from '../compiler/compiler.ts'
import { Made } from '../flow/made.ts'
import type { Inference } from './inference.ts'
import type { Provenance } from './provenance.ts'
import { comparePlaces } from './order.ts'

type Place = Field['place']

/** Whether a type stands for itself, is a part of another, or is extended. */
export type Use = 'ref' | 'part' | 'base'

/** An intersection, without the brands and classes that an ORM puts around the user's own type. */
export function intersectionOf(
  all: CompilerType[],
  from: Provenance,
  place: Place,
  use: Use,
  inference: Inference,
): Type {
  const { refs } = inference.resolver
  const telling = all.filter((part) => !isBrand(part, from, place, inference))
  const members = telling.length > 0 ? telling : all
  if (members.length === 1)
    return inference[use === 'ref' ? 'ref' : 'part'](members[0]!, from, place).get()

  const parts = members.map((member) => ({
    type: inference.part(member, from, place).get(),
    packaged: isPackaged(member, inference),
  }))
  const types = parts.map(({ type }) => type)
  const wrapper = types.find((type) => membersOf(type).some(({ kind }) => kind === 'unloaded'))
  if (wrapper) return wrapper
  const collections = types.filter(({ kind }) => kind === 'array' || kind === 'map')
  if (collections[0] && parts.every(({ type, packaged }) => packaged || collections.includes(type)))
    return intersect(collections, place, refs)

  const isOwn = (field: Field): boolean =>
    inference.files.kindOf(field.place.file.path) !== 'library'
  const wrapped = parts.some(({ type, packaged }) => packaged && isAllInternal(type))
  const kept = wrapped ? withInternalsHidden(types, isOwn) : types
  // A base that a function puts together from a union has another order in each compiler.
  if (use === 'base' && from.values.some((value) => value instanceof Made))
    kept.sort((a, b) => comparePlaces(firstPlace(a), firstPlace(b)))
  // The parts of a generated row each list the whole model, and show some of it.
  const [one, other] = kept.map((type) =>
    type.kind === 'struct' ? type.fields[0]?.place : undefined,
  )
  if (one && comparePlaces(one, other) === 0 && !one.file.typescript)
    kept.sort((a, b) => firstShown(a) - firstShown(b))
  const merged = intersect(kept, place, refs)
  const names = kept.flatMap((type) =>
    type.kind === 'struct' && type.fields.some(isOwn) ? type.name : [],
  )
  if (merged.kind === 'struct' && !kept.includes(merged) && names.length > 0)
    merged.name = [...new Set(names)].join('And').slice(0, 60)
  return merged
}

function isPackaged(type: CompilerType, { tree, files }: Inference): boolean {
  return !!tree.symbolOf(type) && files.kindOf(tree.homeOf(type)) === 'library'
}

/** An object type that has only symbols for keys, or a package's optional marks such as `__optional`. */
function isBrand(
  part: CompilerType,
  from: Provenance,
  place: Place,
  inference: Inference,
): boolean {
  const { tree } = inference
  const { compiler } = tree
  const symbol = tree.symbolOf(part)
  const packaged = isPackaged(part, inference)
  return (
    !!symbol &&
    (packaged || symbol.name.startsWith('__')) &&
    compiler
      .propertiesOf(part)
      .every(({ name, optional }) => packaged && optional && name.startsWith('__')) &&
    compiler.indexesOf(part).length + compiler.resultsOf(part, 'call').length === 0 &&
    !inference.structsOf(part, from, place).some(hasRules)
  )
}

function isAllInternal(type: Type): boolean {
  return (
    type.kind === 'struct' &&
    type.fields.length > 0 &&
    type.fields.every(({ visibility }) => visibility === 'foreign' || visibility === 'hash')
  )
}

/** A document counts as what it wraps, so the ids and methods that its package adds stay in. */
function withInternalsHidden(types: Type[], isOwn: (field: Field) => boolean): Type[] {
  const fields = types.flatMap((type) => (type.kind === 'struct' ? type.fields : []))
  const declared = new Set(fields.filter(isOwn).map(({ name }) => name))
  const hidden = (field: Field): Field[] =>
    isOwn(field) ? [field] : declared.has(field.name) ? [] : [{ ...field, visibility: 'foreign' }]
  return types.map((type) =>
    type.kind !== 'struct' || type.fields.every(isOwn)
      ? type
      : { ...type, fields: type.fields.flatMap(hidden) },
  )
}

function firstShown(type: Type): number {
  return type.kind === 'struct'
    ? type.fields.findIndex(({ visibility }) => visibility === 'public')
    : -1
}

function firstPlace(type: Type): Place | undefined {
  return type.kind === 'struct' ? type.fields[firstShown(type)]?.place : undefined
}
