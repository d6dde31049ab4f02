/** The package.json nearest to a file. */
export interface PackageInfo {
  file: string
  directory: string
  name: string
  /** The file's text, for the place of an error in the settings. */
  text: string
  /** Its `fieldtags` key, not yet checked. */
  settings: unknown
  /** Whether others can import it. An application can't be: it is private, and names no entry. */
  importable: boolean
}

/** What the tsconfig that covers a file means for us. */
export interface ProjectConfig {
  /** The tsconfig and every file that it draws on. */
  files: string[]
  /** Whether tsc writes declaration files, and whether comments survive in them. */
  declarations: 'none' | 'with-comments' | 'without-comments'
}

/** All that the pass knows of the outside world. Paths are absolute, with forward slashes. */
export interface Host {
  /** Diagnostics show paths relative to this folder. */
  root: string
  readFile(path: string): string | undefined
  /** The file that holds the types of an import. */
  resolve(specifier: string, importer: string): string | undefined
  /** Paths at which a file would mend an import that doesn't resolve. */
  candidates(specifier: string, importer: string): string[]
  packageOf(path: string): PackageInfo | undefined
  configOf(path: string): ProjectConfig
  /** Forgets whatever was learnt from the disk. */
  refresh(): void
}
