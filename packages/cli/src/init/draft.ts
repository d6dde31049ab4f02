import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'pathe'
import { UsageError } from '../usage.ts'
import { saveAll } from './save.ts'
import { Source, Unclear, Unparsable } from './source.ts'

export interface Change {
  /** Missing for a new file. */
  before: string | undefined
  after: string
  purposes: string[]
}

/** What an edit is for, and how the user makes it if we can't. */
export interface Task {
  purpose: string
  step: string
}

/** All that `init` means to do. Nothing is written before `save`, so a dry run is the same run. */
export class Draft {
  readonly root: string
  readonly changes = new Map<string, Change>()
  /** What is left for the user to do. */
  readonly steps = new Set<string>()
  /** What the user should know, though nothing need be done. */
  readonly notes = new Set<string>()

  constructor(root: string) {
    this.root = root
  }

  has(path: string): boolean {
    try {
      return this.changes.has(path) || statSync(resolve(this.root, path)).isFile()
    } catch {
      return false
    }
  }

  /** Without a byte-order mark. A missing file is empty. */
  read(path: string): string {
    return this.#raw(path)?.replace(/^\uFEFF/, '') ?? ''
  }

  /** A file that is there is left alone. */
  create(path: string, purpose: string, text: string): void {
    if (!this.has(path))
      this.changes.set(path, { before: undefined, after: text, purposes: [purpose] })
  }

  /** Makes the whole edit, or none of it and notes the step. */
  editText(path: string, { purpose, step }: Task, edit: (text: string) => string): void {
    try {
      const [raw, text] = [this.#raw(path), this.read(path)]
      if (raw !== undefined && !this.changes.has(path)) {
        if (raw.includes('\0') || !isUtf8(readFileSync(resolve(this.root, path))))
          throw new Unclear("it isn't UTF-8")
      }
      const edited = edit(text)
      if (edited === text) return
      const { before, purposes } = this.changes.get(path) ?? { before: raw, purposes: [] }
      this.changes.set(path, {
        before,
        after: (raw?.startsWith('\uFEFF') ? '\uFEFF' : '') + edited,
        purposes: [...new Set([...purposes, purpose])],
      })
    } catch (error) {
      if (!(error instanceof Unclear)) throw error
      this.steps.add(`${path}: ${step}\nNot done, because ${error.message}.`)
    }
  }

  edit(path: string, task: Task, edit: (source: Source) => void): void {
    this.editText(path, task, (text) => {
      const source = this.#parse(path, text)
      edit(source)
      // Throws if the result doesn't parse, so a form that nobody foresaw becomes a step too.
      return new Source(path, source.toString()).text
    })
  }

  /** Ends the command if a file that it only reads doesn't parse. */
  requireSyntax(path: string): void {
    const text = this.read(path)
    if (text.trim() !== '' && !text.includes('\0')) this.#parse(path, text)
  }

  /** Writes every change, or none. */
  save(): void {
    saveAll(this.root, this.changes)
  }

  /** A broken config ends the command, since all else that it concludes may rest on that file. */
  #parse(path: string, text: string): Source {
    try {
      return new Source(path, text)
    } catch (error) {
      if (!(error instanceof Unparsable)) throw error
      throw new UsageError(
        `${path}: ${error.message}. Nothing was changed. Mend it, and run this command again.`,
      )
    }
  }

  #raw(path: string): string | undefined {
    const pending = this.changes.get(path)?.after
    return pending ?? (this.has(path) ? readFileSync(resolve(this.root, path), 'utf8') : undefined)
  }
}
