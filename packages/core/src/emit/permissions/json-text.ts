import { block, join, type Lines, quote, when } from '../code.ts'

/** Stands around the name of a text that isn't known yet. Users' text can't hold it, since JSON escapes it. */
const MARK = '\0'

/** JSON has many double quotes, which read better between single ones. */
function textOf(text: string): string {
  const escaped = (part: string): string =>
    quote(part)
      .slice(1, -1)
      .replace(/\\.|'/g, (unit) => (unit === '\\"' ? '"' : unit === "'" ? "\\'" : unit))
  return `'${text.split(MARK).map(escaped).join(MARK)}'`
}

/** A field's value as an expression. With `isBare`, it gives what stands between a string's quotes. */
export interface Value {
  code: string
  isBare?: boolean
}

/** A nested object. `write` adds its fields, and gives the statements that must come first. */
export interface Members {
  /** A variable that it may use. */
  gap: string
  write(text: JsonText): Lines
}

/** Fixed text. The first test that holds chooses the text at its position. If none does, it is the last text. */
interface Choice {
  tests: string[]
  texts: string[]
}

const NOTHING: Choice = { tests: [], texts: [''] }
/** Each test makes another copy of the text that follows. */
const MOST_TESTS = 2

function followedBy({ tests, texts }: Choice, more: string): Choice {
  return { tests, texts: texts.map((text) => text + more) }
}

function unless(test: string, text: string, otherwise: Choice): Choice {
  return { tests: [test, ...otherwise.tests], texts: [text, ...otherwise.texts] }
}

/**
 * Writes the statements that add one object to `json`. Joining strings is most of the cost, so
 * all fixed text between two values is joined here, and is owed until the next value comes.
 */
export class JsonText {
  /** Whether it holds the statements of a nested object. */
  mayGiveUp = false
  readonly #statements: Lines[] = []
  #terms: string[] = []
  #owed: Choice
  /** A choice is after fields that may all be absent. Then `#gap` names a variable with it, or with a comma. */
  #started: boolean | Choice = false
  readonly #gap: string

  constructor(opened: Choice = { tests: ['follows'], texts: [',{', '{'] }, gap = 'gap') {
    this.#owed = opened
    this.#gap = gap
  }

  /** A field that is always there. */
  field(wire: string, { code, isBare }: Value): void {
    this.#label(wire, isBare ? '"' : '')
    this.#pay()
    this.#terms.push(code)
    this.#owe(isBare ? '"' : '')
  }

  /** The same for a boolean, whose text is fixed either way. */
  flag(wire: string, test: string): void {
    this.#label(wire, '')
    if (this.#owed.tests.length > 0) this.#pay()
    this.#owed = unless(test, `${this.#owed.texts[0]}true`, followedBy(this.#owed, 'false'))
  }

  /** The same for a list, whose items `loop` adds. */
  list(wire: string, loop: Lines): void {
    this.#label(wire, '[')
    this.#pay()
    this.#flush()
    this.#statements.push(loop)
    this.#owe(']')
  }

  /** The same for an object that has a field which is always there. */
  object(wire: string, members: Members): void {
    this.#label(wire, '{')
    this.#flush()
    const [statements, inner] = this.#inner(this.#owed, members)
    this.#statements.push(statements)
    this.#terms = inner.#terms
    this.#owed = inner.#owed
  }

  /** The same for a list of such objects. */
  objects(
    wire: string,
    { list, at, item }: Record<'list' | 'at' | 'item', string>,
    members: Members,
  ): void {
    this.#label(wire, '[')
    if (this.#owed.tests.length >= MOST_TESTS) this.#pay()
    this.#flush()
    const opened = this.#owed
    // What one item owes goes before the next, and is only known once the item is written.
    const closing = MARK + at + MARK
    const [statements, inner] = this.#inner(
      unless(`${at} > 0`, `${closing},{`, followedBy(opened, '{')),
      members,
    )
    if (inner.#owed.tests.length > 0) inner.#pay()
    inner.#flush()
    const [owed] = inner.#owed.texts
    const body = join([`const ${item} = ${list}[${at}];`, statements]).replaceAll(closing, owed!)
    this.#statements.push(`let ${at} = 0;`, block(`for (; ${at} < ${list}.length; ${at}++)`, body))
    this.#owed = unless(`${at} > 0`, `${owed}]`, followedBy(opened, ']'))
  }

  #inner(opened: Choice, { gap, write }: Members): [Lines, JsonText] {
    const inner = new JsonText(opened, gap)
    const first = write(inner)
    inner.#owe('}')
    this.mayGiveUp = true
    return [[first, inner.#statements], inner]
  }

  /**
   * A field that is there if `test` holds. `write` gives the new `json` from an expression for the
   * text so far, which with `isBare` ends in the quote that opens a string.
   */
  maybe(wire: string, test: string, write: (json: string) => string, isBare = false): void {
    const label = `${JSON.stringify(wire)}:${isBare ? '"' : ''}`
    const gap = this.#gap
    if (this.#started !== true) {
      if (!this.#started) {
        this.#started = this.#owed
        this.#statements.push(`let ${gap} = ${this.#takeOwed()};`)
      }
      const json = write(`json + ${gap} + ${textOf(label)}`) + (isBare ? ` + '"'` : '')
      return void this.#statements.push(when(test, [`json = ${json};`, `${gap} = ',';`]))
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
    if (typeof this.#started === 'object')
      this.#owed = unless(`${this.#gap} === ','`, '', this.#started)
    this.#owe('}')
    this.#pay()
    return [this.#statements, `return ${this.#sum()};`]
  }

  #label(wire: string, after: string): void {
    if (typeof this.#started === 'object')
      this.#owed = unless(`${this.#gap} === ','`, ',', this.#started)
    else if (this.#started) this.#owe(',')
    this.#started = true
    this.#owe(`${JSON.stringify(wire)}:${after}`)
  }

  #owe(text: string): void {
    this.#owed = followedBy(this.#owed, text)
  }

  #takeOwed(): string {
    const { tests, texts } = this.#owed
    this.#owed = NOTHING
    const chosen = texts.map((text, at) => (tests[at] ? `${tests[at]} ? ` : '') + textOf(text))
    return tests.length > 0 ? `(${chosen.join(' : ')})` : chosen[0]!
  }

  #pay(): void {
    if (this.#owed.texts.some(Boolean)) this.#terms.push(this.#takeOwed())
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
