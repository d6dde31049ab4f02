import type ts from 'typescript'
import type { Declared, IndexSignature } from '../../resolve/compiler/compiler.ts'
import type { CompilerDisk } from './disk.ts'

export interface Config {
  options: ts.CompilerOptions
  fileNames: readonly string[]
  projectReferences?: readonly ts.ProjectReference[]
  errors: string[]
}

/** What a program is made of. `texts` stand in for files on the disk. */
export interface Recipe extends Omit<Config, 'errors'> {
  texts: ReadonlyMap<string, string>
  /** A program of the same recipe. Only the `changed` files may read differently, and every import leads where it did. */
  earlier?: { dialect: Dialect; changed: ReadonlySet<string> }
}

/** A running TypeScript. */
export interface Engine {
  /** Whether a second program sees what has changed on the disk since the first. */
  rereads: boolean
  /** All its reading goes through this. */
  disk: CompilerDisk
  /** Without a path, the options of a project that has no tsconfig. */
  readConfig(path: string | undefined): Config
  start(recipe: Recipe): Dialect
  close(): void
}

/**
 * One program, with all that TypeScript 7 does otherwise than 5.9 and 6. Their checkers are so
 * much alike that the types of 6 describe the rest.
 */
export interface Dialect {
  enums: Pick<
    typeof ts,
    'SyntaxKind' | 'TypeFlags' | 'ObjectFlags' | 'SymbolFlags' | 'ElementFlags'
  >
  checker: ts.TypeChecker
  paths: readonly string[]
  file(path: string): ts.SourceFile | undefined
  isStandard(path: string): boolean
  failsToParse(path: string): boolean
  symbolsAt(nodes: ts.Node[]): (ts.Symbol | undefined)[]
  declarationsOf(symbol: ts.Symbol): Declared[]
  rootsOf(properties: ts.Symbol[]): (readonly ts.Symbol[])[]
  typesOf(symbols: ts.Symbol[]): ts.Type[]
  /** Whether asking about several things at once costs about as much as asking about one. */
  batches: boolean
  isReadonly(property: ts.Symbol): boolean
  isError(type: ts.Type): boolean
  membersOf(type: ts.Type): readonly ts.Type[]
  substituted(wrapper: ts.Type): ts.Type
  targetOf(reference: ts.Type): ts.Type
  /** How many type arguments a reference has, without the one for `this`. */
  arityOf(reference: ts.Type): number
  indexesOf(type: ts.Type): IndexSignature[]
  /** What a mapped type's `in` runs over. The compiler has none for one that it inferred backwards. */
  keysOf(mapped: ts.Type): ts.Type | undefined
}

/** For a project without a tsconfig. */
export const DEFAULT_CONFIG = {
  compilerOptions: { strict: true, target: 'esnext', module: 'preserve', jsx: 'preserve' },
  include: [],
}

/** The code of "No inputs were found" and of an empty `files`. We bring our own roots. */
export function isAboutInputs({ code }: { code: number }): boolean {
  return code === 18002 || code === 18003
}
