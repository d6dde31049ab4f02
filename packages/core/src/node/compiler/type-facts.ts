import type ts from 'typescript'
import type { CompilerType, Facts } from '../../resolve/compiler/compiler.ts'
import type { Dialect } from './dialect.ts'

/** In the true branch of a conditional type, a type comes wrapped in what was learnt of it. */
export function unwrapped(type: ts.Type, dialect: Dialect): CompilerType {
  const wrapped = type.flags & dialect.enums.TypeFlags.Substitution
  return wrapped ? unwrapped(dialect.substituted(type), dialect) : (type as never)
}

/** Whether a type can't be worked out until a type parameter is known. */
function isDeferred(type: ts.Type, dialect: Dialect): boolean {
  const { TypeFlags: Flag } = dialect.enums
  if (type.flags & (Flag.Union | Flag.Intersection))
    return dialect.membersOf(type).some((member) => isDeferred(member, dialect))
  return !!(type.flags & (Flag.TypeParameter | Flag.Index | Flag.IndexedAccess | Flag.Conditional))
}

/** Sorts one of the compiler's types by its flags. */
export function factsOf(type: ts.Type, dialect: Dialect): Facts {
  const { TypeFlags: Flag } = dialect.enums
  const is = (flags: number): boolean => !!(type.flags & flags)
  if (is(Flag.Any) && dialect.isError(type)) return { kind: 'error' }
  if (is(Flag.Any | Flag.Unknown | Flag.NonPrimitive)) return { kind: 'any' }
  if (is(Flag.Never)) return { kind: 'never' }
  if (is(Flag.Null)) return { kind: 'null' }
  if (is(Flag.Undefined | Flag.Void)) return { kind: 'undefined' }
  if (is(Flag.Union | Flag.Intersection)) {
    const members = dialect.membersOf(type).map((member) => unwrapped(member, dialect))
    return { kind: is(Flag.Union) ? 'union' : 'intersection', members }
  }
  if (is(Flag.BooleanLiteral)) {
    const literal = dialect.checker.typeToString(type) === 'true'
    return { kind: 'primitive', name: 'boolean', literal }
  }
  if (is(Flag.StringLiteral | Flag.NumberLiteral)) {
    const literal = (type as ts.StringLiteralType).value
    return { kind: 'primitive', name: is(Flag.StringLiteral) ? 'string' : 'number', literal }
  }
  if (is(Flag.String)) return { kind: 'primitive', name: 'string' }
  if (is(Flag.StringLike)) return { kind: 'primitive', name: 'string', pattern: true }
  if (is(Flag.NumberLike)) return { kind: 'primitive', name: 'number' }
  if (is(Flag.BigIntLike)) return { kind: 'primitive', name: 'bigint' }
  if (is(Flag.ESSymbolLike)) return { kind: 'symbol' }
  return is(Flag.Object) ? objectFacts(type as ts.ObjectType, dialect) : { kind: 'generic' }
}

function objectFacts(type: ts.ObjectType, dialect: Dialect): Facts {
  const { checker } = dialect
  const { ObjectFlags, ElementFlags } = dialect.enums
  const mapped = !!(type.objectFlags & ObjectFlags.Mapped)
  const keys = mapped ? dialect.keysOf(type) : undefined
  if (keys && isDeferred(keys, dialect)) return { kind: 'generic' }
  if (!(type.objectFlags & ObjectFlags.Reference))
    return { kind: 'object', symbol: type.getSymbol(), mapped, arguments: [] }

  const given = checker
    .getTypeArguments(type as ts.TypeReference)
    .map((one) => unwrapped(one, dialect))
  if (checker.isArrayType(type)) return { kind: 'array', element: given[0]! }
  if (!checker.isTupleType(type))
    return {
      kind: 'object',
      symbol: type.getSymbol(),
      mapped,
      arguments: given.slice(0, dialect.arityOf(type)),
    }
  const elements = (dialect.targetOf(type) as ts.TupleType).elementFlags.map((flags, at) => ({
    type: given[at]!,
    optional: !!(flags & ElementFlags.Optional),
    rest: !!(flags & (ElementFlags.Rest | ElementFlags.Variadic)),
  }))
  return { kind: 'tuple', elements }
}
