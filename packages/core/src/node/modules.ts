import { lstatSync } from 'node:fs'
import type { ResolverFactory } from 'oxc-resolver'
import { dirname, isAbsolute, join, normalize, resolve } from 'pathe'
import type { ImportMode } from '../read/outline.ts'
import { isComponentFile } from '../read/script.ts'
import { isInstalled } from '../resolve/modules/workspace.ts'
import { ownTargets, pathTargets } from './specifier-maps.ts'
import { isFile, type Tsconfig } from './tsconfig.ts'

/** The nearest package.json to a file, whatever it holds. */
export type ScopeOf = (
  path: string,
) => { directory: string; json: Record<string, unknown> } | undefined

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/i
const TYPED = /\.[cm]?tsx?$/i
const RELATIVE = /^\.\.?(?:\/|$)/

/** Resolves imports as tsc does under one tsconfig, whose options hold for every importer. */
export class Modules {
  readonly #base: ResolverFactory
  readonly #config: Tsconfig | undefined
  readonly #scopeOf: ScopeOf
  /** Whether the project's TypeScript is older than 6, which changed many defaults. */
  readonly old: boolean
  readonly #version: string | undefined
  readonly #module: string
  readonly #resolution: 'node10' | 'node16' | 'bundler'
  readonly #resolvers: Partial<Record<ImportMode, ResolverFactory>> = {}

