import { readFileSync } from 'node:fs'
import { ResolverFactory } from 'oxc-resolver'
import { dirname, join, normalize } from 'pathe'
import type { AmbientFile, Host, PackageInfo, ProjectConfig } from '../host.ts'
import { mayUseMacros } from '../project.ts'
import type { ImportMode } from '../read/outline.ts'
import { isInstalled } from '../resolve/modules/workspace.ts'
import { mayHaveRules } from '../resolve/tags/hints.ts'
import { AmbientFiles, type Disk } from './ambient-files.ts'
import { Modules, resolveLoosely, type ScopeOf } from './modules.ts'
import { type CompilerFlags, type Tsconfig, Tsconfigs, unreadable } from './tsconfig.ts'

interface Manifest {
  file: string
  directory: string
  text: string
  json: Record<string, unknown>
}

const NO_CONFIG: ProjectConfig = { files: [], declarations: 'none' }
/** Given a mere `'utf8'`, Node builds this anew for each file. */
const AS_TEXT = { encoding: 'utf8', flag: 'r' } as const
const ENTRIES = ['main', 'types', 'typings', 'exports']

/** A file's text, or `undefined` if it isn't there. UTF-16 is known by its byte-order mark. */
export function readText(path: string): string | undefined {
  let bytes: Buffer
  try {
    // Node reads UTF-8 several times faster than it gives bytes.
    const text = readFileSync(path, AS_TEXT)
    if (!text.startsWith('\uFFFD')) return text
    bytes = readFileSync(path)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code!))
      return undefined
    throw error
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le')
  if (bytes[0] === 0xfe && bytes[1] === 0xff && bytes.length % 2 === 0)
    return bytes.swap16().toString('utf16le')
  return bytes.toString('utf8')
}

