import { block, type Lines, quote, when } from '../code.ts'

/** JSON has many double quotes, which read better between single ones. */
function textOf(text: string): string {
  const inner = quote(text).slice(1, -1)
  return `'${inner.replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`
}

/** A field's value as an expression. With `isBare`, it gives what stands between a string's quotes. */
export interface Value {
  code: string
  isBare?: boolean
}

/**
 * Writes the statements that add one object to `json`. Joining strings is most of the cost, so
 * all fixed text between two values is joined here, and is owed until the next value comes.
 */
export class JsonText {
  readonly #statements: Lines[] = []
  #terms: string[] = []
  /** The first test that holds chooses the text at its position. If none does, it is the last text. */
  #owed = { tests: ['follows'], texts: [',{', '{'] }
  /** `maybe` is after fields that may all be absent. Then `gap` holds what comes before the next. */
  #started: boolean | 'maybe' = false

  /** A field that is always there. */
  field(wire: string, { code, isBare }: Value): void {
    this.#owe(this.#label(wire) + (isBare ? '"' : ''))
    this.#pay()
    this.#terms.push(code)
    this.#owe(isBare ? '"' : '')
  }

  /** The same for a boolean, whose text is fixed either way. */
  flag(wire: string, test: string): void {
    this.#owe(this.#label(wire))
    if (this.#owed.tests.length > 0) this.#pay()
    const [text] = this.#owed.texts
    this.#owed = { tests: [test], texts: [`${text}true`, `${text}false`] }
  }

  /** The same for a list, whose items `loop` adds. */
  list(wire: string, loop: Lines): void {
    this.#owe(`${this.#label(wire)}[`)
    this.#pay()
    this.#flush()
    this.#statements.push(loop)
    this.#owe(']')
  }

  /**
   * A field that is there if `test` holds. `write` gives the new `json` from an expression for the
   * text so far, which with `isBare` ends in the quote that opens a string.
   */
  maybe(wire: string, test: string, write: (json: string) => string, isBare = false): void {
    const label = `${JSON.stringify(wire)}:${isBare ? '"' : ''}`
    if (this.#started !== true) {
      if (!this.#started) this.#statements.push(`let gap = ${this.#takeOwed()};`)
      this.#started = 'maybe'
      const json = write(`json + gap + ${textOf(label)}`) + (isBare ? ` + '"'` : '')
      return void this.#statements.push(when(test, [`json = ${json};`, "gap = ',';"]))
    }
    if (this.#owed.tests.length > 0 || this.#owed.texts[0] !== '"') this.#pay()
    this.#flush()
    // A string that is still open is closed by the next key, whichever that turns out to be.
    const isOpen = this.#owed.texts[0] === '"'
    const json = write(`json + ${textOf(`${isOpen ? '"' : ''},${label}`)}`)
    const statement = `json = ${json}${isBare && !isOpen ? ` + '"'` : ''};`
    if (!isOpen || isBare) return void this.#statements.push(when(test, statement))
    this.#statements.push(`${block(`if (${test})`, statement)} else json += ${this.#takeOwed()};`)
  }

  /** The statements, of which the last returns the text. */
  finish(): Lines {
    if (this.#started === 'maybe') this.#terms.push(`(gap === ',' ? '}' : gap + '}')`)
    else this.#owe('}')
    this.#pay()
    return [this.#statements, `return ${this.#sum()};`]
  }

  #label(wire: string): string {
    if (this.#started === 'maybe')
      this.#owed = { tests: ["gap === ','", 'follows'], texts: [',', ',{', '{'] }
    const comma = this.#started === true ? ',' : ''
    this.#started = true
    return `${comma}${JSON.stringify(wire)}:`
  }

  #owe(text: string): void {
    this.#owed.texts = this.#owed.texts.map((owed) => owed + text)
  }

  #takeOwed(): string {
    const { tests, texts } = this.#owed
    this.#owed = { tests: [], texts: [''] }
    const chosen = texts
      .map((text, at) => (tests[at] ? `${tests[at]} ? ` : '') + textOf(text))
      .join(' : ')
    return tests.length > 0 ? `(${chosen})` : chosen
  }

  #pay(): void {
    if (this.#owed.texts[0]) this.#terms.push(this.#takeOwed())
  }

  #flush(): void {
    if (this.#terms.length > 0) this.#statements.push(`json = ${this.#sum()};`)
  }

  #sum(): string {
    const terms = this.#terms
    this.#terms = []
    return terms.reduce(
      (sum, term, at) => sum + (at > 0 && at % 4 === 0 ? ' +\n  ' : ' + ') + term,
      'json',
    )
  }
}