  constructor(base: ResolverFactory, config: Tsconfig | undefined, scopeOf: ScopeOf) {
    this.#base = base
    this.#config = config
    this.#scopeOf = scopeOf
    this.#version = config && compilerVersion(config.directory, scopeOf)
    const old = (this.old = parseInt(this.#version ?? '') < 6)
    const { module = old ? 'commonjs' : 'esnext', moduleResolution = '' } = config?.options ?? {}
    this.#module = module.toLowerCase()
    // get-tsconfig fills in `classic` where TypeScript 5 would.
    const named = moduleResolution.toLowerCase().replace('classic', '')
    if (/^node(?:1[6-9]|2\d|next)$/.test(named || this.#module)) this.#resolution = 'node16'
    else if (named.startsWith('node') || (!named && old && this.#module !== 'preserve'))
      this.#resolution = 'node10'
    else this.#resolution = 'bundler'
  }

  resolve(specifier: string, importer: string, forced?: ImportMode): string | undefined {
    const mode = forced ?? this.#modeOf(importer)
    const options = this.#config?.options
    const maps = this.#resolution !== 'node10' || forced === 'import'
    const resolver = this.#resolverFor(mode)
    const typesAt = (target: string): string | undefined =>
      sourcePath(resolver.resolveDtsSync(importer, asSpecifier(target)).path)
    const firstOf = (targets: string[]): string | undefined => {
      for (const target of targets) {
        const path = typesAt(target)
        if (path) return path
      }
      return undefined
    }
    if (isComponentFile(specifier) || RELATIVE.test(specifier))
      return (
        firstOf([specifier, ...this.#inOtherRoots(specifier, importer)]) ??
        componentAt(resolver, specifier, importer)
      )

    // oxc-resolver applies no tsconfig to an installed file, maps no output back to its source, and always reads `exports`.
    const aliased = firstOf(this.#aliasTargets(specifier))
    if (aliased && (TYPED.test(aliased) || options?.allowJs)) return aliased
    for (const target of maps ? this.#ownTargets(specifier, importer, mode) : []) {
      const source = this.#sourcesOf(target).find(isFile)
      if (source) return source
      if (candidatesAt(target).some((path) => TYPED.test(path) && isFile(path))) break
    }
    if (!maps || options?.resolvePackageJsonExports === false) {
      const path = this.#packagePaths(specifier, importer)
        .map(typesAt)
        .find((one) => one && TYPED.test(one))
      if (path) return path
    }
    return typesAt(specifier)
  }

  /** Where `rootDirs` let a relative import lead as well. */
  #inOtherRoots(specifier: string, importer: string): string[] {
    const config = this.#config
    if (!config?.options.rootDirs || !RELATIVE.test(specifier)) return []
    const roots = config.options.rootDirs.map((root) => resolve(config.directory, root))
    const target = join(dirname(importer), specifier)
    const [home] = roots
      .filter((root) => target.startsWith(`${root}/`))
      .sort((a, b) => b.length - a.length)
    return home
      ? roots.filter((root) => root !== home).map((root) => root + target.slice(home.length))
      : []
  }

  /** The paths that a specifier stands for where packages' `exports` don't count, the nearest first. */
  #packagePaths(specifier: string, importer: string): string[] {
    const [, name, rest] = /^((?:@[^/]+\/)?[^/]*)(.*)$/s.exec(specifier)!
    const paths: string[] = []
    for (let folder = dirname(importer); ; folder = dirname(folder)) {
      for (const home of [name!, `@types/${name!.replace(/^@(.*)\//, '$1__')}`]) {
        const manifest = join(folder, 'node_modules', home, 'package.json')
        if (!isFile(manifest)) continue
        // Only a look-up by name applies `typesVersions` to a subpath.
        if (rest && this.#scopeOf(manifest)?.json.typesVersions) return paths
        paths.push(dirname(manifest) + rest)
      }
      if (dirname(folder) === folder) return paths
    }
  }

  /** Paths at which a file would mend an import or take it over, the preferred ones first. */
  candidates(specifier: string, importer: string): string[] {
    if (RELATIVE.test(specifier)) return candidatesAt(join(dirname(importer), specifier))
    const aliased = pathTargets(this.#config?.paths ?? {}, specifier).map(normalize)
    const own = this.#ownTargets(specifier, importer, this.#modeOf(importer))
    return [
      ...aliased.flatMap(candidatesAt),
      ...own.flatMap((target) => this.#sourcesOf(target)),
      ...linkedManifest(specifier, importer),
    ]
  }

  /** Whether a file's imports count as `import` or as `require`. */
  #modeOf(importer: string): ImportMode {
    const flavour = /\.([cm])[jt]s$/i.exec(importer)?.[1]?.toLowerCase()
    if (flavour) return flavour === 'c' ? 'require' : 'import'
    if (this.#resolution === 'node16' || isInstalled(importer)) {
      const type = this.#scopeOf(importer)?.json.type
      if (type === 'module') return 'import'
      if (type === 'commonjs' || this.#resolution === 'node16') return 'require'
    }
    return this.#module === 'commonjs' ? 'require' : 'import'
  }

  #conditions(mode: ImportMode): string[] {
    const node = this.#resolution !== 'bundler' || !this.#config ? ['node'] : []
    return [mode, 'types', ...node, ...(this.#config?.options.customConditions ?? [])]
  }

  #resolverFor(mode: ImportMode): ResolverFactory {
    return (this.#resolvers[mode] ??= this.#base.cloneWithOptions({
      ...(this.#config && { tsconfig: { configFile: this.#config.path } }),
      conditionNames: this.#conditions(mode),
      typesVersions: this.#version ?? 'latest',
    }))
  }

  #aliasTargets(specifier: string): string[] {
    if (!this.#config) return []
    const { paths, options, directory } = this.#config
    const targets = pathTargets(paths, specifier)
    return targets.length === 0 && options.baseUrl
      ? [resolve(directory, options.baseUrl, specifier)]
      : targets
  }

  /** The files that the project's own package maps a specifier to, if they could be tsc's output. */
  #ownTargets(specifier: string, importer: string, mode: ImportMode): string[] {
    const scope = this.#config?.outputs.length && !isInstalled(importer) && this.#scopeOf(importer)
    if (!scope || !this.#config!.path.startsWith(`${scope.directory}/`)) return []
    return ownTargets(scope.json, specifier, this.#conditions(mode))
      .filter((target) => target.startsWith('./'))
      .map((target) => join(scope.directory, target))
  }

  /** The files that tsc would compile to an output. */
  #sourcesOf(output: string): string[] {
    const { outputs, options, directory } = this.#config!
    const folder = outputs.find((one) => output.startsWith(`${one}/`))
    const parts = folder && /^(.*?)\.(?:d\.([cm]?)ts|([cm]?)js)$/.exec(output.slice(folder.length))
    if (!parts) return []
    const stem = resolve(directory, options.rootDir ?? '.') + parts[1]
    const flavour = parts[2] || parts[3]
    const extensions = flavour ? [`${flavour}ts`, `${flavour}js`] : ['tsx', 'ts', 'jsx', 'js']
    return extensions.map((extension) => `${stem}.${extension}`)
  }
}

/** An import that tsc can't resolve may still work in a bundler. `resolvers` go by the importer's own tsconfig. */
export function resolveLoosely(
  resolvers: ResolverFactory[],
  specifier: string,
  importer: string,
): string | undefined {
  for (const resolver of resolvers) {
    const path =
      sourcePath(resolver.resolveDtsSync(importer, specifier).path) ??
      componentAt(resolver, specifier, importer)
    if (path) return path
  }
  return undefined
}

/** The package.json of a linked package, as the link shows it. It is another file once the link leads elsewhere. */
function linkedManifest(specifier: string, importer: string): string[] {
  const [name] = /^(?:@[^/]+\/)?[^/]*/.exec(specifier)!
  for (let folder = dirname(importer); dirname(folder) !== folder; folder = dirname(folder)) {
    const home = join(folder, 'node_modules', name)
    if (isFile(`${home}/package.json`))
      return lstatSync(home).isSymbolicLink() ? [`${home}/package.json`] : []
  }
  return []
}

function componentAt(
  resolver: ResolverFactory,
  specifier: string,
  importer: string,
): string | undefined {
  return isComponentFile(specifier)
    ? sourcePath(resolver.resolveFileSync(importer, specifier).path)
    : undefined
}

/** oxc-resolver passes over the package.json of a folder whose absolute path ends in a slash. */
function asSpecifier(target: string): string {
  return isAbsolute(target) ? target.replace(/(?<=.)\/$/, '') : target
}

function sourcePath(path: string | undefined): string | undefined {
  return path !== undefined && SOURCE.test(path) ? normalize(path) : undefined
}

function candidatesAt(base: string): string[] {
  if (isComponentFile(base)) return [base]
  const [, stem, flavour = ''] = /^(.*?)(?:\.([cm]?)[jt]sx?)?$/.exec(base)!
  return [
    `${stem}.${flavour}ts`,
    `${stem}.tsx`,
    `${stem}.d.${flavour}ts`,
    `${stem}.${flavour}js`,
    ...['ts', 'tsx', 'd.ts', 'js'].map((extension) => `${stem}/index.${extension}`),
  ]
}

/** The version of the TypeScript that is installed for a folder. Defaults and `typesVersions` depend on it. */
function compilerVersion(directory: string, scopeOf: ScopeOf): string | undefined {
  const manifest = `${directory}/node_modules/typescript/package.json`
  if (isFile(manifest)) return /^\d+\.\d+\.\d+/.exec(String(scopeOf(manifest)?.json.version))?.[0]
  return dirname(directory) === directory ? undefined : compilerVersion(dirname(directory), scopeOf)
}
