import type { Literal, TypeNode, ValueNode } from '../../read/outline.ts'
import type { Found, Lookup, Site } from '../modules/lookup.ts'
import { enumMembers, fold } from './enums.ts'

/** An expression, and the scope that its names are to be looked up in. */
export interface Expression extends Site {
  node: ValueNode
}

export type Constant = Literal | null | Constant[] | { [key: string]: Constant }

/** Follows `const`s, enum members and properties to the literals behind them. Nothing is run. */
export class Constants {
  readonly #lookup: Lookup
  readonly #active = new Set<ValueNode>()

  constructor(lookup: Lookup) {
    this.#lookup = lookup
  }

  /** What a dotted value name starts with, and the properties that are read off that. */
  head(site: Site, path: readonly string[]): { found: Found; rest: string[] } {
    let found = this.#lookup.path(site, path.slice(0, 1), 'value')
    let used = 1
    for (; used < path.length && found.bindings.length === 0 && found.scopes.length > 0; used++) {
      found = this.#lookup.member(found, path[used]!, 'value')
    }
    return { found, rest: path.slice(used) }
  }

  /** The expression without the names and casts that stand in front of it. */
  unwrap(expression: Expression): Expression | undefined {
    const { node } = expression
    if (node.kind === 'as-const' || node.kind === 'cast')
      return this.unwrap({ ...expression, node: node.value })
    if (node.kind !== 'reference') return expression
    return this.#guarded(node, () => {
      const { found, rest } = this.head(expression, node.path)
      const [binding] = found.bindings
      const declaration = binding?.declaration
      if (declaration?.kind === 'enum' && rest.length === 1) {
        const value = enumMembers(found.bindings, this).find(({ name }) => name === rest[0])?.value
        return value === undefined
          ? undefined
          : { ...expression, node: { ...node, kind: 'literal', value } }
      }
      if (declaration?.kind !== 'const') return undefined
      const value = declaration.value ?? (declaration.type && valueOfType(declaration.type))
      let current = value && this.unwrap({ ...binding!, node: value })
      for (const name of rest) {
        const entry = current && this.entries(current)?.get(name)
        current = entry && this.unwrap(entry)
      }
      return current
    })
  }

  /** The string or number that an expression gives, with its arithmetic done. */
  computed(expression: Expression): string | number | undefined {
    const inner = this.unwrap(expression)
    if (inner?.node.kind === 'operation') {
      const { node } = inner
      return this.#guarded(node, () =>
        fold(node, (part) => this.computed({ ...inner, node: part })),
      )
    }
    const value = inner?.node.kind === 'literal' ? inner.node.value : undefined
    return typeof value === 'string' || typeof value === 'number' ? value : undefined
  }

  /** The properties of an object literal, with spreads worked in. */
  entries(expression: Expression): Map<string, Expression & { key: ValueNode }> | undefined {
    const object = this.unwrap(expression)
    if (object?.node.kind !== 'object') return undefined
    const { entries } = object.node
    return this.#guarded(object.node, () => {
      const all = new Map<string, Expression & { key: ValueNode }>()
      for (const { name, value, start, end } of entries) {
        const inner =
          value.kind === 'spread'
            ? this.entries({ ...object, node: value.value })
            : new Map([
                [name, { ...object, node: value, key: { kind: 'code' as const, start, end } }],
              ])
        if (!inner) return undefined
        for (const [key, entry] of inner) all.set(key, entry)
      }
      return all
    })
  }

  /** The value of an expression, or `undefined` if any part of it is not constant. */
  value(expression: Expression): Constant | undefined {
    const inner = this.unwrap(expression)
    if (!inner) return undefined
    const { node } = inner
    if (node.kind === 'literal') return node.value
    if (node.kind === 'array') {
      return this.#guarded(node, () => {
        const items = node.items.flatMap((item) => {
          const value = this.value({ ...inner, node: item.kind === 'spread' ? item.value : item })
          return item.kind !== 'spread' ? [value] : Array.isArray(value) ? value : [undefined]
        })
        return items.includes(undefined) ? undefined : (items as Constant[])
      })
    }
    const entries = this.entries(inner)
    if (!entries) return undefined
    return this.#guarded(expression.node === node ? { ...node } : expression.node, () => {
      const pairs = [...entries].map(([key, entry]) => [key, this.value(entry)] as const)
      return pairs.some(([, value]) => value === undefined)
        ? undefined
        : (Object.fromEntries(pairs) as Constant)
    })
  }

  #guarded<T>(node: ValueNode, work: () => T): T | undefined {
    if (this.#active.has(node)) return undefined
    this.#active.add(node)
    const result = work()
    this.#active.delete(node)
    return result
  }
}

/** In a declaration file, a constant's value is there only as its type. */
function valueOfType(type: TypeNode): ValueNode {
  const { start, end } = type
  if (type.kind === 'literal') return type
  if (type.kind !== 'tuple') return { kind: 'code', start, end }
  return {
    kind: 'array',
    items: type.elements.map((element) => valueOfType(element.type)),
    start,
    end,
  }
}
