import { dirname, join } from 'pathe'
import type { Declaration, Export, Scope } from '../../read/outline.ts'
import type { SourceFile } from '../../sources.ts'
import { starTargets } from './barrels.ts'
import type { Workspace } from './workspace.ts'

/** A scope of a file. */
export interface Site {
  file: SourceFile
  scope: number
}

export interface Binding extends Site {
  declaration: Declaration
}

/** TypeScript keeps types, values and namespaces apart, so one name can mean three things. */
export type Meaning = 'type' | 'value' | 'namespace'

/** All that a name stands for. Merged declarations give several bindings or scopes. */
export interface Found {
  bindings: Binding[]
  /** Modules and namespaces, to look further names up in. */
  scopes: Site[]
  /** Why an import on the way led nowhere. */
  failure?: string
}

const MEANINGS: Record<Declaration['kind'], Meaning[]> = {
  class: ['type', 'value'],
  interface: ['type'],
  alias: ['type'],
  enum: ['type', 'value', 'namespace'],
  namespace: ['namespace', 'value'],
  'ambient-module': [],
  import: ['type', 'value', 'namespace'],
  const: ['value'],
  variable: ['value'],
  'type-parameter': ['type'],
}

const byName = new WeakMap<object, Map<string, unknown[]>>()

function withName<T extends { name: string }>(list: T[], name: string): T[] {
  let index = byName.get(list) as Map<string, T[]> | undefined
  if (!index) {
    byName.set(list, (index = new Map()))
    for (const item of list) index.set(item.name, [...(index.get(item.name) ?? []), item])
  }
  return index.get(name) ?? []
}

function scopeOf({ file, scope }: Site): Scope {
  return file.outline.scopes[scope]!
}

function merge(all: Found[]): Found {
  const bindings = all.flatMap((found) => found.bindings)
  return {
    bindings: [...new Map(bindings.map((binding) => [binding.declaration, binding])).values()],
    scopes: all.flatMap((found) => found.scopes),
    failure: all.find((found) => found.failure)?.failure,
  }
}

function nothing(failure?: string): Found {
  return { bindings: [], scopes: [], failure }
}

export function isFound({ bindings, scopes }: Found): boolean {
  return bindings.length + scopes.length > 0
}

/** Finds what names stand for, across files, as tsc does. */
export class Lookup {
  readonly #workspace: Workspace
  /** Imports and exports that are being followed, so that a circle of them ends. */
  readonly #following = new Set<Declaration | Export>()

  constructor(workspace: Workspace) {
    this.#workspace = workspace
  }

  /** A dotted name as seen from a scope. Neither found nor failed, it is a global. */
  path(site: Site, path: readonly string[], meaning: Meaning): Found {
    const [head, ...rest] = path
    const wanted = rest.length > 0 && meaning === 'type' ? 'namespace' : meaning
    return this.#descend(this.#lexical(site, head!, wanted), path.slice(0, 1), rest, meaning)
  }

