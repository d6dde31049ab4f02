import { isIdentifier } from '../names.ts'

/** A statement, several, or nothing. */
export type Lines = string | false | undefined | Lines[]

export function join(lines: Lines, separator = '\n'): string {
  return ([lines] as unknown[]).flat(Infinity).filter(Boolean).join(separator)
}

export function indent(lines: Lines): string {
  return join(lines).replace(/^(?=.)/gm, '  ')
}

export function block(head: string, body: Lines, tail = ''): string {
  const inner = indent(body)
  return `${head}${head && ' '}{${inner && `\n${inner}\n`}}${tail}`
}

/** `if`, on one line where that reads well. With no condition, the statements stand alone. */
export function when(condition: string | undefined, body: Lines): string {
  const text = join(body)
  if (!condition) return text
  return text.includes('\n') ? block(`if (${condition})`, text) : `if (${condition}) ${text}`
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
  /\b(?:Array|ArrayBuffer|BigInt|Date|Error|JSON|Map|Number|Object|Promise|Proxy|Set|String|Symbol|TextEncoder|TypeError|AggregateError)\b/g

/** The globals that some code uses and that the file around it gives another meaning. */
export function shadowedGlobals(code: string, bound: ReadonlySet<string>): string[] {
  return [...new Set(code.match(GLOBALS))].filter((name) => bound.has(name)).sort()
}

/** A statement that gets them back. */
export function restoreGlobals(code: string, bound: ReadonlySet<string>): string | false {
  const names = shadowedGlobals(code, bound)
  return names.length > 0 && `const { ${names.join(', ')} } = globalThis;`
}
