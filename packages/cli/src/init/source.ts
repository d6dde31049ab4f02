import type * as t from '@babel/types'
import MagicString from 'magic-string'
import { parsers } from 'prettier/plugins/babel'

/** A file has a form that can't be edited safely. The message says what is in the way. */
export class Unclear extends Error {}

export class Unparsable extends Unclear {}

/** Text that is written as it is, where a string would be quoted. */
export class Code {
  readonly text: string
  /** The statements of a block that follows the text, as a function's body does. */
  readonly body: string[] | undefined
  constructor(text: string, body?: string[]) {
    this.text = text
    this.body = body
  }
}

export type Value = string | boolean | Code | Value[] | { [key: string]: Value }
type List = t.ObjectExpression | t.ArrayExpression

export function* nodesIn(node: t.Node, enters = (_: t.Node): boolean => true): Generator<t.Node> {
  yield node
  for (const [key, value] of Object.entries(node)) {
    if (/comments$|^tokens$/i.test(key)) continue
    for (const child of [value].flat() as (t.Node | undefined)[])
      if (typeof child?.type === 'string' && enters(child)) yield* nodesIn(child, enters)
  }
}

/** A script or a JSON file. It is never printed again: text goes in at the parser's positions, in the file's style. */
export class Source {
  readonly text: string
  readonly isJson: boolean
  /** The program, or the value of a JSON file. */
  readonly root: t.Node
  readonly nodes: t.Node[]
  readonly #comments: t.Comment[]
  /** The text with spaces in the place of comments. */
  readonly #bare: string
  readonly #edits: MagicString
  readonly #inserted = new Set<string>()
  readonly #eol: string
  readonly #unit: string

