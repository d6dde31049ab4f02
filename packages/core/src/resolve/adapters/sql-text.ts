import type { Syntax } from '../compiler/compiler.ts'
import type { Flow } from '../flow/flow.ts'
import { Note } from '../flow/value.ts'

/** A name in SQL: `salary`, `u.salary`, `u.*` or `*`. */
export interface SqlName {
  qualifier?: string
  name: string
}

const WORD = String.raw`(?:"[^"]+"|\x60[^\x60]+\x60|[\p{L}_][\p{L}\p{N}_$]*)`
const TOKEN = new RegExp(
  String.raw`'(?:[^']|'')*'|count\s*\(\s*\*\s*\)|(?:(${WORD})\s*\.\s*)*(${WORD}|\*)`,
  'giu',
)
/** A `*` that selects columns, and multiplies nothing. */
const BEFORE_STAR = /(?:^|select|distinct|returning|,|\()\s*$/i
/** `as` may be left out: `upper(pin) code`. */
const ENDS_VALUE =
  /(?<!\b(?:select|distinct|where|and|or|not|by|on|returning|having|when|then|else))(?<=[\w)"?'])\s+$/i
const BEFORE_TABLE = /(?:from|join|into|update)\s*$/i

/** The text of a piece of SQL. Which columns its names are is settled by the query that it ends up in. */
export class SqlText extends Note {
  readonly names: SqlName[]
  /** The names that stand after `from` or `join`. */
  readonly tables: string[]
  /** Each alias of those, with its table: `from users u`. */
  readonly aliases = new Map<string, string>()
  /** The names that stand after `as`, or straight after a value. */
  readonly newNames: string[] = []
  readonly node: Syntax

  constructor(flow: Flow, text: string, node: Syntax) {
    super(flow)
    this.node = node
    this.names = []
    this.tables = []
    let previous: string | undefined
    for (const { 1: qualifier, 2: word, index } of text.matchAll(TOKEN)) {
      const before = text.slice(Math.max(0, index - 40), index)
      if (!word || (word === '*' && !qualifier && !BEFORE_STAR.test(before))) continue
      const name = plain(word)
      if (BEFORE_TABLE.test(before)) this.tables.push((previous = name))
      else if (previous && name === 'as') continue
      else if (previous && !qualifier && /[\s"`]$/.test(before)) {
        this.aliases.set(name, previous)
        previous = undefined
      } else if (/\bas\s+$/i.test(before)) this.newNames.push(name)
      else {
        previous = undefined
        if (!qualifier && ENDS_VALUE.test(before)) this.newNames.push(name)
        this.names.push({ qualifier: qualifier && plain(qualifier), name })
      }
    }
  }

  override get isTaint(): boolean {
    return true
  }

  namesTable(name: string): boolean {
    return this.tables.includes(plain(name))
  }
}

/** A name as it is compared: without quotes, case or underscores, so that `pin_code` is `pinCode`. */
export function plain(name: string): string {
  return name.replace(/["`_]/g, '').toLowerCase()
}

/** Whether a template's part ends where a table's name goes. */
export function endsBeforeTable(text: string): boolean {
  return BEFORE_TABLE.test(text)
}

/** The fixed parts of a tagged template. */
export function partsOf({ template }: Syntax): string[] {
  if (!template) return []
  return template.head
    ? [template.head, ...[...template.templateSpans!].map(({ literal }) => literal!)].map(
        ({ text }) => text!,
      )
    : [template.text!]
}
