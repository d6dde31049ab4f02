import { primitiveOf, type Type } from '../../model/model.ts'
import type { EnumDeclaration, ValueNode } from '../../read/outline.ts'
import type { Binding } from '../modules/lookup.ts'
import type { Constants } from './constants.ts'

type Value = string | number

export interface EnumMember {
  name: string
  /** Missing where only running the code would tell. */
  value?: Value
}

const UNARY: Record<string, (a: number) => number> = {
  '+': (a) => a,
  '-': (a) => -a,
  '~': (a) => ~a,
}

const BINARY: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
}

/** The names and values of an enum, from all its declarations, with computed ones worked out as tsc does. */
export function enumMembers(bindings: Binding[], constants: Constants): EnumMember[] {
  const known = new Map<string, Value | undefined>()
  for (const binding of bindings) {
    const { declaration } = binding
    if (declaration.kind !== 'enum') continue
    let next: number | undefined = 0
    for (const { name, initializer } of declaration.members) {
      const value: Value | undefined = initializer
        ? valueOf(initializer, { ...binding, declaration }, known, constants)
        : next
      known.set(name, value)
      next = typeof value === 'number' ? value + 1 : undefined
    }
  }
  return [...known].map(([name, value]) => ({ name, value }))
}

function valueOf(
  initializer: ValueNode,
  owner: Binding & { declaration: EnumDeclaration },
  earlier: Map<string, Value | undefined>,
  constants: Constants,
): Value | undefined {
  return fold(initializer, (node) => {
    const path = node.kind === 'reference' ? node.path : []
    const own = path.length === 1 || (path.length === 2 && path[0] === owner.declaration.name)
    if (own && earlier.has(path.at(-1)!)) return earlier.get(path.at(-1)!)
    return constants.computed({ file: owner.file, scope: owner.scope, node })
  })
}

/** The result of arithmetic and of joining strings. `operand` gives the value of anything else. */
export function fold(
  node: ValueNode,
  operand: (node: ValueNode) => Value | undefined,
): Value | undefined {
  if (node.kind !== 'operation') return operand(node)
  const [a, b] = node.operands.map((inner) => fold(inner, operand))
  if (node.operands.length === 1)
    return typeof a === 'number' ? UNARY[node.operator]?.(a) : undefined
  if (typeof a === 'number' && typeof b === 'number') return BINARY[node.operator]?.(a, b)
  return node.operator === '+' && a !== undefined && b !== undefined ? `${a}${b}` : undefined
}

export function typeOfEnumMember({ value }: EnumMember): Type {
  if (value !== undefined) return primitiveOf(value)
  const members: Type[] = [
    { kind: 'primitive', name: 'number' },
    { kind: 'primitive', name: 'string' },
  ]
  return { kind: 'union', members }
}
