/** After this long without a file, a linter's run is taken to be over. */
const PAUSE_MS = 3000
/** The files in a row from which on it pays to search a package whole. */
const FIRST_THRESHOLD = 3

/**
 * Tells a run over many files from an editor, which a linter doesn't say. In a run each file comes
 * once, as it is saved, and soon after the last.
 */
export class Run {
  readonly #files = new Set<string>()
  #threshold = FIRST_THRESHOLD
  #last = { path: '', answered: 0 }

  get isUnderWay(): boolean {
    return this.#files.size >= this.#threshold
  }

  begin(path: string, isSaved: boolean): void {
    // `eslint --fix` comes again at once with the fixed text.
    const isFixed = !isSaved && path === this.#last.path
    if (!isFixed && (!isSaved || this.#files.has(path))) {
      this.#files.clear()
      this.#threshold = FIRST_THRESHOLD
    } else if (Date.now() - this.#last.answered > PAUSE_MS) this.interrupt()
    if (isSaved) this.#files.add(path)
    this.#last.path = path
  }

  noteAnswer(): void {
    this.#last.answered = Date.now()
  }

  /** A linter that writes its fixes as it goes interrupts again and again, so each new start takes more files. */
  interrupt(): void {
    if (this.isUnderWay) this.#threshold *= 4
    this.#files.clear()
  }
}
