import { dirname, join } from 'pathe'
import type { AmbientFile } from '../../host.ts'
import type { Scope, Tag } from '../../read/outline.ts'
import { isDeclarationFile, MACRO_MODULE } from '../../read/script.ts'
import { looksLikeRule } from '../../read/tags.ts'
import type { SourceFile } from '../../sources.ts'
import { blockOf, scopeOf, type Site, withName } from './found.ts'
import { isInstalled, type Workspace } from './workspace.ts'

/** A `declare module` block that adds to a module which is declared elsewhere. */
export interface Augmentation extends Site {
  source: string
}

/** What the project declares outside its modules: globals, ambient modules and augmentations. */
export class Ambients {
  readonly #workspace: Workspace
  readonly #met = new Map<SourceFile, string | undefined>()
  readonly #indexed = new Set<SourceFile>()
  readonly #seen = new Set<string>()
  /** A file is parsed only once a name is asked for that its text has. */
  readonly #unread = new Set<AmbientFile>()
  /** By each name that they declare. */
  readonly #scripts = new Map<string, Site[]>()
  readonly #blocksOfPackages = new Map<string, Site[]>()
  readonly #globals: Site[] = []
  readonly #modules = new Map<string, Site[]>()
  readonly #augmentations: Augmentation[] = []
  /** The blocks that add to what is declared elsewhere, and those that a package has for itself. */
  readonly #adding = new Set<Scope>()
  readonly #packaged = new Set<Scope>()
  /** The names that have been looked up, for which a new augmentation comes too late. */
  readonly #asked = new Set<string>()
  /** The lists in which no module was declared, each with how much was known at the time. */
  readonly #undeclared = new Map<readonly string[], number>()
  #started = false
  #hasPackages = false

  constructor(workspace: Workspace) {
    this.#workspace = workspace
  }