  /** A dotted name among the exports of a module. */
  imported(from: SourceFile, source: string, path: readonly string[], meaning: Meaning): Found {
    return this.#descend(
      this.#module(from, source, meaning),
      [JSON.stringify(source)],
      path,
      meaning,
    )
  }

  #descend(start: Found, seen: string[], path: readonly string[], meaning: Meaning): Found {
    let found = start
    for (const [level, name] of path.entries()) {
      if (!isFound(found)) break
      const wanted = level < path.length - 1 && meaning === 'type' ? 'namespace' : meaning
      const inner = this.member(found, name, wanted)
      const owner = [...seen, ...path.slice(0, level)].join('.')
      found = isFound(inner) ? inner : nothing(inner.failure ?? `${owner} doesn't export ${name}`)
    }
    return found
  }

  member(owner: Found, name: string, meaning: Meaning): Found {
    return merge(owner.scopes.map((site) => this.#exported(site, name, meaning, new Set())))
  }

  #lexical(site: Site, name: string, meaning: Meaning): Found {
    for (let scope: number | undefined = site.scope; scope !== undefined;) {
      const here: Site = { file: site.file, scope }
      const siblings = this.#otherBlocks(here).map((block) =>
        this.#exported(block, name, meaning, new Set()),
      )
      const found = merge([this.#local(here, name, meaning), ...siblings])
      if (isFound(found) || found.failure) return found
      scope = scopeOf(here).parent
    }
    return nothing()
  }

  /** The other blocks of a namespace or an ambient module that is declared in several. */
  #otherBlocks(site: Site): Site[] {
    const { parent } = scopeOf(site)
    if (parent === undefined) return []
    const { declarations } = scopeOf({ file: site.file, scope: parent })
    const self = declarations.find((found) => 'scope' in found && found.scope === site.scope)
    if (!self) return []
    const blocks =
      self.kind === 'ambient-module'
        ? (this.#ambient.get(self.name) ?? [])
        : withName(declarations, self.name).flatMap((found) =>
            found.kind === 'namespace' ? [{ file: site.file, scope: found.scope }] : [],
          )
    return blocks.filter((block) => scopeOf(block) !== scopeOf(site))
  }

  #local(site: Site, name: string, meaning: Meaning): Found {
    const matches = withName(scopeOf(site).declarations, name).filter(({ kind }) =>
      MEANINGS[kind].includes(meaning),
    )
    const own = matches.filter(({ kind }) => kind !== 'import')
    return merge(
      (own.length > 0 ? own : matches).map((declaration): Found => {
        if (declaration.kind === 'import') return this.#follow(declaration, site, meaning)
        if (declaration.kind === 'namespace') {
          return { bindings: [], scopes: [{ file: site.file, scope: declaration.scope }] }
        }
        return { bindings: [{ ...site, declaration }], scopes: [] }
      }),
    )
  }

  #follow(link: (Declaration & { kind: 'import' }) | Export, site: Site, meaning: Meaning): Found {
    if (this.#following.has(link)) return nothing(`${link.name} is imported in a circle`)
    this.#following.add(link)
    const found = link.source
      ? this.imported(site.file, link.source, link.path, meaning)
      : this.path(site, link.path, meaning)
    this.#following.delete(link)
    return found
  }

  readonly #ambient = new Map<string, Site[]>()

  #module(from: SourceFile, source: string, meaning: Meaning): Found {
    const path = this.#workspace.locate(source, from)
    const file = path === undefined ? undefined : this.#workspace.open(path)
    if (!file) return nothing(`the module ${JSON.stringify(source)} is not found`)
    if (!this.#ambient.has(source)) this.#ambient.set(source, this.#ambientBlocks(file, source))
    const blocks = this.#ambient.get(source)!
    const sites = [{ file, scope: 0 }, ...blocks]
    // After `export = x`, the module is x.
    const assigned = sites.flatMap((site) =>
      withName(scopeOf(site).exports, '=').map((link) => this.#follow(link, site, meaning)),
    )
    return merge([{ bindings: [], scopes: sites }, ...assigned])
  }

  /** The `declare module 'name'` blocks in a package's declaration file and those it refers to. */
  #ambientBlocks(entry: SourceFile, name: string): Site[] {
    const files = new Set([entry])
    for (const file of files) {
      for (const reference of file.outline.references) {
        const referenced = this.#workspace.open(join(dirname(file.path), reference))
        if (referenced) files.add(referenced)
      }
    }
    return [...files].flatMap((file) =>
      withName(file.outline.scopes[0]!.declarations, name).flatMap((found) =>
        found.kind === 'ambient-module' && !name.startsWith('.')
          ? [{ file, scope: found.scope }]
          : [],
      ),
    )
  }

  #exported(site: Site, name: string, meaning: Meaning, visited: Set<Scope>): Found {
    const scope = scopeOf(site)
    if (visited.has(scope)) return nothing()
    visited.add(scope)
    const links = withName(scope.exports, name)
    if (links.length > 0) return merge(links.map((link) => this.#follow(link, site, meaning)))
    if (name === 'default') {
      return merge(withName(scope.exports, '=').map((link) => this.#follow(link, site, meaning)))
    }
    const declared = withName(scope.declarations, name).some(({ kind }) => kind !== 'import')
    if (scope.exportsAll && declared) return this.#local(site, name, meaning)
    for (const link of withName(scope.exports, '=')) {
      const found = this.member(this.#follow(link, site, 'namespace'), name, meaning)
      if (isFound(found)) return found
    }
    return scope.stars.length > 0 ? this.#throughStars(site, name, meaning, visited) : nothing()
  }

  #throughStars(site: Site, name: string, meaning: Meaning, visited: Set<Scope>): Found {
    const workspace = this.#workspace
    const { stars } = scopeOf(site)
    const { likely, all } = starTargets(site.file, stars, name, workspace)
    const search = (paths: string[]): Found[] =>
      paths.flatMap((path) => {
        const file = workspace.peek(path)
        const found = file && this.#exported({ file, scope: 0 }, name, meaning, visited)
        if (!found || !(isFound(found) || found.failure)) return []
        // Only the file that has the name is depended on, so an edit beside it expands nothing again.
        workspace.dependencies.add(path)
        return [found]
      })

    workspace.locate(stars[0]!, site.file)
    const results = search(likely)
    if (
      results.length === 0 &&
      visited.values().next().value === scopeOf(site) &&
      workspace.unparsed.size === 0
    ) {
      return this.#searchEverywhere(site, name, meaning, all)
    }
    const distinct = new Set(results.flatMap(({ bindings }) => bindings[0]?.declaration ?? []))
    return distinct.size > 1 ? nothing(`several "export *" lines offer ${name}`) : merge(results)
  }

  /** The slow way, for a name that no file seemed to export. Any of them could come to. */
  #searchEverywhere(site: Site, name: string, meaning: Meaning, paths: string[]): Found {
    const workspace = this.#workspace
    const pending = new Set(paths)
    for (const source of scopeOf(site).stars) workspace.locate(source, site.file)
    for (const path of pending) {
      workspace.dependencies.add(path)
      const text = workspace.host.readFile(path) ?? ''
      const file = text.includes(name) || /\*\s*from/.test(text) ? workspace.peek(path) : undefined
      if (!file) continue
      const root = file.outline.scopes[0]!
      const links = withName(root.exports, name)
      if (links.length > 0)
        return merge(links.map((link) => this.#follow(link, { file, scope: 0 }, meaning)))
      for (const source of root.stars) {
        const inner = workspace.locate(source, file)
        if (inner) pending.add(inner)
      }
    }
    return nothing()
  }
}
