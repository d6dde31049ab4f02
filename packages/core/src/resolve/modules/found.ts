import type { Binding, Site } from '../../model/source.ts'
import type { Declaration, Scope } from '../../read/outline.ts'

export type { Binding, Site }

/** TypeScript keeps types, values and namespaces apart, so one name can mean three things. */
export type Meaning = 'type' | 'value' | 'namespace'

/** All that a name stands for. Merged declarations give several bindings or scopes. */
export interface Found {
  bindings: Binding[]
  /** Modules and namespaces, to look further names up in. */
  scopes: Site[]
  /** Why an import on the way led nowhere. */
  failure?: string
  /** Set for a global name, which the standard library may declare too. */
  global?: boolean
}

/** A namespace, a `declare module` or a `declare global`. */
export type Block = Declaration & { scope: number }

const MEANINGS: Record<Declaration['kind'], Meaning[]> = {
  class: ['type', 'value'],
  interface: ['type'],
  alias: ['type'],
  enum: ['type', 'value', 'namespace'],
  namespace: ['namespace', 'value'],
  'ambient-module': [],
  global: [],
  import: ['type', 'value', 'namespace'],
  const: ['value'],
  variable: ['value'],
  'type-parameter': ['type'],
}

const byName = new WeakMap<object, Map<string, unknown[]>>()

export function withName<T extends { name: string }>(list: T[], name: string): T[] {
  let index = byName.get(list) as Map<string, T[]> | undefined
  if (!index) {
    byName.set(list, (index = new Map()))
    for (const item of list) {
      const same = index.get(item.name)
      if (same) same.push(item)
      else index.set(item.name, [item])
    }
  }
  return index.get(name) ?? []
}

export function scopeOf({ file, scope }: Site): Scope {
  return file.outline.scopes[scope]!
}

/** A scope's declarations of a name that have a meaning, imports included. */
export function declarationsIn(site: Site, name: string, meaning: Meaning): Declaration[] {
  return withName(scopeOf(site).declarations, name).filter(({ kind }) =>
    MEANINGS[kind].includes(meaning),
  )
}

/** What a scope itself declares under a name. */
export function declaredIn(site: Site, name: string, meaning: Meaning): Found {
  const { file, scope } = site
  const own = declarationsIn(site, name, meaning).filter(({ kind }) => kind !== 'import')
  if (meaning === 'type' && own.every(isClassExpression)) return nothing()
  const found = nothing()
  for (const declaration of own) {
    if (declaration.kind === 'namespace') found.scopes.push({ file, scope: declaration.scope })
    else found.bindings.push({ file, scope, declaration })
  }
  return found
}

export function isClassExpression(declaration: Declaration): boolean {
  return declaration.kind === 'class' && !!declaration.expression
}

/** Whether the other blocks of a scope see what it declares under a name. */
export function isShared(site: Site, name: string): boolean {
  const { exportsAll, exports } = scopeOf(site)
  return (
    exportsAll ||
    (site.scope === 0 && site.file.outline.script) ||
    withName(exports, name).some(({ source, path }) => !source && path[0] === name)
  )
}

const blocks = new WeakMap<Scope, Map<number, Block>>()

/** The declaration whose body a scope is. */
export function blockOf(site: Site): Block | undefined {
  const { parent } = scopeOf(site)
  if (parent === undefined) return undefined
  const outer = scopeOf({ file: site.file, scope: parent })
  if (!blocks.has(outer)) {
    const entries = outer.declarations.flatMap((found) =>
      'scope' in found ? [[found.scope, found] as const] : [],
    )
    blocks.set(outer, new Map(entries))
  }
  return blocks.get(outer)!.get(site.scope)
}

export function merge(all: Found[]): Found {
  const merged = nothing()
  for (const { bindings, scopes, failure } of all) {
    for (const binding of bindings) merged.bindings.push(binding)
    for (const site of scopes) merged.scopes.push(site)
    if (failure) merged.failure ??= failure
  }
  merged.bindings = distinct(merged.bindings, ({ declaration }) => declaration)
  merged.scopes = distinct(merged.scopes, scopeOf)
  return merged
}

function distinct<T>(items: T[], keyOf: (item: T) => object): T[] {
  return items.length < 2 ? items : [...new Map(items.map((item) => [keyOf(item), item])).values()]
}

export function nothing(failure?: string): Found {
  return { bindings: [], scopes: [], failure }
}

export function isFound({ bindings, scopes }: Found): boolean {
  return bindings.length + scopes.length > 0
}
