import { statSync } from 'node:fs'
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import type { ResolverFactory } from 'oxc-resolver'
import { dirname, join, normalize, resolve } from 'pathe'
import { Fatal, problem } from '../diagnostics/problem.ts'
import type { ProjectConfig } from '../host.ts'
import { isComponentFile } from '../read/script.ts'

type Options = NonNullable<TsConfigJsonResolved['compilerOptions']>
type Found = ReturnType<ResolverFactory['findTsconfigSync']>

/** Options from tsc's command line, for the tsconfigs of a folder. Their paths are absolute. */
export interface CompilerFlags {
  directory: string
  options: Options
}

/** One tsconfig, with all that it extends worked in. */
export class Tsconfig {
  readonly path: string
  readonly directory: string
  readonly json: TsConfigJsonResolved
  readonly options: Options
  /** With absolute targets. */
  readonly paths: Record<string, string[]>
  readonly summary: ProjectConfig
  #matcher?: (file: string) => unknown

  constructor({ tsconfig, tsconfigFilePaths }: NonNullable<Found>, flags?: CompilerFlags) {
    const files = tsconfigFilePaths.map(normalize)
    this.path = files[0]!
    this.directory = dirname(this.path)
    try {
      this.json = parseTsconfig(this.path)
    } catch (error) {
      throw unreadable(this.path, `A tsconfig can't be read: ${(error as Error).message}`)
    }
    const overrides = flags?.directory === this.directory ? flags.options : {}
    const options = (this.options = { ...this.json.compilerOptions, ...overrides })
    this.paths = tsconfig.compilerOptions.paths ?? {}
    const emits = (options.declaration || options.composite) && !options.noEmit
    // A tsconfig.json beside it may be the one whose references led here.
    const solution = join(this.directory, 'tsconfig.json')
    this.summary = {
      files: files.includes(solution) || !isFile(solution) ? files : [...files, solution],
      declarations: !emits ? 'none' : options.removeComments ? 'without-comments' : 'with-comments',
      allowsJs: !!(options.allowJs ?? (options.checkJs || this.path.endsWith('/jsconfig.json'))),
    }
  }

  /** Whether `files` or `include` lists a file. */
  lists(file: string): boolean {
    try {
      this.#matcher ??= createFilesMatcher({ path: this.path, config: this.json })
    } catch (error) {
      throw unreadable(this.path, `A tsconfig can't be read: ${(error as Error).message}`)
    }
    return this.#matcher(isComponentFile(file) ? `${file}.ts` : file) !== undefined
  }

  /** The folders that tsc writes to. */
  get outputs(): string[] {
    const { declarationDir, outDir } = this.options
    return [declarationDir, outDir].flatMap((folder) =>
      folder ? resolve(this.directory, folder) : [],
    )
  }
}

/** Finds and reads tsconfigs, each once. */
export class Tsconfigs {
  readonly #resolver: ResolverFactory
  readonly #flags: CompilerFlags | undefined
  readonly #byFile = new Map<string, Tsconfig | undefined>()
  readonly #byPath = new Map<string, Tsconfig>()
  readonly #references = new Map<Tsconfig, Tsconfig[]>()

  /** `resolver` must have `tsconfig: 'auto'`. */
  constructor(resolver: ResolverFactory, flags?: CompilerFlags) {
    this.#flags = flags
    this.#resolver = resolver
  }

  /** The nearest one that fits a file. */
  nearest(file: string): Tsconfig | undefined {
    if (!this.#byFile.has(file)) this.#byFile.set(file, this.#read(this.#resolver, file, file))
    return this.#byFile.get(file)
  }

  /** The one at a path, which may be its folder, as for `tsc -p`. */
  at(named: string): Tsconfig | undefined {
    if (this.#byPath.has(named)) return this.#byPath.get(named)
    const configFile = [named, join(named, 'tsconfig.json')].find(isFile)
    if (!configFile) return undefined
    const resolver = this.#resolver.cloneWithOptions({ tsconfig: { configFile } })
    const config = this.#read(resolver, join(dirname(configFile), 'index.ts'), configFile)
    if (config) this.#byPath.set(named, config)
    return config
  }

  /** The project among a tsconfig's references that a file is a source or an output of. */
  referencedFor(file: string, config: Tsconfig): Tsconfig | undefined {
    return this.referencesOf(config).find(
      (other) => other.lists(file) || other.outputs.some((folder) => file.startsWith(`${folder}/`)),
    )
  }

  /** At any depth. */
  referencesOf(config: Tsconfig): Tsconfig[] {
    let list = this.#references.get(config)
    if (!list) {
      const all = new Set([config])
      for (const { json, directory } of all) {
        for (const { path } of json.references ?? []) {
          const other = this.at(resolve(directory, path))
          if (other) all.add(other)
        }
      }
      this.#references.set(config, (list = [...all].slice(1)))
    }
    return list
  }

  #read(resolver: ResolverFactory, file: string, blamed: string): Tsconfig | undefined {
    let found: Found
    try {
      found = resolver.findTsconfigSync(file)
    } catch (error) {
      const { message } = error as Error
      throw unreadable(
        /"([^"]+\.json)"/.exec(message)?.[1] ?? blamed,
        `A tsconfig can't be read: ${reasonIn(message)}`,
      )
    }
    if (!found) return undefined
    const path = normalize(found.tsconfigFilePaths[0]!)
    if (!this.#byPath.has(path)) this.#byPath.set(path, new Tsconfig(found, this.#flags))
    return this.#byPath.get(path)
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
  } catch {
    // Some part of the path is a file.
    return false
  }
}

export function unreadable(path: string, reason: string): Fatal {
  return new Fatal(
    problem('invalid-setting', { file: { path, text: '' }, start: 0, end: 0 }, reason),
  )
}

/** The resolver wraps what is wrong with the JSON in a dump of its own error. */
function reasonIn(message: string): string {
  const quoted = /JSONError \{.*message: ("(?:[^"\\]|\\.)*")/.exec(message)?.[1]
  return quoted ? quoted.slice(1, -1).replaceAll('\\"', '"') : message
}
