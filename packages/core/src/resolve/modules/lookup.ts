import { Fatal, placeIn, problem } from '../../diagnostics/problem.ts'
import type { Declaration, Export, Scope } from '../../read/outline.ts'
import type { SourceFile } from '../../sources.ts'
import { Ambients, type Augmentation } from './ambients.ts'
import { starTargets } from './barrels.ts'
import {
  type Binding,
  blockOf,
  declarationsIn,
  declaredIn,
  type Found,
  isClassExpression,
  isFound,
  isShared,
  type Meaning,
  merge,
  nothing,
  scopeOf,
  type Site,
  withName,
} from './found.ts'
import type { Workspace } from './workspace.ts'

export { type Binding, type Found, isFound, type Meaning, type Site } from './found.ts'

/** Finds what names stand for, across files, as tsc does. */
export class Lookup {
  readonly #workspace: Workspace
  readonly #ambients: Ambients
  /** Finds what an augmentation adds to, and so applies none itself. That one has none of its own. */
  readonly #plain: Lookup | undefined
  /** Imports and exports that are being followed, so that a circle of them ends. */
  readonly #following = new Set<Declaration | Export>()

  constructor(workspace: Workspace, shared?: Ambients) {
    this.#workspace = workspace
    this.#ambients = shared ?? new Ambients(workspace)
    this.#plain = shared ? undefined : new Lookup(workspace, this.#ambients)
  }

  /** Whether a declaration stands in an augmentation. */
  augments(binding: Binding): boolean {
    return this.#ambients.adds(binding)
  }

