import type { AccessorPlan } from '../check/accessors.ts'
import { placeIn } from '../diagnostics/problem.ts'
import { type AccessorCode, accessorCode } from '../emit/accessors.ts'
import { literal, quote } from '../emit/code.ts'
import type { ValueNode } from '../read/outline.ts'
import { type Field, membersOf } from '../model/model.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import { propertyKey } from './aliases.ts'
import type { TypeText } from './type-text.ts'

/** The types of one generated function or method. */
export interface Typed extends AccessorCode {
  parameterTypes: string[]
  returns: string
}

/** `self` is how the generated file names the type. */
export function typedAccessors(
  plan: AccessorPlan,
  self: string,
  text: TypeText,
  workspace: Workspace,
): Typed[] {
  const { inClass, lock, immutable } = plan
  const receiver = inClass ? [] : [`${self} | null | undefined`]
  const typeOf = (field: Field): string =>
    field.visibility === 'hash'
      ? privateType(field, plan, text, workspace)
      : `${self}[${quote(field.name)}]`
  const settled = (type: string): string => (lock ? `Promise<${type}>` : type)
  const json = (): string => {
    const entries = plan.jsonFields!.map(({ field, wire, omitEmpty, omitZero, quoted }) => {
      const type = quoted ? `string | Extract<${typeOf(field)}, null | undefined>` : typeOf(field)
      return `${propertyKey(wire!)}${omitEmpty || omitZero ? '?' : ''}: ${type}`
    })
    return `{ ${entries.join('; ')} }${inClass ? '' : ' | null'}`
  }
  return accessorCode(plan).map((code) => {
    const { role, field } = code
    if (role === 'setter')
      return {
        ...code,
        parameterTypes: [...(immutable ? [self] : receiver), typeOf(field!)],
        returns: settled(immutable ? self : 'void'),
      }
    if (role === 'getter')
      return { ...code, parameterTypes: receiver, returns: settled(typeOf(field!)) }
    return { ...code, parameterTypes: receiver, returns: role === 'toJSON' ? json() : 'Uint8Array' }
  })
}

export function parameterList({ parameters, parameterTypes }: Typed): string {
  return parameters.map((name, position) => `${name}: ${parameterTypes[position]}`).join(', ')
}

/** A member of an interface. */
export function signatureOf(typed: Typed, { style }: AccessorPlan): string {
  const head = `${propertyKey(typed.name)}(${parameterList(typed)})`
  if (style !== 'properties' || !typed.field) return `${head}: ${typed.returns}`
  return typed.role === 'getter' ? `get ${head}: ${typed.returns}` : `set ${head}`
}

/** Indexing can't reach a `#private` field, so its type is written out again. */
function privateType(
  field: Field,
  { struct }: AccessorPlan,
  text: TypeText,
  workspace: Workspace,
): string {
  for (const binding of struct.declarations) {
    const { declaration, file } = binding
    const member =
      declaration.kind === 'class' && declaration.members.find(({ name }) => name === field.name)
    if (!member) continue
    const node = member.type ?? writtenIn(member.initializer)
    const keep = declaration.parameters.map(({ name }) => name)
    const write = (span: { start: number; end: number }): string | undefined =>
      text.of(placeIn(file, span), binding, workspace, keep)
    // After `new`, a reference's span is the name alone.
    const parts =
      node &&
      (member.initializer?.kind === 'new' && node.kind === 'reference'
        ? [node, ...node.arguments]
        : [node]
      ).map(write)
    const [name, ...typeArguments] = parts?.includes(undefined) ? [] : (parts ?? [])
    const written =
      name && (typeArguments.length > 0 ? `${name}<${typeArguments.join(', ')}>` : name)
    if (written) return field.optional ? `(${written}) | undefined` : written
  }
  const simple = membersOf(field.type.get()).map((type) =>
    type.kind === 'primitive'
      ? type.literal === undefined
        ? type.name
        : literal(type.literal)
      : type.kind === 'null'
        ? 'null'
        : 'unknown',
  )
  return [...new Set(simple)].join(' | ') || 'unknown'
}

function writtenIn(
  value: ValueNode | undefined,
): (ValueNode & { kind: 'cast' })['type'] | undefined {
  return value?.kind === 'new' || value?.kind === 'cast' ? value.type : undefined
}
