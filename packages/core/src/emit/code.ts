import { isIdentifier } from '../names.ts'

/** A statement, several, or nothing. */
export type Lines = string | false | undefined | Lines[]

export function join(lines: Lines, separator = '\n'): string {
  if (!Array.isArray(lines)) return lines || ''
  let text = ''
  for (const line of lines) {
    const next = join(line, separator)
    if (next) text = text ? text + separator + next : next
  }
  return text
}

export function indent(lines: Lines): string {
  const text = join(lines)
  // Most text has no blank lines to spare, and then a plain search is several times as fast.
  if (text.includes('\n\n')) return text.replace(/^(?=.)/gm, '  ')
  return text && `  ${text.replaceAll('\n', '\n  ')}`
}

export function block(head: string, body: Lines, tail = ''): string {
  const inner = indent(body)
  return `${head}${head && ' '}{${inner && `\n${inner}\n`}}${tail}`
}

/** `if`, on one line where that reads well. With no condition, the statements stand alone. */
export function when(condition: string | false | undefined, body: Lines): string {
  const text = join(body)
  if (!condition) return text
  const isLong = text.includes('\n') || condition.includes('\n')
  return isLong ? block(`if (${condition})`, text) : `if (${condition}) ${text}`
}

export function both(...conditions: (string | false | undefined)[]): string {
  return conditions.filter(Boolean).join(' && ')
}

/** Any text as a string literal that is safe inside a `<script>` element too. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[<\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** `.name` or `["some name"]` */
export function member(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${quote(name)}]`
}

/** A key in an object literal or a class. Only the computed form makes `__proto__` an ordinary one. */
export function key(name: string): string {
  if (name === '__proto__') return `[${quote(name)}]`
  return isIdentifier(name) ? name : quote(name)
}

export function objectLiteral(entries: string[]): string {
  const inline = `{ ${entries.join(', ')} }`
  if (entries.length === 0) return '{}'
  return inline.length <= 80 && !inline.includes('\n')
    ? inline
    : block(
        '',
        entries.map((entry) => `${entry},`),
      )
}

/** Plain data as code. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value)
  if (Array.isArray(value)) {
    const items = value.map(literal)
    const inline = `[${items.join(', ')}]`
    return inline.includes('\n') ? `[\n${indent(items.map((item) => `${item},`))}\n]` : inline
  }
  if (typeof value !== 'object' || value === null) return String(value)
  const entries =
    value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value)
  return objectLiteral(entries.map(([name, item]) => `${key(name)}: ${literal(item)}`))
}

const GLOBALS =
  /\b(?:Array|ArrayBuffer|BigInt|Date|Error|JSON|Map|Math|Number|Object|Promise|Proxy|Set|String|Symbol|TextEncoder|TypeError|AggregateError)\b/g

/** The globals that some code uses and that the file around it gives another meaning. */
export function shadowedGlobals(code: string, bound: ReadonlySet<string>): string[] {
  if (![...bound].join(' ').match(GLOBALS)) return []
  return [...new Set(code.match(GLOBALS))].filter((name) => bound.has(name)).sort()
}

/** A statement that gets them back. */
export function restoreGlobals(code: string, bound: ReadonlySet<string>): string | false {
  const names = shadowedGlobals(code, bound)
  return names.length > 0 && `const { ${names.join(', ')} } = globalThis;`
}
