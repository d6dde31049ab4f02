import {
  type Field,
  type Invalid,
  invalid,
  membersOf,
  type Ref,
  type Struct,
  type Type,
  unionOf,
} from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { TypeNode } from '../../read/outline.ts'
import { mentions } from './mentions.ts'
import { isKeyOfTagged, pick, record, reshaped, withModifiers } from './operators.ts'
import type { Frame, Resolver } from './resolver.ts'

type Mapped = TypeNode & { kind: 'mapped' }
type Place = Field['place']

/** The mapped types whose fields surely keep their rules. The others are for the compiler. */
export function mappedType(node: Mapped, frame: Frame, place: Place, resolver: Resolver): Type {
  const { parameter, keys, value, modifiers } = node
  const ref = (inner: TypeNode): Ref => resolver.ref(inner, frame)
  const isParameter = (inner: TypeNode): boolean => frame.bound.has(plainName(inner) ?? '')
  const unsure = invalid('unsupported-type', place, 'it is a mapped type')
  // The `T` of `T[K]`, and that of `K in keyof T`.
  const source =
    value.kind === 'indexed' && plainName(value.index) === parameter ? value.object : undefined
  const model = keys.kind === 'keyof' ? keys.operand : undefined
  if (mentions(source ?? value, parameter) || mentions(keys, parameter)) return unsure

  if (model && (!source || ref(source).id === ref(model).id)) {
    const type = ref(model).get()
    // Only over a type parameter does it map each member of a union.
    if (type.kind !== 'struct' && !isParameter(model)) return orInvalid(type, unsure)
    const members = membersOf(type).map((member): Type => {
      if (member.kind === 'struct') return source ? member : (retyped(member, ref(value)) ?? unsure)
      const passes = ['primitive', 'null', 'undefined', 'invalid'].includes(member.kind)
      return passes || (source && member.kind === 'array') ? member : unsure
    })
    return withModifiers(unionOf(members), modifiers)
  }

  const names = ref(keys).get()
  if (!source) {
    if (membersOf(names).some(isKeyOfTagged)) return unsure
    return withModifiers(record(names, ref(value), place), modifiers)
  }
  const type = ref(source).get()
  if (type.kind !== 'struct') return orInvalid(type, unsure)
  const picked = pick(type, names, place)
  if (picked.kind !== 'struct') return picked
  // Keys that are a parameter are bound by `keyof T`, and so bring the modifiers along.
  const keeps = model !== undefined || isParameter(keys)
  return withModifiers(keeps ? picked : withoutModifiers(picked, resolver), modifiers)
}

function plainName(node: TypeNode): string | undefined {
  return node.kind === 'reference' && !node.source && node.path.length === 1
    ? node.path[0]
    : undefined
}

function orInvalid(type: Type, unsure: Invalid): Invalid {
  return type.kind === 'invalid' ? type : unsure
}

/** The same fields under the same rules, all of one type. */
function retyped(struct: Struct, type: Ref): Struct | undefined {
  const becomesData = ({ form, visibility }: Field): boolean =>
    visibility === 'public' && (form === 'method' || form === 'getter')
  if (struct.fields.some(becomesData)) return undefined
  const fields = struct.fields.map((field): Field => {
    const tags = new Map(field.tags)
    // What was said of another type must not let this one pass unfiltered.
    tags.delete('opaque')
    return { ...field, type, typeText: '', tags }
  })
  return reshaped(struct, fields)
}

/** An optional field becomes one that is there and may hold `undefined`. */
function withoutModifiers(struct: Struct, { refs }: Resolver): Struct {
  const fields = struct.fields.map((field): Field => {
    const orUndefined = (): Ref =>
      refs.make('or undefined', [field.type], field.place, () =>
        unionOf([field.type.get(), { kind: 'undefined' }]),
      )
    const type = field.optional ? new LazyRef(orUndefined) : field.type
    return { ...field, type, optional: false, readonly: field.form === 'getter' && field.readonly }
  })
  return reshaped(struct, fields)
}
