import { readFileSync } from 'node:fs'
import { parseTsconfig } from 'get-tsconfig'
import { ResolverFactory } from 'oxc-resolver'
import { dirname, join, normalize } from 'pathe'
import { Fatal, problem } from '../diagnostics/problem.ts'
import type { Host, PackageInfo, ProjectConfig } from '../host.ts'

const NO_CONFIG: ProjectConfig = { files: [], declarations: 'none' }
const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/
const COMPONENT = /\.(?:vue|svelte)$/
const ENTRIES = ['main', 'types', 'typings', 'exports']

/** A file's text, or `undefined` if it isn't there. UTF-16 is known by its byte-order mark. */
export function readText(path: string): string | undefined {
  let bytes: Buffer
  try {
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
  readonly #imports = new ResolverFactory({ tsconfig: 'auto', conditionNames: ['import', 'node'] })
  readonly #requires = this.#imports.cloneWithOptions({
    tsconfig: 'auto',
    conditionNames: ['require', 'node'],
  })
  readonly #resolved = new Map<string, string | undefined>()
  readonly #packages = new Map<string, PackageInfo | undefined>()
  readonly #configsByFile = new Map<string, ProjectConfig>()
  readonly #configs = new Map<string, ProjectConfig>()
  readonly #paths = new Map<string, Record<string, string[]>>()

  constructor(root: string = process.cwd()) {
    this.root = normalize(root)
  }

  refresh(): void {
    this.#imports.clearCache()
    for (const cache of [
      this.#resolved,
      this.#packages,
      this.#configsByFile,
      this.#configs,
      this.#paths,
    ])
      cache.clear()
  }

  resolve(specifier: string, importer: string): string | undefined {
    return cached(this.#resolved, `${importer}\0${specifier}`, () => {
      const path =
        this.#imports.resolveDtsSync(importer, specifier).path ??
        this.#requires.resolveDtsSync(importer, specifier).path ??
        (COMPONENT.test(specifier)
          ? this.#imports.resolveFileSync(importer, specifier).path
          : undefined)
      return path !== undefined && SOURCE.test(path) ? normalize(path) : undefined
    })
  }

  candidates(specifier: string, importer: string): string[] {
    const bases = specifier.startsWith('.')
      ? [join(dirname(importer), specifier)]
      : Object.entries(this.#pathsOf(importer)).flatMap(([pattern, targets]) => {
          const [head = '', tail = ''] = pattern.split('*')
          const matches = pattern.includes('*')
            ? specifier.startsWith(head) && specifier.endsWith(tail)
            : pattern === specifier
          const middle = specifier.slice(head.length, specifier.length - tail.length)
          return matches
            ? targets.map((target) => normalize(target.replace('*', () => middle)))
            : []
        })
    return bases.flatMap((base) => {
      if (COMPONENT.test(base)) return base
      const [, stem, flavour = ''] = /^(.*?)(?:\.([cm]?)[jt]sx?)?$/.exec(base)!
      return [
        `${stem}.${flavour}ts`,
        `${stem}.tsx`,
        `${stem}.d.${flavour}ts`,
        `${stem}.${flavour}js`,
        ...['ts', 'tsx', 'd.ts', 'js'].map((extension) => `${stem}/index.${extension}`),
      ]
    })
  }

  packageOf(path: string): PackageInfo | undefined {
    const directory = dirname(path)
    return cached(this.#packages, directory, () => {
      const file = join(directory, 'package.json')
      const text = readText(file)
      const above = (): PackageInfo | undefined =>
        dirname(directory) === directory ? undefined : this.packageOf(directory)
      if (text === undefined) return above()
      const manifest = parseManifest(file, text)
      const { name, fieldtags: settings } = manifest
      const importable = !manifest.private || ENTRIES.some((key) => manifest[key] !== undefined)
      // A package.json that only sets "type" for a folder must not hide the settings above it.
      const outer = name === undefined && settings === undefined ? above() : undefined
      return outer?.settings !== undefined
        ? outer
        : { file, directory, text, name: String(name ?? ''), settings, importable }
    })
  }

  configOf(path: string): ProjectConfig {
    return cached(this.#configsByFile, path, () => {
      const files = this.#findConfig(path)?.tsconfigFilePaths.map(normalize)
      return files ? cached(this.#configs, files[0]!, () => describeConfig(files)) : NO_CONFIG
    })
  }

  #pathsOf(importer: string): Record<string, string[]> {
    const [config] = this.configOf(importer).files
    if (config === undefined) return {}
    return cached(
      this.#paths,
      config,
      () => this.#findConfig(importer)?.tsconfig.compilerOptions.paths ?? {},
    )
  }

  #findConfig(path: string): ReturnType<ResolverFactory['findTsconfigSync']> {
    try {
      return this.#imports.findTsconfigSync(path)
    } catch (error) {
      const { message } = error as Error
      throw unreadable(
        /"([^"]+\.json)"/.exec(message)?.[1] ?? path,
        `A tsconfig can't be read: ${message}`,
      )
    }
  }
}

function cached<T>(cache: Map<string, T>, key: string, work: () => T): T {
  if (!cache.has(key)) cache.set(key, work())
  return cache.get(key)!
}

function unreadable(path: string, reason: string): Fatal {
  return new Fatal(
    problem('invalid-setting', { file: { path, text: '' }, start: 0, end: 0 }, reason),
  )
}

function parseManifest(file: string, text: string): Record<string, unknown> {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '')) ?? {}
  } catch (error) {
    throw unreadable(file, `This is not JSON: ${(error as Error).message}`)
  }
}

function describeConfig(files: string[]): ProjectConfig {
  let options
  try {
    options = parseTsconfig(files[0]!).compilerOptions ?? {}
  } catch (error) {
    throw unreadable(files[0]!, `A tsconfig can't be read: ${(error as Error).message}`)
  }
  const emits = (options.declaration || options.composite) && !options.noEmit
  // A tsconfig.json beside it may be the one whose references led here.
  const solution = join(dirname(files[0]!), 'tsconfig.json')
  return {
    files:
      files.includes(solution) || readText(solution) === undefined ? files : [...files, solution],
    declarations: !emits ? 'none' : options.removeComments ? 'without-comments' : 'with-comments',
  }
}
