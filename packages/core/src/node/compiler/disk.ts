import { realpathSync } from 'node:fs'
import { normalize } from 'pathe'
import { Reads } from '../../cache/reads.ts'
import { lineOf } from '../cache/lines.ts'
import { statsOf } from '../changes.ts'
import { readText } from '../host.ts'
import { entriesOf } from '../listed-files.ts'
import { findTypeScript } from './find.ts'
import { componentsIn, listing, taggedFilesIn } from './roots.ts'

/** All that a program is made from. Each can be asked again without a compiler. */
export const DISK = {
  readFile: readText,
  isFile: (path: string): boolean => !!statsOf(path)?.isFile(),
  isFolder: (path: string): boolean => !!statsOf(path)?.isDirectory(),
  realPath(path: string): string {
    try {
      return normalize(realpathSync.native(path))
    } catch {
      return path
    }
  },
  foldersIn: (path: string): string[] =>
    entriesOf(path)
      .filter((entry) => !entry.isFile() && DISK.isFolder(`${path}/${entry.name}`))
      .map(({ name }) => name)
      .sort(),
  workingFolder: (_: string): string => process.cwd(),
  findTypeScript,
  listing,
  taggedFilesIn,
  componentsIn,
}

type Answer<Name extends keyof typeof DISK> = ReturnType<(typeof DISK)[Name]>

/** The disk as a compiler sees it. It gets the very answers that are noted, so the two can't differ. */
export class CompilerDisk {
  reads = new Reads()
  #ofCompiler?: Reads

  /** Begins the reads of a new program. What led to the compiler itself counts for each. */
  restart(): void {
    this.#ofCompiler ??= this.reads
    this.reads = new Reads()
    this.reads.parts.add(this.#ofCompiler)
  }

  ask<Name extends keyof typeof DISK>(name: Name, path: string): Answer<Name> {
    try {
      const answer = DISK[name](path) as Answer<Name>
      this.reads.lines.add(lineOf([name, path], answer))
      return answer
    } catch (error) {
      this.reads.spoiled = true
      throw error
    }
  }

  /** As the compiler reads: without a byte-order mark, and with any failure meaning that there is no file. */
  source(path: string): string | undefined {
    try {
      return this.ask('readFile', path)?.replace(/^\uFEFF/, '')
    } catch {
      return undefined
    }
  }
}