  /** Takes in the blocks of a file that an import has led to. Gives the reason if that changes an earlier answer. */
  meet(file: SourceFile): string | undefined {
    this.#start()
    if (!this.#met.has(file)) {
      const { bareImports, references } = file.outline
      const before = this.#augmentations.length
      this.#index(file)
      if (bareImports || references.length > 0) this.#add(this.#workspace.ambientFiles(file.path))
      this.#addPackages(file)
      const late = this.#augmentations
        .slice(before)
        .find((block) => ruledNames(block).some((name) => this.#asked.has(name)))
      this.#met.set(
        file,
        late &&
          `${JSON.stringify(late.source)} is augmented by a file that the tsconfig doesn't list`,
      )
    }
    return this.#met.get(file)
  }

  /** The scopes in which a global name may be declared: scripts, then `declare global` blocks. */
  globalScopes(name: string): Site[] {
    this.#read(name)
    return [...(this.#scripts.get(name) ?? []), ...this.#globals]
  }

  /** The blocks that declare a module, which tsc prefers to any package of that name. `entry` is that package's file. */
  moduleBlocks(name: string, entry?: SourceFile): Site[] {
    this.#read(name)
    const declared = this.#modules.get(name) ?? []
    const own = entry && !name.startsWith('.') ? this.#packageBlocks(entry, name) : []
    if (own.length === 0) return declared
    for (const site of own) this.#packaged.add(scopeOf(site))
    const others = declared.filter((site) => !this.#packaged.has(scopeOf(site)))
    for (const site of others) this.#adding.add(scopeOf(site))
    return [...own, ...others]
  }

  /** Whether a block declares any of these modules. A barrel asks it of the same long list for every name. */
  declaresAny(names: readonly string[]): boolean {
    this.#start()
    const known = this.#seen.size + this.#modules.size
    if (this.#undeclared.get(names) === known) return false
    if (names.some((name) => this.moduleBlocks(name).length > 0)) return true
    this.#undeclared.set(names, known)
    return false
  }

  /** The augmentations that declare a name. */
  declaring(name: string): Augmentation[] {
    this.#read(name)
    return this.#augmentations.filter(
      (block) => withName(scopeOf(block).declarations, name).length > 0,
    )
  }

  /** The augmentations that may add to a declaration, each with the name under which it would. */
  addingTo(name: string): [Augmentation, string][] {
    this.#asked.add(name)
    this.#read(name)
    if (this.#augmentations.length === 0) return []
    return this.#augmentations.flatMap((block) => {
      // A module may export a declaration under another name. That is worth following for a rule.
      const same = withName(scopeOf(block).declarations, name).length > 0 ? [name] : []
      return [...new Set([...same, ...ruledNames(block)])].map((one): [Augmentation, string] => [
        block,
        one,
      ])
    })
  }

  isAugmentation(site: Site): boolean {
    return this.#augmentations.some((block) => scopeOf(block) === scopeOf(site))
  }

  /** Whether a scope lies in a block that adds to what is declared elsewhere. */
  adds({ file, scope }: Site): boolean {
    const inner = file.outline.scopes[scope]!
    if (this.#adding.has(inner)) return !this.#packaged.has(inner)
    return inner.parent !== undefined && this.adds({ file, scope: inner.parent })
  }

  #start(): void {
    if (this.#started) return
    this.#started = true
    this.#add(this.#workspace.ambientFiles())
    this.meet(this.#workspace.entry)
  }

  /** One package may augment another. So once a type is taken from any, those that the entry imports count. */
  #addPackages(met: SourceFile): void {
    const workspace = this.#workspace
    const { entry, host } = workspace
    if (this.#hasPackages || host.packageOf(met.path)?.file === host.packageOf(entry.path)?.file)
      return
    this.#hasPackages = true
    for (const found of entry.outline.scopes[0]!.declarations) {
      const source = found.kind === 'import' ? found.source : undefined
      if (source === undefined || source === MACRO_MODULE || source.startsWith('.')) continue
      const path = workspace.target(source, entry)
      if (path && !workspace.isUntyped(path, entry)) this.#add(workspace.ambientFiles(path))
    }
  }

  #add(files: readonly AmbientFile[]): void {
    for (const found of files) {
      const { path, blocks, ruled, names } = found
      if (this.#seen.has(path)) continue
      this.#seen.add(path)
      // An edit there could add to any type.
      if (!isInstalled(path) && (blocks || (isDeclarationFile(path) && names.size > 0)))
        this.#workspace.dependencies.add(path)
      if (ruled) this.#open(path)
      else this.#unread.add(found)
    }
  }

  /** Takes in the files that seem to declare a name. */
  #read(name: string): void {
    this.#start()
    for (const found of this.#unread) {
      if (found.names.has(name) && this.#unread.delete(found)) this.#open(found.path)
    }
  }

  #open(path: string): void {
    const file = this.#workspace.open(path)
    if (file) this.#index(file)
  }

  #index(file: SourceFile): void {
    if (this.#indexed.has(file)) return
    this.#indexed.add(file)
    if (this.#workspace.isScript(file)) {
      for (const name of new Set(file.outline.scopes[0]!.declarations.map((one) => one.name)))
        this.#scripts.set(name, [...(this.#scripts.get(name) ?? []), { file, scope: 0 }])
    }
    file.outline.scopes.forEach(({ parent }, scope) => {
      const site = { file, scope }
      const block = blockOf(site)
      if (!block || block.kind === 'namespace' || block.name === MACRO_MODULE) return
      if (block.kind === 'ambient-module' && parent === 0 && this.#workspace.isScript(file)) {
        this.#modules.set(block.name, [...(this.#modules.get(block.name) ?? []), site])
        return
      }
      this.#adding.add(scopeOf(site))
      if (block.kind === 'global') this.#globals.push(site)
      else this.#augmentations.push({ ...site, source: block.name })
    })
  }

  /** The `declare module 'name'` blocks in a package's declaration file and those it refers to. */
  #packageBlocks(entry: SourceFile, name: string): Site[] {
    const key = `${entry.path}\0${name}`
    if (!this.#blocksOfPackages.has(key))
      this.#blocksOfPackages.set(key, this.#findBlocks(entry, name))
    return this.#blocksOfPackages.get(key)!
  }

  #findBlocks(entry: SourceFile, name: string): Site[] {
    const files = new Set([entry])
    for (const file of files) {
      for (const reference of file.outline.references) {
        const referenced = this.#workspace.open(join(dirname(file.path), reference))
        if (referenced) files.add(referenced)
      }
    }
    return [...files].flatMap((file) =>
      withName(file.outline.scopes[0]!.declarations, name).flatMap((found) =>
        found.kind === 'ambient-module' ? [{ file, scope: found.scope }] : [],
      ),
    )
  }
}

const namesWithRules = new WeakMap<Scope, string[]>()

/** The names in a block whose declarations seem to have a rule. */
function ruledNames(site: Site): string[] {
  const scope = scopeOf(site)
  if (!namesWithRules.has(scope)) {
    const seemsRule = ({ name, value }: Tag): boolean =>
      name === 'pex' || name === 'access' || looksLikeRule(value)
    const names = scope.declarations.filter((found) =>
      'scope' in found
        ? ruledNames({ file: site.file, scope: found.scope }).length > 0
        : 'extends' in found && [found, ...found.members].some(({ tags }) => tags.some(seemsRule)),
    )
    namesWithRules.set(
      scope,
      names.map(({ name }) => name),
    )
  }
  return namesWithRules.get(scope)!
}
