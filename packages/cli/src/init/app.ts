import { existsSync, readdirSync, statSync } from 'node:fs'
import { foldersFrom, readJson } from '@fieldtags/core/node/folders'
import { type PackageManager, packageManagerOf } from '@fieldtags/core/node/package-manager'
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { basename, join, normalize, relative, resolve } from 'pathe'
import { UsageError } from '../usage.ts'
import { Draft } from './draft.ts'
import { commandsOf, flagValue, type ShellCommand } from './shell.ts'
import { type Workspace, workspaceOf } from './workspace.ts'

interface Manifest {
  type?: string
  scripts?: Record<string, unknown>
  dependencies?: Record<string, string>
  devDependencies?: Record<string, string>
  fieldtags?: unknown
  jest?: unknown
  mocha?: unknown
  nodemonConfig?: unknown
  nx?: unknown
  prettier?: unknown
  tsdown?: unknown
  tsup?: unknown
}

/** Where a workspace's root has code of its own. */
const SOURCE_FOLDERS = ['src', 'app', 'pages', 'server']

/** The user's package as `init` finds it, and the draft of its changes. */
export class App extends Draft {
  readonly workspace: Workspace | undefined
  readonly packageManager: PackageManager
  /** The package.json that holds here. An Nx project may have only the workspace's. */
  readonly manifestPath: string
  readonly manifest: Manifest
  readonly scripts: Record<string, string>
  readonly commands: ShellCommand[]
  /** The tools that were found, by the names that users know. */
  readonly toolchains = new Set<string>()

  constructor(root: string) {
    super(root)
    this.workspace = workspaceOf(root)
    this.packageManager = packageManagerOf(root)
    const isOwn = this.has('package.json') || !this.workspace
    this.manifestPath = isOwn ? 'package.json' : this.inWorkspace('package.json')
    const manifest = this.#readManifest()
    const { type, fieldtags } = manifest
    this.manifest = isOwn ? manifest : { type, fieldtags }
    this.scripts = Object.fromEntries(
      Object.entries(this.manifest.scripts ?? {}).filter(
        (entry): entry is [string, string] => typeof entry[1] === 'string',
      ),
    )
    this.commands = Object.values(this.scripts).flatMap((text) => commandsOf(text, this.scripts))
  }

  /** Whether this is the root of a workspace, and all code lies in its members. */
  get onlyHoldsPackages(): boolean {
    const { root, members = [] } = this.workspace ?? {}
    const isOwn = (name: string): boolean =>
      this.hasFolder(name) && !members.some((path) => path.split('/')[0] === name)
    return root === this.root && !SOURCE_FOLDERS.some(isOwn)
  }

  /** Such a project takes its packages from the workspace's root, and its commands from Nx. */
  get isNxProject(): boolean {
    return this.workspace?.isNx === true && this.workspace.root !== this.root
  }

  /** The path from here to a file at the workspace's root. */
  inWorkspace(name: string): string {
    return relative(this.root, join(this.workspace?.root ?? this.root, name))
  }

  /** The range that package.json asks for. */
  dependency(name: string): string | undefined {
    const root = this.isNxProject && readJson(join(this.workspace!.root, 'package.json'))
    return rangeIn(this.manifest, name) ?? (root ? rangeIn(root, name) : undefined)
  }

  /** The range that the workspace's root asks for, which its members can use too. */
  sharedDependency(name: string): string | undefined {
    return rangeIn(readJson(resolve(this.root, this.inWorkspace('package.json'))) ?? {}, name)
  }

  /** The package.json of a package that resolves from here. */
  installed(name: string): Record<string, unknown> | undefined {
    return foldersFrom(this.root)
      .map((folder) => readJson(join(folder, 'node_modules', name, 'package.json')))
      .find(Boolean)
  }

  /** The version that is installed, or else the oldest that package.json allows. */
  versionOf(name: string): [major: number, minor: number] | undefined {
    const text = String(this.installed(name)?.version ?? this.dependency(name))
    const [, major, minor = 0] = /^[~^>=v ]*(\d+)(?:\.(\d+))?/.exec(text) ?? []
    return major === undefined ? undefined : [Number(major), Number(minor)]
  }

  runs(tool: string): ShellCommand[] {
    return this.commands.filter((command) => command.tool === tool)
  }

  hasFolder(path: string): boolean {
    return existsSync(resolve(this.root, path)) && statSync(resolve(this.root, path)).isDirectory()
  }

  filesNamed(pattern: RegExp, folder = '.'): string[] {
    return readdirSync(resolve(this.root, folder))
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name))
      .filter((path) => this.has(path))
      .sort()
  }

  /** The files among these that exist within the package, each once. */
  own(paths: (string | undefined)[]): string[] {
    const plain = paths.filter((path) => path !== undefined).map(normalize)
    return [...new Set(plain)].filter(
      (path) => !/^(\.\.\/|\/|\w:)|node_modules/.test(path) && this.has(path),
    )
  }

  /** A tool's config files within the package: those with its usual names, and those that scripts name. */
  configs(tool: string, commands = this.runs(tool)): string[] {
    return this.own(this.#configs(tool, commands))
  }

  /** The config files that scripts name and that lie outside the package. */
  outerConfigs(tool: string, commands = this.runs(tool)): string[] {
    const paths = this.#configs(tool, commands).map(normalize)
    return [...new Set(paths)].filter((path) => path.startsWith('../') && this.has(path))
  }

  /** A tsconfig with all that it extends, named by its file or folder, if it can be read. */
  tsconfig(path = '.'): TsConfigJsonResolved | undefined {
    const file = this.has(path) ? path : join(path, 'tsconfig.json')
    if (!this.has(file)) return undefined
    // get-tsconfig makes what it can of broken JSON, and tsc doesn't.
    if (file.endsWith('.json')) this.requireSyntax(file)
    try {
      return parseTsconfig(resolve(this.root, file))
    } catch {
      return undefined
    }
  }

  compilerOptions(path = '.'): TsConfigJsonResolved['compilerOptions'] {
    const config = this.tsconfig(path)
    return config && (config.compilerOptions ?? {})
  }

  #configs(tool: string, commands: ShellCommand[]): string[] {
    const usual = new RegExp(`^${tool}\\.(.+\\.)?config\\.(.+\\.)?([cm]?[jt]s|json)$`)
    return [
      ...this.filesNamed(usual),
      ...commands.flatMap((command) => flagValue(command, '--config', '-c') ?? []),
      // `vite web` takes its config from that folder.
      ...commands
        .flatMap(({ args }) => args.filter((arg) => this.hasFolder(arg)))
        .flatMap((folder) => this.filesNamed(usual, folder)),
      // Frameworks pass it on: `react-router dev --config preview/vite.config.ts`.
      ...this.commands.flatMap(({ args }) => args.filter((arg) => usual.test(basename(arg)))),
    ].filter((name) => !/\.d\.[cm]?ts$|\.timestamp-/.test(name))
  }

  #readManifest(): Manifest {
    const path = this.manifestPath
    if (!this.has(path))
      throw new UsageError("There is no package.json here. Run this in your package's folder.")
    let manifest: Manifest
    try {
      manifest = JSON.parse(this.read(path))
    } catch (error) {
      throw new UsageError(`${path} is not JSON: ${(error as Error).message}`)
    }
    if (manifest?.constructor !== Object) throw new UsageError(`${path} doesn't hold an object.`)
    return manifest
  }
}

function rangeIn({ dependencies, devDependencies }: Manifest, name: string): string | undefined {
  return dependencies?.[name] ?? devDependencies?.[name]
}