  constructor(path: string, text: string) {
    this.text = text
    this.isJson = /\.jsonc?$/.test(path)
    const parser = parsers[this.isJson ? 'json' : 'babel-ts']
    let file: t.File & { node?: t.Node }
    try {
      file = parser.parse(text, { filepath: path } as never)
    } catch (error) {
      throw new Unparsable(`it can't be parsed: ${(error as Error).message.split('\n')[0]}`)
    }
    this.root = file.node ?? file.program
    if (!this.root) throw new Unclear('it is empty')
    this.nodes = [...nodesIn(this.root)]
    this.#comments = file.comments ?? []
    this.#bare = this.#comments.reduce(
      (bare, { start, end }) => bare.slice(0, start) + ' '.repeat(end! - start!) + bare.slice(end),
      text,
    )
    this.#edits = new MagicString(text)
    this.#eol = text.includes('\r\n') ? '\r\n' : '\n'
    this.#unit = /[[{][ \t]*\r?\n([ \t]+)\S/.exec(this.#bare)?.[1] ?? '  '
  }

  toString(): string {
    return this.#edits.toString()
  }

  hasString(value: string): boolean {
    return this.nodes.some((node) => node.type === 'StringLiteral' && node.value === value)
  }

  quote(value: string): string {
    const first = this.nodes.find(({ type }) => type === 'StringLiteral')
    const double = JSON.stringify(value)
    return this.isJson || (first && this.text[first.start!] === '"') || /['"]/.test(value)
      ? double
      : `'${double.slice(1, -1)}'`
  }

  key(name: string): string {
    return !this.isJson && /^[a-z]\w*$/i.test(name) ? name : this.quote(name)
  }

  /** Several configs may share a constant, so an insertion that is asked for again is made once. */
  insert(position: number, text: string): void {
    if (this.#inserted.has(`${position} ${text}`)) return
    this.#inserted.add(`${position} ${text}`)
    this.#edits.appendLeft(position, text.replaceAll('\n', this.#eol))
  }

  replaceString(node: t.StringLiteral, value: string): void {
    this.#edits.overwrite(node.start!, node.end!, this.quote(value))
  }

  addElement(list: t.ArrayExpression, value: Value, first = false): void {
    this.#add(list, first, (indent) => this.#print(value, indent))
  }

  addArgument(call: t.CallExpression, value: Value): void {
    const open = this.#bare.indexOf('(', call.callee.end!)
    const list = { type: 'ArrayExpression', start: open, end: call.end, elements: call.arguments }
    this.addElement(list as t.ArrayExpression, value)
  }

  addProperties(object: t.ObjectExpression, values: Record<string, Value>, first = false): void {
    this.#add(object, first, (indent) => this.#properties(values, indent))
  }

  /** Adds a statement at the start of a block, on a line of its own if the first one has that. */
  addStatement(block: t.BlockStatement, statement: string): void {
    const [first] = block.body
    const lineEnd = this.#endOfLine(block.start! + 1)
    if (!first || lineEnd === undefined) return this.insert(block.start! + 1, ` ${statement};`)
    // The next line must not run on from this one.
    const isOpen = /[([`]/.test(this.text[first.start!]!)
    const end = isOpen ? ';' : this.#semicolon
    this.insert(lineEnd, `\n${this.#indentAt(first.start!)}${statement}${end}`)
  }

  /** A value as the file would write it, on one line. */
  code(value: Value): string {
    return this.#print(value)
  }

  /** Adds an import, or a `require` in CommonJS. `binding` is a name, or one in braces. */
  addImport(binding: string, specifier: string): void {
    const name = binding.replace(/[{} ]/g, '')
    if (this.nodes.some((node) => node.type === 'Identifier' && node.name === name))
      throw new Unclear(`the name ${name} is taken`)
    const { body } = this.root as t.Program
    const isModule =
      body.some(({ type }) => /^(Import|Export)\w*Declaration$/.test(type)) ||
      !/\brequire\(|\bmodule\.exports\b/.test(this.#bare)
    const end = this.#semicolon
    const line = isModule
      ? `import ${binding} from ${this.quote(specifier)}${end}`
      : `const ${binding} = require(${this.quote(specifier)})${end}`
    const imports = ({ type, start, end }: t.Statement): boolean =>
      type === 'ImportDeclaration' ||
      /^const [^=]+= require\([^()]+\)[\w.]*;?$/.test(this.text.slice(start!, end!))
    const next = body.findIndex((statement) => !imports(statement))
    const last = body[next - 1]
    const lineEnd = last && this.#endOfLine(last.end!)
    if (lineEnd !== undefined) this.insert(lineEnd, `\n${line}`)
    else this.insert(this.#startWithComments(body[0]!), `${line}\n\n`)
  }

  /** Where the line ends, if only comments follow on it. */
  #endOfLine(position: number): number | undefined {
    const rest = /^[ \t]*(?=\r?\n)/.exec(this.#bare.slice(position))
    return rest ? position + rest[0].length : undefined
  }

  /** A statement keeps the comments right above it, such as its `@type`. The file keeps its pragmas on top. */
  #startWithComments(statement: t.Node): number {
    let start = statement.start!
    for (const comment of this.#comments.toReversed()) {
      if (comment.end! > start) continue
      if (!/^[ \t]*(\r?\n)?$/.test(this.text.slice(comment.end, start))) break
      if (/^(#!|\/\/\/|\/\/\s*@ts-(no)?check)/.test(this.text.slice(comment.start))) break
      start = comment.start!
    }
    return start
  }

  #indentAt(position: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf('\n', position) + 1))![0]
  }

  /** `print` gets the indentation of the item's line, or nothing if the list is on one line. */
  #add(list: List, first: boolean, print: (indent?: string) => string): void {
    const [open, close] = [list.start! + 1, list.end! - 1]
    const isObject = list.type === 'ObjectExpression'
    const head = (isObject ? list.properties : list.elements).find((item) => item !== null)
    const outer = this.#indentAt(list.start!)
    const lineEnd = this.#endOfLine(open)
    const indent = head ? this.#indentAt(head.start!) : outer + this.#unit
    const lastCode = this.#bare.slice(0, close).trimEnd().length
    const lastText = this.text.slice(0, close).trimEnd().length
    const comma = (head ? this.#bare[lastCode - 1] === ',' : !this.isJson) ? ',' : ''

    if (!head && lineEnd !== undefined) this.insert(lastText, `\n${indent}${print(indent)}${comma}`)
    else if (!head && isObject) this.insert(close, `\n${indent}${print(indent)}${comma}\n${outer}`)
    else if (!head) this.insert(open, print())
    else if (first && lineEnd !== undefined) this.insert(lineEnd, `\n${indent}${print(indent)},`)
    else if (first) this.insert(open + this.text.slice(open).search(/\S/), `${print()}, `)
    else if (lineEnd === undefined) this.insert(lastCode, `${comma ? '' : ','} ${print()}${comma}`)
    else {
      if (!comma) this.insert(lastCode, ',')
      this.insert(lastText, `\n${indent}${print(indent)}${comma}`)
    }
  }

  #properties(values: Record<string, Value>, indent?: string): string {
    return Object.entries(values)
      .map(([name, value]) => `${this.key(name)}: ${this.#print(value, indent)}`)
      .join(indent === undefined ? ', ' : `,\n${indent}`)
  }

  #block(statements: string[] | undefined, indent?: string): string {
    if (!statements) return ''
    if (indent === undefined) return ` { ${statements.join('; ')} }`
    const lines = statements.map((line) => `\n${indent}${this.#unit}${line}${this.#semicolon}`)
    return ` {${lines.join('')}\n${indent}}`
  }

  /** The end of a statement, in the file's style. */
  get #semicolon(): string {
    const { body } = this.root as t.Program
    return body.some((statement) => this.text[statement.end! - 1] === ';') ? ';' : ''
  }

  #print(value: Value, indent?: string): string {
    if (value instanceof Code) return value.text + this.#block(value.body, indent)
    if (typeof value === 'string') return this.quote(value)
    if (typeof value === 'boolean') return String(value)
    if (Array.isArray(value)) return `[${value.map((item) => this.#print(item)).join(', ')}]`
    if (indent === undefined) return `{ ${this.#properties(value)} }`
    const inner = indent + this.#unit
    return `{\n${inner}${this.#properties(value, inner)}${this.isJson ? '' : ','}\n${indent}}`
  }
}
