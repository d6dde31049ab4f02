import type { Host } from '../host.ts'
import { type Settings, settingsOfPackage } from '../settings.ts'
import type { SourceFile, Sources } from '../sources.ts'

/** The files as one run of the pass sees them. It notes all that the result depends on. */
export class Workspace {
  readonly host: Host
  readonly sources: Sources
  readonly entry: SourceFile
  /** The plugin's settings. */
  readonly overrides: Settings
  readonly dependencies = new Set<string>()
  /** Files that were needed but not parsed. While there are any, the run's result is void. */
  readonly unparsed = new Set<string>()
  readonly #mayParse: boolean
  readonly #files = new Map<string, SourceFile | undefined>()
  readonly #settings = new Map<string, Settings>()

  constructor(
    host: Host,
    sources: Sources,
    entry: SourceFile,
    overrides: Settings,
    mayParse: boolean,
  ) {
    this.host = host
    this.sources = sources
    this.entry = entry
    this.overrides = overrides
    this.#mayParse = mayParse
    this.#files.set(entry.path, entry)
  }

  /** Opens a file without depending on it. */
  peek(path: string): SourceFile | undefined {
    if (!this.#files.has(path)) {
      const file = this.sources.open(path, this.#mayParse)
      if (file === 'unparsed') this.unparsed.add(path)
      this.#files.set(path, file === 'unparsed' ? undefined : file)
    }
    return this.#files.get(path)
  }

  open(path: string): SourceFile | undefined {
    this.dependencies.add(path)
    return this.peek(path)
  }

  /** The path that an import leads to. */
  locate(specifier: string, importer: SourceFile): string | undefined {
    const path = this.host.resolve(specifier, importer.path)
    const candidates = this.host.candidates(specifier, importer.path)
    const steering = [
      ...this.host.configOf(importer.path).files,
      this.host.packageOf(importer.path)?.file,
      path && this.host.packageOf(path)?.file,
      // A new file at a path that tsc prefers would take the import over.
      ...(path ? candidates.slice(0, Math.max(0, candidates.indexOf(path))) : candidates),
    ]
    for (const file of steering) if (file) this.dependencies.add(file)
    return path
  }

  /** The settings in the package.json nearest to a file. */
  settingsOf(file: SourceFile): Settings {
    const info = this.host.packageOf(file.path)
    if (!info) return {}
    this.dependencies.add(info.file)
    if (!this.#settings.has(info.file)) this.#settings.set(info.file, settingsOfPackage(info))
    return this.#settings.get(info.file)!
  }

  get naming(): Settings['naming'] {
    return this.overrides.naming ?? this.settingsOf(this.entry).naming
  }

  inEntryPackage(file: SourceFile): boolean {
    return this.host.packageOf(file.path)?.file === this.host.packageOf(this.entry.path)?.file
  }
}

export function isInstalled(path: string): boolean {
  return path.includes('/node_modules/')
}
