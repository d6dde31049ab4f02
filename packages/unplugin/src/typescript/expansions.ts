import { utimesSync } from 'node:fs'
import { type Expansion, FieldtagsError, mayUseMacros } from '@fieldtags/core'
import { splice } from '@fieldtags/core/edit/splice'
import { absolutePath, readText } from '@fieldtags/core/node'
import type ts from 'typescript'
import { withoutMark } from '../as-written.ts'
import { DeclarationFile } from '../declaration-file.ts'
import { Expander } from '../expander.ts'
import { fileFilter } from '../filter.ts'
import type { Options } from '../options.ts'
import type { Outcome } from '../stale/fingerprint.ts'
import { Recheck } from '../stale/recheck.ts'

/** Hears what the expansion of a file ended in, in order to keep it current. */
export type Listener = (expander: Expander, outcome: Outcome) => void

/** The pass with one set of options, for hosts that hand over a file at a time and never say when they are done. */
export class Expansions {
  readonly declarations: DeclarationFile
  readonly #expander: Expander
  readonly #wanted: (path: string) => boolean
  #recheck?: Recheck
  /** In watch mode, the last text of each file in which the compiler and the disk agreed. */
  readonly #agreed = new Map<string, string>()

  constructor(options: Options, root: string) {
    this.#expander = new Expander(options, root)
    this.#wanted = fileFilter(options, root)
    this.declarations = new DeclarationFile(this.#expander.project, options, root)
  }

  refresh(): void {
    this.#expander.refresh()
    this.#expander.closeWhenIdle()
  }

  of(
    { text, fileName }: Pick<ts.SourceFile, 'text' | 'fileName'>,
    listener?: Listener,
  ): Expansion | null {
    if (!mayUseMacros(text) || !this.#wanted(absolutePath(fileName))) return null
    this.#expander.closeWhenIdle()
    if (this.#recheck && this.#isBehindDisk(text, fileName)) {
      // tsc reads a file again only once its time has changed. The build that this sets off is right.
      utimesSync(fileName, new Date(), new Date())
      return this.#expander.project.expand(text, absolutePath(fileName))
    }
    const tell: Listener | undefined =
      listener ??
      (this.#recheck &&
        ((expander, outcome) => this.#recheck?.hold(fileName, expander, fileName, text, outcome)))
    try {
      const expansion = this.#expander.expand(text, fileName)
      tell?.(
        this.#expander,
        expansion && { ...expansion, ...splice(text, fileName, expansion.edits) },
      )
      return expansion
    } catch (error) {
      if (error instanceof FieldtagsError) tell?.(this.#expander, error)
      throw error
    }
  }

  /** For tsc's watch mode, which takes no word from a transformer. The declaration file is in its program. */
  watch(): void {
    this.#recheck ??= new Recheck(() => this.declarations.disturb())
    this.#recheck.start()
  }

  /** Whether the compiler still holds an earlier text of the file, as opposed to one that another tool made. */
  #isBehindDisk(text: string, fileName: string): boolean {
    const written = readText(fileName)
    if (written === undefined) return false
    if (withoutMark(written) !== text) return this.#agreed.get(fileName) === text
    this.#agreed.set(fileName, text)
    return false
  }
}

const known = new Map<string, Expansions>()

/** Hosts ask again for each file or each build, and parsed files should outlive that. */
export function expansionsFor(options: Options, root: string): Expansions {
  const key = JSON.stringify([options, root], (_, value: unknown) =>
    value instanceof RegExp ? { pattern: String(value) } : value,
  )
  if (!known.has(key)) known.set(key, new Expansions(options, root))
  return known.get(key)!
}

/** The files of a program that it writes JavaScript for and that may have macros. */
export function macroFilesOf(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile &&
        !file.fileName.endsWith('.json') &&
        !program.isSourceFileFromExternalLibrary(file) &&
        mayUseMacros(file.text),
    )
}
