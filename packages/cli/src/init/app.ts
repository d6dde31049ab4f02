import { readdirSync } from 'node:fs'
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { join, normalize, resolve } from 'pathe'
import { UsageError } from '../usage.ts'
import { Draft } from './draft.ts'
import { commandsOf, flagValue, type ShellCommand } from './shell.ts'

interface Manifest {
  type?: string
  scripts?: Record<string, unknown>
  dependencies?: Record<string, string>
  devDependencies?: Record<string, string>
  fieldtags?: unknown
  jest?: unknown
  prettier?: unknown
}

/** The user's package as `init` finds it, and the draft of its changes. */
export class App extends Draft {
  readonly manifest: Manifest
  readonly scripts: Record<string, string>
  readonly commands: ShellCommand[]
  /** The tools that were found, by the names that users know. */
  readonly toolchains = new Set<string>()

  constructor(root: string) {
    super(root)
    if (!this.has('package.json'))
      throw new UsageError("There is no package.json here. Run this in your package's folder.")
    try {
      this.manifest = JSON.parse(this.read('package.json'))
    } catch (error) {
      throw new UsageError(`package.json is not JSON: ${(error as Error).message}`)
    }
    if (this.manifest?.constructor !== Object)
      throw new UsageError("package.json doesn't hold an object.")
    this.scripts = Object.fromEntries(
      Object.entries(this.manifest.scripts ?? {}).filter(
        (entry): entry is [string, string] => typeof entry[1] === 'string',
      ),
    )
    this.commands = Object.values(this.scripts).flatMap(commandsOf)
  }

  /** The range that package.json asks for. */
  dependency(name: string): string | undefined {
    return this.manifest.dependencies?.[name] ?? this.manifest.devDependencies?.[name]
  }

  runs(tool: string): ShellCommand[] {
    return this.commands.filter((command) => command.tool === tool)
  }

  filesNamed(pattern: RegExp): string[] {
    return readdirSync(this.root)
      .filter((name) => pattern.test(name) && this.has(name))
      .sort()
  }

  /** The files among these that exist within the package, each once. */
  own(paths: (string | undefined)[]): string[] {
    const plain = paths.filter((path) => path !== undefined).map(normalize)
    return [...new Set(plain)].filter(
      (path) => !/^(\.\.\/|\/|\w:)|node_modules/.test(path) && this.has(path),
    )
  }

  /** A tool's config files: those with its usual names, and those that scripts give it. */
  configs(tool: string, commands = this.runs(tool)): string[] {
    return this.own([
      ...this.filesNamed(
        new RegExp(`^${tool}\\.(.+\\.)?config\\.(.+\\.)?([cm]?[jt]s|json)$`),
      ).filter((name) => !/\.d\.[cm]?ts$|\.timestamp-/.test(name)),
      ...commands.map((command) => flagValue(command, '--config', '-c')),
    ])
  }

  /** The options of a tsconfig, named by its file or folder, if it can be read. */
  compilerOptions(path = '.'): TsConfigJsonResolved['compilerOptions'] {
    try {
      const file = this.has(path) ? path : join(path, 'tsconfig.json')
      return parseTsconfig(resolve(this.root, file)).compilerOptions ?? {}
    } catch {
      return undefined
    }
  }
}