  /** A dotted name as seen from a scope. Neither found nor failed, it may be the standard library's. */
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
    let expression: Found | undefined
    for (let scope: number | undefined = site.scope; scope !== undefined;) {
      const here: Site = { file: site.file, scope }
      const found = this.#inScope(here, name, meaning)
      if (isFound(found) || found.failure) return found
      if (meaning === 'type' && declarationsIn(here, name, meaning).some(isClassExpression))
        expression ??= declaredIn(here, name, 'value')
      scope = scopeOf(here).parent
    }
    // `const User = class {}` names no type, so it counts only where nothing else does.
    const global = this.#global(name, meaning)
    return isFound(global) ? global : (expression ?? global)
  }

  /** What a name means in one scope, with all the declarations that merge with it. */
  #inScope(site: Site, name: string, meaning: Meaning): Found {
    const own = declaredIn(site, name, meaning)
    if (!isFound(own)) {
      const imported = this.#importedIn(site, name, meaning)
      if (imported) return imported
    } else if (!isShared(site, name)) return this.#augmented(own, name, meaning)

    const block = blockOf(site)
    if (block?.kind === 'global' || (site.scope === 0 && this.#workspace.isScript(site.file))) {
      const global = this.#global(name, meaning)
      return isFound(own)
        ? { ...merge([global, own]), global: isFound(global) }
        : block
          ? nothing()
          : global
    }
    if (block?.kind === 'ambient-module' && isFound(own) && this.#ambients.isAugmentation(site)) {
      const target = this.#plain?.imported(site.file, block.name, [name], meaning)
      if (target && isFound(target))
        return this.#augmented(target, nameOf(target, name), meaning, own)
    }
    const blocks = this.#mergedBlocks(site, name).map((other) =>
      this.#sharedIn(other, name, meaning),
    )
    return this.#augmented(
      merge(site.scope === 0 ? [own, ...blocks] : [...blocks, own]),
      name,
      meaning,
    )
  }

  #importedIn(site: Site, name: string, meaning: Meaning): Found | undefined {
    const links = declarationsIn(site, name, meaning).filter((found) => found.kind === 'import')
    return links.length > 0
      ? merge(links.map((link) => this.#follow(link, site, meaning)))
      : undefined
  }

  /** What another block sees of a name in this one. An import is seen only after `export import`. */
  #sharedIn(site: Site, name: string, meaning: Meaning): Found {
    if (!isShared(site, name)) return nothing()
    const own = declaredIn(site, name, meaning)
    const passedOn = !isFound(own) && withName(scopeOf(site).exports, name).length > 0
    const isAlias = declarationsIn(site, name, meaning).some(
      (one) => one.kind === 'import' && !one.source,
    )
    return (passedOn && isAlias && this.#importedIn(site, name, meaning)) || own
  }

  /** All the blocks of the namespace or module that a scope is a block of, as far as they matter for a name. */
  #mergedBlocks(site: Site, name: string): Site[] {
    const block = blockOf(site)
    const { file } = site
    if (block?.kind === 'namespace')
      return this.#inScope({ file, scope: scopeOf(site).parent! }, block.name, 'namespace').scopes
    if (block?.kind === 'ambient-module') {
      const { scopes } = this.#moduleScopes(file, block.name)
      return [...scopes, ...scopes.flatMap((one) => this.#augmentationsOf(one, name))]
    }
    return site.scope === 0 ? this.#augmentationsOf(site, name) : []
  }

  #global(name: string, meaning: Meaning): Found {
    if (name === 'globalThis') return nothing()
    const declared = this.#ambients
      .globalScopes(name)
      .map((site) => this.#sharedIn(site, name, meaning))
    const found = this.#augmented(merge(declared), name, meaning)
    return isFound(found) ? { ...found, global: true } : found
  }

  /** The declarations of a name, with those that augmentations add. A declaration has them however it was reached. */
  #augmented(found: Found, name: string, meaning: Meaning, known = nothing()): Found {
    if (!this.#plain || !isFound(found)) return found
    const adding = this.#ambients.addingTo(name)
    if (adding.length === 0 && !isFound(known)) return found
    const modules = new Map<Scope, Augmentation>()
    const added = adding.flatMap(([block, exported]) => {
      const more = declaredIn(block, exported, meaning)
      if (!isFound(more)) return []
      const target = this.#plain!.imported(block.file, block.source, [exported], meaning)
      const same =
        target.bindings.some(({ declaration }) =>
          found.bindings.some((one) => one.declaration === declaration),
        ) ||
        target.scopes.some((site) => found.scopes.some((one) => scopeOf(one) === scopeOf(site)))
      if (!same) return []
      const [module] = this.#moduleScopes(block.file, block.source).scopes
      modules.set(scopeOf(module!), block)
      return more
    })
    if (modules.size > 1) throw augmentedTwice(name, [...modules.values()])
    return added.length > 0 || isFound(known) ? merge([found, ...added, known]) : found
  }

  /** The augmentations of a scope's module that declare a name. */
  #augmentationsOf(site: Site, name: string): Site[] {
    if (!this.#plain) return []
    return this.#ambients
      .declaring(name)
      .filter((block) =>
        this.#moduleScopes(block.file, block.source).scopes.some(
          (one) => scopeOf(one) === scopeOf(site),
        ),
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

  #module(from: SourceFile, source: string, meaning: Meaning): Found {
    const found = this.#moduleScopes(from, source)
    // After `export = x`, the module is x.
    const all = [found]
    for (const site of found.scopes) {
      for (const link of withName(scopeOf(site).exports, '='))
        all.push(this.#follow(link, site, meaning))
    }
    return merge(all)
  }

  /** The file that an import leads to, or the blocks that declare the module. */
  #moduleScopes(from: SourceFile, source: string): Found {
    const workspace = this.#workspace
    const path = workspace.locate(source, from)
    const untyped = path !== undefined && workspace.isUntyped(path, from)
    const file = path === undefined || untyped ? undefined : workspace.open(path)
    const late = file && this.#ambients.meet(file)
    if (late) return nothing(late)
    const blocks = this.#ambients.moduleBlocks(source, file)
    const declared = blocks.filter((block) => workspace.isScript(block.file))
    const scopes = declared.length > 0 || !file ? blocks : [{ file, scope: 0 }, ...blocks]
    if (scopes.length > 0) return { bindings: [], scopes }
    return nothing(
      `the module ${JSON.stringify(source)} ${untyped ? 'is JavaScript without types' : 'is not found'}`,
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
    if (isShared(site, name) && isFound(declaredIn(site, name, meaning)))
      return this.#inScope(site, name, meaning)
    for (const link of withName(scope.exports, '=')) {
      const found = this.member(this.#follow(link, site, 'namespace'), name, meaning)
      if (isFound(found)) return found
    }
    const starred =
      scope.stars.length > 0 ? this.#throughStars(site, name, meaning, visited) : nothing()
    if (isFound(starred) || starred.failure) return starred
    return merge(this.#augmentationsOf(site, name).map((block) => declaredIn(block, name, meaning)))
  }

  #throughStars(site: Site, name: string, meaning: Meaning, visited: Set<Scope>): Found {
    const workspace = this.#workspace
    const { stars } = scopeOf(site)
    if (this.#ambients.declaresAny(stars)) {
      const sites = stars.flatMap((source) => this.#moduleScopes(site.file, source).scopes)
      return oneOf(
        sites.map((inner) => this.#exported(inner, name, meaning, visited)),
        name,
      )
    }
    const { likely, all } = starTargets(site.file, stars, name, workspace)
    const search = (paths: string[]): Found[] =>
      paths.flatMap((path) => {
        const module = this.#behindStar(site, path)
        const found = merge([
          nothing(module.failure),
          ...module.scopes.map((inner) => this.#exported(inner, name, meaning, visited)),
        ])
        if (!isFound(found) && !found.failure) return []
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
    return oneOf(results, name)
  }

  /** The module at the path that one of a scope's `export *` lines leads to. */
  #behindStar(site: Site, path: string): Found {
    const workspace = this.#workspace
    const file = workspace.peek(path)
    if (!file) return nothing()
    if (file.outline.script) {
      const source = scopeOf(site).stars.find((one) => workspace.target(one, site.file) === path)
      return this.#moduleScopes(site.file, source!)
    }
    const late = this.#ambients.meet(file)
    return late ? nothing(late) : { bindings: [], scopes: [{ file, scope: 0 }] }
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
        if (inner && !workspace.isUntyped(inner, file)) pending.add(inner)
      }
    }
    return nothing()
  }
}

/**
 * After `declare module 'lib'` and `declare module 'barrel'`, tsc has one merged type or two that
 * differ, by the order of its files. Neither way to a type can tell which, so the work ends here.
 */
function augmentedTwice(name: string, blocks: Augmentation[]): Fatal {
  const last = blocks.at(-1)!
  const sources = blocks.map(({ source }) => JSON.stringify(source)).join(' and ')
  const reason = `it is augmented through several modules, ${sources}`
  return new Fatal({
    ...problem('unresolved-type', placeIn(last.file, blockOf(last)!), name, reason),
    mend: 'In each `declare module`, name the module that declares the type.',
  })
}

function oneOf(offers: Found[], name: string): Found {
  const distinct = new Set(offers.flatMap(({ bindings }) => bindings[0]?.declaration ?? []))
  return distinct.size > 1 ? nothing(`several "export *" lines offer ${name}`) : merge(offers)
}

/** The name that a declaration has where it stands, which an export may have changed. */
function nameOf({ bindings }: Found, exported: string): string {
  return bindings[0]?.declaration.name ?? exported
}
