import { createRequire } from 'node:module'
import type { Expansion } from '@fieldtags/core'
import { readText } from '@fieldtags/core/node'
import { findTypeScript } from '@fieldtags/core/node/compiler/find'
import { dirname } from 'pathe'
import { UsageError } from '../usage.ts'
import { classicCompiler } from './classic.ts'
import { nativeCompiler } from './native.ts'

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
  close(): void
}

export type Compiler = (tsconfig: string) => Compilation

const MEND = 'Install TypeScript 5.9, 6, or 7.1 or later: npm install --save-dev typescript'

/** The TypeScript that is installed for a folder. */
export function loadCompiler(directory: string): Compiler {
  const manifest = findTypeScript(directory)
  if (!manifest) throw new UsageError(`TypeScript is not installed. ${MEND}`)
  const { version } = JSON.parse(readText(manifest)!) as { version: string }
  const [major = 0, minor = 0] = version.split('.').map(Number)
  if (major > 7 || (major === 7 && minor >= 1)) return nativeCompiler(manifest)
  if (major === 6 || (major === 5 && minor >= 9))
    return classicCompiler(createRequire(manifest)(dirname(manifest)))
  throw new UsageError(`TypeScript ${version} is too old for this command. ${MEND}`)
}
