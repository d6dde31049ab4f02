import { createRequire } from 'node:module'
import type { Expansion } from '@fieldtags/core'
import { dirname } from 'pathe'
import { classicCompiler } from './classic.ts'
import { nativeCompiler } from './native.ts'
import { Tsc } from './tsc.ts'

/** A source, with its text as the compiler has it. */
export interface Source {
  fileName: string
  text: string
}

/** One reading of a project. */
export interface Compilation {
  /** Every file of the program. */
  paths: string[]
  /** The files that are compiled to JavaScript and may have macros. */
  macroFiles: Source[]
  /** Checks and emits as tsc does, prints what tsc prints, and gives its exit status. */
  run(expansions: ReadonlyMap<string, Expansion>): number
}

export type Compiler = (tsconfig: string) => Compilation

/** The TypeScript that is installed for a folder. `flags` are tsc's, and override each tsconfig. */
export function loadCompiler(directory: string, flags: readonly string[]): Compiler {
  const tsc = new Tsc(directory)
  if (tsc.isNative) return nativeCompiler(tsc, flags)
  return classicCompiler(createRequire(tsc.manifest)(dirname(tsc.manifest)), flags)
}
