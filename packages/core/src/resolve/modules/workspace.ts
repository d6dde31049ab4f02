import type { AmbientFile, Host, ProjectConfig } from '../../host.ts'
import type { ImportMode } from '../../read/outline.ts'
import { isComponentFile, isDeclarationFile } from '../../read/script.ts'
import { configFor } from './config.ts'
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
  #config?: ProjectConfig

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
    const { tsconfig } = this
    const { path, steering } = this.sources.remember(
      `import ${tsconfig}\0${importer.path}\0${specifier}\0${modeOf(specifier, importer)}`,
      () => this.#route(specifier, importer),
    )
    for (const file of steering) if (file) this.dependencies.add(file)
    return path
  }

  /** The same, without depending on what steers it. An import whose modes lead to two files has none. */
  target(specifier: string, importer: SourceFile): string | undefined {
    const mode = modeOf(specifier, importer)
    const [path, ...others] = (mode === 'mixed' ? (['import', 'require'] as const) : [mode]).map(
      (one) => this.host.resolve(specifier, importer.path, this.tsconfig, one),
    )
    return others.every((other) => other === path) ? path : undefined
  }

  /** Where an import leads, and the files whose change could make it lead elsewhere. */
  #route(
    specifier: string,
    importer: SourceFile,
  ): { path: string | undefined; steering: (string | undefined)[] } {
    const { host } = this
    const path = this.target(specifier, importer)
    const candidates = host.candidates(specifier, importer.path, this.tsconfig)
    const steering = [
      ...host.configOf(importer.path).files,
      host.packageOf(importer.path)?.file,
      path && host.packageOf(path)?.file,
      // A new file at a path that tsc prefers would take the import over.
      // If the import leads through a link, its file isn't among these, and the link may be moved.
      ...(path && candidates.includes(path)
        ? candidates.slice(0, candidates.indexOf(path))
        : candidates),
    ]
    return { path, steering }
  }

  /** Whether tsc gives all that an import brings the type `any`, because it lands on JavaScript. */
  isUntyped(path: string, importer: SourceFile): boolean {
    if (!importer.typescript || isComponentFile(path) || !/\.[cm]?jsx?$/i.test(path)) return false
    return isInstalled(path) || !this.#project.allowsJs
  }

  /** Whether what a file declares is global. */
  isScript({ path, outline, typescript }: SourceFile): boolean {
    if (!outline.script || !typescript || isComponentFile(path)) return false
    const { tsconfig } = this
    return isDeclarationFile(path) || !tsconfig || !this.host.forcesModule?.(path, tsconfig)
  }

  /** The files that declare things outside modules: the project's, or one file and those that it loads. */
  ambientFiles(loader?: string): readonly AmbientFile[] {
    const { tsconfig } = this
    return this.sources.remember(
      `ambient ${tsconfig}\0${loader}`,
      () => this.host.ambientFiles?.(tsconfig, loader) ?? [],
    )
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
    return this.#project.files[0]
  }

  get #project(): ProjectConfig {
    if (!this.#config) {
      this.#packageOf(this.entry)
      this.#config = configFor(this.entry.path, this.overrides, this.host)
      for (const file of this.#config.files) this.dependencies.add(file)
    }
    return this.#config
  }

  get naming(): Settings['naming'] {
    return this.overrides.naming ?? this.settingsOf(this.entry).naming
  }

  inEntryPackage(file: SourceFile): boolean {
    return this.#packageOf(file).manifest === this.#packageOf(this.entry).manifest
  }
}

function modeOf(specifier: string, { outline }: SourceFile): ImportMode | 'mixed' | undefined {
  return outline.modes.find(([source]) => source === specifier)?.[1]
}

export function isInstalled(path: string): boolean {
  return path.includes('/node_modules/')
}
