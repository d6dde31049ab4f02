import type { ImportMode } from './read/outline.ts'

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
  /** Whether tsc takes types from JavaScript files. */
  allowsJs?: boolean
}

/** A file whose text suggests that it declares things outside any module. */
export interface AmbientFile {
  path: string
  /** Whether it has a `declare module` or a `declare global`. If not, it may be a script. */
  blocks: boolean
  /** Whether it has something like a rule. */
  ruled: boolean
  /** The names that it seems to declare, those of modules included. */
  names: ReadonlySet<string>
}

/** All that the pass knows of the outside world. Paths are absolute, with forward slashes. */
export interface Host {
  /** Diagnostics show paths relative to this folder. */
  root: string
  readFile(path: string): string | undefined
  /** The file that holds the types of an import. `tsconfig` defaults to the importer's, and `mode` to what that gives it. */
  resolve(
    specifier: string,
    importer: string,
    tsconfig?: string,
    mode?: ImportMode,
  ): string | undefined
  /** Paths at which a file would mend an import that doesn't resolve. */
  candidates(specifier: string, importer: string, tsconfig?: string): string[]
  packageOf(path: string): PackageInfo | undefined
  /** The config of a file: the nearest that fits, or the one at `named`. With no `files`, there is none. */
  configOf(path: string, named?: string): ProjectConfig
  /** Those of a tsconfig's project, or with `loader` that file and those that it loads for their effect. */
  ambientFiles?(tsconfig: string | undefined, loader?: string): AmbientFile[]
  /** Whether tsc takes a file without imports and exports for a module all the same. */
  forcesModule?(path: string, tsconfig: string): boolean
  /** From now on, `isPlain` knows of the files that `ambientFiles` has had to read. */
  notePlainFiles?(): void
  /** Whether a file was just seen to have no macro, and no rule under our tags' own names. */
  isPlain?(path: string): boolean
  /** Forgets whatever was learnt from the disk. */
  refresh(): void
}
