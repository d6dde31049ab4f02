import type { Host } from '../../host.ts'
import { type Settings, settingsOfPackage } from '../../settings.ts'
import type { SourceFile, Sources } from '../../sources.ts'

interface Package {
  manifest: string | undefined
  settings: Settings
}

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
  readonly #packages = new Map<SourceFile, Package>()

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
    const { path, steering } = this.sources.remember(`import ${importer.path}\0${specifier}`, () =>
      route(specifier, importer.path, this.host),
    )
    for (const file of steering) if (file) this.dependencies.add(file)
    return path
  }

  /** The settings in the package.json nearest to a file. */
  settingsOf(file: SourceFile): Settings {
    return this.#packageOf(file).settings
  }

  #packageOf(file: SourceFile): Package {
    let known = this.#packages.get(file)
    if (!known) {
      const info = this.host.packageOf(file.path)
      if (info) this.dependencies.add(info.file)
      this.#packages.set(
        file,
        (known = { manifest: info?.file, settings: settingsOfPackage(info) }),
      )
    }
    return known
  }

  /** The tsconfig whose options hold for every file that the entry reaches. */
  get tsconfig(): string | undefined {
    const { files } = this.host.configOf(this.entry.path)
    for (const file of files) this.dependencies.add(file)
    return files[0]
  }

  get naming(): Settings['naming'] {
    return this.overrides.naming ?? this.settingsOf(this.entry).naming
  }

  inEntryPackage(file: SourceFile): boolean {
    return this.#packageOf(file).manifest === this.#packageOf(this.entry).manifest
  }
}

/** Where an import leads, and the files whose change could make it lead elsewhere. */
function route(
  specifier: string,
  importer: string,
  host: Host,
): { path: string | undefined; steering: (string | undefined)[] } {
  const path = host.resolve(specifier, importer)
  const candidates = host.candidates(specifier, importer)
  const steering = [
    ...host.configOf(importer).files,
    host.packageOf(importer)?.file,
    path && host.packageOf(path)?.file,
    // A new file at a path that tsc prefers would take the import over.
    ...(path ? candidates.slice(0, Math.max(0, candidates.indexOf(path))) : candidates),
  ]
  return { path, steering }
}

export function isInstalled(path: string): boolean {
  return path.includes('/node_modules/')
}