/** The real disk, with imports resolved as tsc resolves them. */
export class NodeHost implements Host {
  readonly root: string
  readonly readFile = readText
  readonly #resolver = new ResolverFactory({ tsconfig: 'auto' })
  readonly #loose = ['import', 'require'].map((mode) =>
    this.#resolver.cloneWithOptions({ tsconfig: 'auto', conditionNames: [mode, 'node'] }),
  )
  readonly #ambientFiles = new AmbientFiles()
  readonly #flags: CompilerFlags | undefined
  #configs: Tsconfigs
  readonly #modules = new Map<string, Modules>()
  readonly #resolved = new Map<string, string | undefined>()
  readonly #manifests = new Map<string, Manifest | undefined>()
  readonly #packages = new Map<string, PackageInfo | undefined>()
  #plain?: Set<string>

  constructor(root: string = process.cwd(), flags?: CompilerFlags) {
    this.root = normalize(root)
    this.#flags = flags
    this.#configs = new Tsconfigs(this.#resolver, flags)
  }

  refresh(): void {
    this.#resolver.clearCache()
    this.#configs = new Tsconfigs(this.#resolver, this.#flags)
    for (const cache of [this.#modules, this.#resolved, this.#manifests, this.#packages])
      cache.clear()
    this.#plain?.clear()
  }

  resolve(
    specifier: string,
    importer: string,
    tsconfig?: string,
    mode?: ImportMode,
  ): string | undefined {
    return cached(this.#resolved, [importer, specifier, tsconfig, mode].join('\0'), () => {
      const config = this.#configFor(importer, tsconfig)
      const path =
        this.#modulesOf(config).resolve(specifier, importer, mode) ??
        resolveLoosely(this.#loose, specifier, importer)
      // A file outside any tsconfig's folder is compiled by the project that imports it.
      const outer = path || config ? undefined : this.#rootConfig()
      return outer ? this.#modulesOf(outer).resolve(specifier, importer, mode) : path
    })
  }

  candidates(specifier: string, importer: string, tsconfig?: string): string[] {
    return this.#modulesOf(this.#configFor(importer, tsconfig)).candidates(specifier, importer)
  }

  packageOf(path: string): PackageInfo | undefined {
    return cached(this.#packages, path.slice(0, path.lastIndexOf('/')), () => {
      const manifest = this.#manifestOf(path)
      if (!manifest) return undefined
      const { file, directory, text, json } = manifest
      const { name, fieldtags: settings } = json
      const importable = !json.private || ENTRIES.some((key) => json[key] !== undefined)
      // A package.json that only sets "type" for a folder must not hide the settings above it.
      const bare = name === undefined && settings === undefined && dirname(directory) !== directory
      const outer = bare ? this.packageOf(directory) : undefined
      return outer?.settings !== undefined
        ? outer
        : { file, directory, text, name: String(name ?? ''), settings, importable }
    })
  }

  configOf(path: string, named?: string): ProjectConfig {
    if (named === undefined) return this.#configFor(path)?.summary ?? NO_CONFIG
    const config = this.#configs.at(named)
    // A solution compiles nothing itself.
    const inner = config && this.#referenced(path, config)
    if (!inner) return config?.summary ?? NO_CONFIG
    return {
      ...inner.summary,
      files: [...new Set([...inner.summary.files, ...config.summary.files])],
    }
  }

  ambientFiles(tsconfig: string | undefined, loader?: string): AmbientFile[] {
    const disk: Disk = {
      readFile: (path) => {
        const text = readText(path)
        // The search reads every source, which spares the declaration file a second reading.
        if (!this.#plain || text === undefined) return text
        if (mayUseMacros(text) || mayHaveRules(text)) this.#plain.delete(path)
        else this.#plain.add(path)
        return text
      },
      resolve: (specifier, importer) => this.resolve(specifier, importer, tsconfig),
    }
    if (loader !== undefined) return this.#ambientFiles.loadedBy(loader, disk)
    const config = tsconfig === undefined ? undefined : this.#configs.at(tsconfig)
    if (!config) return []
    return this.#ambientFiles.ofProject(config, {
      ...disk,
      loadsAllTypes: this.#modulesOf(config).old,
    })
  }

  notePlainFiles(): void {
    this.#plain ??= new Set()
  }

  isPlain(path: string): boolean {
    return !!this.#plain?.has(path)
  }

  forcesModule(path: string, tsconfig: string): boolean {
    const { module = '', moduleDetection = /^node/i.test(module) ? 'force' : 'auto' } =
      this.#configs.at(tsconfig)?.options ?? {}
    return (
      /^force$/i.test(moduleDetection) ||
      (/^auto$/i.test(moduleDetection) && /\.[cm]ts$/.test(path))
    )
  }

  /** The tsconfig whose options hold in a file. A referenced project keeps its own. */
  #configFor(file: string, tsconfig?: string): Tsconfig | undefined {
    const config = tsconfig === undefined ? undefined : this.#configs.at(tsconfig)
    if (config) return this.#referenced(file, config) ?? config
    const nearest = this.#configs.nearest(file)
    if (nearest || isInstalled(file)) return nearest
    const outer = this.#rootConfig()
    return outer && (outer.lists(file) ? outer : this.#referenced(file, outer))
  }

  #referenced(file: string, config: Tsconfig): Tsconfig | undefined {
    if (!config.json.references?.length || config.lists(file)) return undefined
    return this.#configs.referencedFor(file, config)
  }

  #rootConfig(): Tsconfig | undefined {
    return this.#configs.at(join(this.root, 'tsconfig.json'))
  }

  #modulesOf(config: Tsconfig | undefined): Modules {
    const scopeOf: ScopeOf = (path) => this.#manifestOf(path)
    return cached(
      this.#modules,
      config?.path ?? '',
      () => new Modules(this.#resolver, config, scopeOf),
    )
  }

  #manifestOf(path: string): Manifest | undefined {
    const directory = dirname(path)
    return cached(this.#manifests, directory, () => {
      const file = join(directory, 'package.json')
      const text = readText(file)
      if (text !== undefined) return { file, directory, text, json: parseManifest(file, text) }
      return dirname(directory) === directory ? undefined : this.#manifestOf(directory)
    })
  }
}

function cached<T>(cache: Map<string, T>, key: string, work: () => T): T {
  if (!cache.has(key)) cache.set(key, work())
  return cache.get(key)!
}

function parseManifest(file: string, text: string): Record<string, unknown> {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '')) ?? {}
  } catch (error) {
    throw unreadable(file, `This is not JSON: ${(error as Error).message}`)
  }
}
