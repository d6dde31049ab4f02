import { type Field, invalid, membersOf, type Ref, type Type, unionOf } from '../../model/model.ts'
import { filterLiterals, omit, pick, record, withModifiers } from './operators.ts'
import type { Resolver } from './resolver.ts'

/** Types of well-known packages whose instances are single values. */
export const VALUE_TYPES = new Set([
  'Decimal',
  'Decimal128',
  'Big',
  'BigNumber',
  'ObjectId',
  'ObjectID',
  'Dayjs',
  'Moment',
])

/** More of them. Other packages use these names for plain data, so they count only as classes. */
export const VALUE_CLASSES = new Set([
  'UUID',
  'Long',
  'Binary',
  'DateTime',
  'Duration',
  'Buffer',
  'URL',
])

const OPAQUE_GLOBAL =
  /^(?:URL|URLSearchParams|RegExp|Buffer|Blob|File|(?:Shared)?ArrayBuffer|DataView|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|Temporal\.\w+)$/

type Place = Field['place']
type Generic = (typeArguments: Ref[], place: Place) => Type

const array: Generic = ([element]) => ({ kind: 'array', element: element! })
const set: Generic = ([element]) => ({ kind: 'set', element: element! })
const map: Generic = ([key, value]) => ({ kind: 'map', key: key!, value: value! })
const text: Generic = () => ({ kind: 'primitive', name: 'string', pattern: true })

/** Each with the number of its type arguments. */
const GENERICS = new Map<string, [number, Generic]>([
  ['Array', [1, array]],
  ['ReadonlyArray', [1, array]],
  ['Set', [1, set]],
  ['ReadonlySet', [1, set]],
  ['Map', [2, map]],
  ['ReadonlyMap', [2, map]],
  ['Record', [2, ([keys, value], place) => record(keys!.get(), value!, place)]],
  ['Pick', [2, ([type, keys], place) => pick(type!.get(), keys!.get(), place)]],
  ['Omit', [2, ([type, keys], place) => omit(type!.get(), keys!.get(), place)]],
  ['Partial', [1, ([type]) => withModifiers(type!.get(), { optional: true })]],
  ['Required', [1, ([type]) => withModifiers(type!.get(), { optional: false })]],
  ['Readonly', [1, ([type]) => withModifiers(type!.get(), { readonly: true })]],
  [
    'NonNullable',
    [
      1,
      ([type]) =>
        unionOf(
          membersOf(type!.get()).filter(({ kind }) => kind !== 'null' && kind !== 'undefined'),
        ),
    ],
  ],
  [
    'Exclude',
    [2, ([type, others], place) => filterLiterals(type!.get(), others!.get(), false, place)],
  ],
  [
    'Extract',
    [2, ([type, others], place) => filterLiterals(type!.get(), others!.get(), true, place)],
  ],
  ['Uppercase', [1, text]],
  ['Lowercase', [1, text]],
  ['Capitalize', [1, text]],
  ['Uncapitalize', [1, text]],
  [
    'Object',
    [
      0,
      (_, place) => ({
        ...invalid(
          'unsupported-type',
          place,
          'Object says nothing of its fields, and free-form data is written "object"',
        ),
        mend: 'Write the type out.',
      }),
    ],
  ],
  ['Function', [0, () => ({ kind: 'function' })]],
  ['String', [0, () => ({ kind: 'primitive', name: 'string' })]],
  ['Number', [0, () => ({ kind: 'primitive', name: 'number' })]],
  ['Boolean', [0, () => ({ kind: 'primitive', name: 'boolean' })]],
])

/** Types of the standard library that projects extend or add to. Only the compiler knows their fields. */
const LIBRARY_TYPE =
  /^(?:(?:Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error|DOMException|Event(?:Target)?|Window|Document|Navigator|Element|Node|HTML\w*Element|Request|Response|Headers|FormData|ImportMeta|Console|Math|JSON|Symbol|BigInt)$/

export function isLibraryType(name: string): boolean {
  return LIBRARY_TYPE.test(name)
}

/** A type of the standard library, if we know it. */
export function globalType(
  name: string,
  written: Ref[],
  place: Place,
  { refs }: Resolver,
): Ref | undefined {
  if (name === 'Date' || OPAQUE_GLOBAL.test(name)) {
    const check = name === 'Date' ? 'date' : 'value'
    return refs.make(name, [], place, () => ({ kind: 'opaque', name, check, holds: [], place }))
  }
  if (/^(?:Promise|PromiseLike|Weak\w+|(?:Async)?Iterable)$/.test(name)) {
    const type = {
      ...invalid('unsupported-type', place, `a ${name} is no data`),
      holds: written,
      noData: true,
    }
    return refs.of(type, place)
  }
  const [count, build] = GENERICS.get(name) ?? []
  if (!build) return undefined
  // JavaScript has no way to write the arguments of `new Map()`.
  const untyped = (): Ref =>
    refs.make('untyped', [], place, () => ({ kind: 'free', untyped: true }))
  const typeArguments = place.file.typescript ? written : Array.from({ length: count! }, untyped)
  if (typeArguments.length !== count) {
    return refs.of(invalid('unbound-parameter', place, `${name} lacks its type arguments`), place)
  }
  return refs.make(name, typeArguments, place, () => build(typeArguments, place))
}

/** The global that an export of one of Node's own modules stands for. No file declares those. */
export function globalBehind(source: string, name: string): string | undefined {
  if (!/^(?:node:)?(?:buffer|url|crypto)$/.test(source)) return undefined
  return name === 'UUID' ? 'String' : OPAQUE_GLOBAL.test(name) ? name : undefined
}
