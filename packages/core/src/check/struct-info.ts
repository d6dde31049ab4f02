import { dirname, relative } from 'pathe'
import { camelToSnake, capitalize } from '../names.ts'
import type { Signature } from '../read/outline.ts'
import { MACRO_MODULE } from '../read/script.ts'
import { isPublic } from '../model/exposure.ts'
import type { Field, Struct } from '../model/model.ts'
import type { Binding, Surroundings } from '../model/source.ts'
import { JSDOC_ACCESS, type Parameters, parseParameters } from '../model/tags.ts'
import type { SourceFile } from '../sources.ts'
import { derivedRolesOf, describeDerived } from './derivations.ts'

export interface FieldInfo {
  name: string
  capName: string
  snakeName: string
  /** As written. Empty if the field has no annotation. */
  type: string
  /** Whether it is public. */
  exported: boolean
  optional: boolean
  readonly: boolean
  /** Whether it has any tag, or the one tag that was asked about. */
  tagged: boolean
  /** The raw value of the tag that was asked about. */
  tagValue?: string
  /** Each tag's raw value. */
  tags: Record<string, string>
  /** Each tag's parameters. */
  params: Record<string, Parameters>
}

export interface MethodInfo extends Signature {
  name: string
  exported: boolean
  /** Such as `rename(name: string): void`. */
  signature: string
}

export interface ImportInfo {
  /** The local name. */
  name: string
  /** The exported name, `default`, or `*`. */
  imported: string
  from: string
}

export interface StructInfo {
  name: string
  snakeName: string
  kind: 'class' | 'interface' | 'type' | 'enum'
  exported: boolean
  /** The file, relative to its package. */
  module: string
  /** The name in the nearest package.json. */
  package: string
  imports: ImportInfo[]
  methods: MethodInfo[]
  fields: FieldInfo[]
  privateFields: FieldInfo[]
  /** The roles that `@derive` grants, if there are any. */
  derives?: { role: string; when: string }[]
  /** For a string alias or an enum, its values. */
  values?: (string | number)[]
  /** For an enum, its members. One that is computed at run time has no value. */
  members?: { name: string; value?: string | number }[]
}

/** A declared name and where it stands, with no members yet. */
export function describeName(
  name: string,
  file: SourceFile,
  binding: Binding | undefined,
  { host }: Surroundings,
): StructInfo {
  const info = host.packageOf(file.path)
  const kind = binding?.declaration.kind
  const scope = binding && file.outline.scopes[binding.scope]!
  return {
    name,
    snakeName: camelToSnake(name),
    kind: kind === 'class' || kind === 'interface' || kind === 'enum' ? kind : 'type',
    exported:
      !!scope &&
      (scope.exportsAll || scope.exports.some(({ path, source }) => !source && path[0] === name)),
    module: relative(info?.directory ?? dirname(file.path), file.path),
    package: info?.name ?? '',
    imports: file.outline.scopes[0]!.declarations.flatMap((found) =>
      found.kind === 'import' && found.source && found.source !== MACRO_MODULE
        ? [{ name: found.name, imported: found.path[0] ?? '*', from: found.source }]
        : [],
    ),
    methods: [],
    fields: [],
    privateFields: [],
  }
}

/** The model that `structInfo` and `findStructs` give. With `tag`, `tagged` speaks of that tag. */
export function describeStruct(struct: Struct, named: StructInfo, tag?: string): StructInfo {
  const members = struct.fields.filter(
    ({ visibility }) => visibility !== 'omitted' && visibility !== 'foreign',
  )
  const fields = members
    .filter(({ form }) => form === 'property' || form === 'getter')
    .map((field) => describeField(field, tag))
  const derives = derivedRolesOf([struct]).map((one) => ({
    role: one.role,
    when: describeDerived(one),
  }))
  return {
    ...named,
    ...(derives.length > 0 && { derives }),
    methods: members.filter(({ form }) => form === 'method').map(describeMethod),
    fields: fields.filter(({ exported }) => exported),
    privateFields: fields.filter(({ exported }) => !exported),
  }
}

function describeField(field: Field, asked: string | undefined): FieldInfo {
  const tags = [...field.tags]
    .filter(([name]) => name !== JSDOC_ACCESS)
    .map(([name, [tag]]) => [name.replace(/^@/, ''), tag!.value] as const)
  const tagValue = tags.find(([name]) => name === asked)?.[1]
  const plain = field.name.replace(/^#/, '')
  return {
    name: field.name,
    capName: capitalize(plain),
    snakeName: camelToSnake(plain),
    type: field.typeText,
    exported: isPublic(field.visibility),
    optional: field.optional,
    readonly: field.readonly,
    tagged: asked === undefined ? tags.length > 0 : tagValue !== undefined,
    ...(asked !== undefined && { tagValue: tagValue ?? '' }),
    tags: Object.fromEntries(tags),
    params: Object.fromEntries(tags.map(([name, value]) => [name, parseParameters(value)])),
  }
}

function describeMethod({ name, visibility, signature, typeText }: Field): MethodInfo {
  const { typeParameters = '', parameters = [], returns = '' } = signature ?? {}
  const list = parameters.map(
    (one) =>
      `${one.rest ? '...' : ''}${one.name}${one.optional ? '?' : ''}${one.type && `: ${one.type}`}`,
  )
  return {
    name,
    exported: isPublic(visibility),
    signature: typeText
      ? `${name}: ${typeText}`
      : `${name}${typeParameters}(${list.join(', ')})${returns && `: ${returns}`}`,
    typeParameters,
    parameters,
    returns,
  }
}
