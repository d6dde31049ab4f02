import { LIMITS } from '../limits.ts'
import { Chain, CHAIN_WORDS } from './chains.ts'
import type { Span } from './outline.ts'
import type { Script } from './script.ts'

export interface Body extends Span {
  /** Set for a top-level function: the span starts at its parameters, since only its name is needed. */
  withSignature?: boolean
}

export interface Scan {
  /** What look like function bodies, in the order that they open. Empty if the scanner got lost, or had to guess. */
  bodies: Body[]
  /** What look like comments, in order. */
  comments: Span[]
  tooDeepAt?: number
  /** Where nesting without brackets passes its limit. That only matters in text that is parsed. */
  tooLongAt: number[]
}

// What the last token was, as far as `/`, `<` and `{` depend on it.
const OPERATOR = 0
const OPERAND = 1
const PARENTHESES = 2
const CONDITION = 3
const ARROW = 4
const DOT = 5

const BEFORE_OPERAND = new Set(
  'return typeof instanceof in of new delete void throw case do else yield await extends is keyof as satisfies default'.split(
    ' ',
  ),
)
/** Those among them that a variable may be called. */
const ALSO_NAMES = new Set(['of', 'is', 'keyof', 'as', 'satisfies', 'await', 'yield'])
const BEFORE_CONDITION = new Set(['if', 'while', 'for', 'switch', 'with'])
const BEFORE_MEMBERS = new Set(['class', 'interface', 'enum', 'namespace', 'module', 'global'])
const BEFORE_BINDINGS = new Set(['import', 'export', 'const', 'let', 'var', 'type'])
/** Most words are none of these, and one look-up shows that. */
const KEYWORDS = new Set([
  ...BEFORE_OPERAND,
  ...BEFORE_CONDITION,
  ...BEFORE_MEMBERS,
  ...BEFORE_BINDINGS,
  ...CHAIN_WORDS,
  'declare',
  'function',
])

const STRING_END = { '"': /(?:[^"\\\n]|\\\r?[^])*"/y, "'": /(?:[^'\\\n]|\\\r?[^])*'/y }
const TEMPLATE_STOP = /\\[^]|`|\$\{/g
const REGEX_END = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y
const LINE_END = /[\n\r\u2028\u2029]|$/g
const JSX_START = /<(?![\w$]+\s*(?:,|=|extends\s|>\s*\([^)<]*\)\s*(?:=>|:)))[\p{L}_$>]/uy
const JSX_TAG_STOP = /"[^"]*"|'[^']*'|\/\/.*|\/\*[^]*?(?:\*\/|$)|\/>|[<>{]/g
const JSX_TEXT_STOP = /<\s*\/[^>]*>|[<{]/g

/** How often the scan starts again after losing its place. */
const RESTARTS = 100

class Lost extends Error {}

/** Finds function bodies by matching brackets, many times faster than a parser could. */
export function findBodies({ text, jsx, declarationFile }: Script): Scan {
  const scan: Scan = { bodies: [], comments: [], tooLongAt: [] }
  let at = 0
  let current: Chain | undefined
  let hasGuessed = false

  function match(pattern: RegExp): string {
    pattern.lastIndex = at
    const found = pattern.exec(text)
    if (!found) throw new Lost()
    at = pattern.lastIndex
    return found[0]
  }

  function skip(pattern: RegExp): void {
    pattern.lastIndex = at
    if (!pattern.test(text)) throw new Lost()
    at = pattern.lastIndex
  }

  function comment(start: number): void {
    if (text[at] === '/') skip(LINE_END)
    else if ((at = text.indexOf('*/', at + 1) + 2) === 1) {
      at = text.length
      throw new Lost()
    }
    scan.comments.push({ start, end: at })
  }

  function template(depth: number): void {
    for (let stop = ''; stop !== '`';)
      if ((stop = match(TEMPLATE_STOP)) === '${') code('}', depth + 1)
  }

  function element(depth: number): void {
    checkDepth(depth)
    for (let angles = 1; angles > 0;) {
      const stop = match(JSX_TAG_STOP)
      if (stop === '/>') return
      if (stop === '{') code('}', depth + 1)
      else if (stop === '<') angles++
      else if (stop === '>') angles--
      else if (stop[0] === '/') scan.comments.push({ start: at - stop.length, end: at })
    }
    for (let stop = match(JSX_TEXT_STOP); stop.length === 1; stop = match(JSX_TEXT_STOP)) {
      if (stop === '{') code('}', depth + 1)
      else element(depth + 1)
    }
  }

  function checkDepth(depth: number): void {
    if (depth <= LIMITS.bracketDepth) return
    scan.tooDeepAt = at - 1
    throw new Lost()
  }

  /** Scans up to and past `closer`. */
  function code(closer: string, depth: number): void {
    checkDepth(depth)
    const outer = current
    const chain = (current = new Chain(outer))
    let wasTooLong = false
    let last = OPERATOR
    let word = ''
    let angles = 0
    let inReturnType = false
    let inTypeHeader = false
    /** After a top-level `function`: -1 up to its name, then where its signature starts. */
    let signature: number | undefined
    /** Where the last token ended, comments aside. */
    let lastTokenEnd = at
    while (at < text.length) {
      const unit = text.charCodeAt(at++)
      if (unit <= 32) continue
      const start = at - 1
      const { tooLong } = chain
      if (tooLong && !wasTooLong) scan.tooLongAt.push(start)
      wasTooLong = tooLong
      if (isWordPart(unit)) {
        while (at < text.length && isWordPart(text.charCodeAt(at))) at++
        lastTokenEnd = at
        const declared = word === 'declare'
        const loops: boolean = word === 'for'
        word = last === DOT ? '' : keywordAt(text, start, at)
        chain.word(word, last === OPERAND || last === PARENTHESES)
        // `for await (…)` has a condition, as `for (…)` has.
        if (loops && word === 'await') word = 'for'
        last = OPERAND
        if (word === '') {
          if (depth === 0 && inTypeHeader) signature = undefined
          continue
        }
        if (BEFORE_OPERAND.has(word) && !(inReturnType && word === 'void')) last = OPERATOR
        if (BEFORE_MEMBERS.has(word)) inTypeHeader = true
        else if (BEFORE_BINDINGS.has(word)) inReturnType = false
        if (depth > 0) continue
        if (word === 'function' && !declared && !declarationFile) signature = -1
        else if (inTypeHeader || BEFORE_BINDINGS.has(word)) signature = undefined
        continue
      }
      const char = text[start]!
      if (char === '/' && (text[at] === '/' || text[at] === '*')) {
        comment(start)
        continue
      }
      chain.symbol(char, text[at], last === OPERAND || last === PARENTHESES)
      const previous: number = last
      const afterValue = previous === OPERAND || previous === PARENTHESES
      last = OPERATOR
      if (signature === -1 && char !== '*')
        signature = char === '(' || char === '<' ? start : undefined
      switch (char) {
        case '"':
        case "'":
          skip(STRING_END[char])
          last = OPERAND
          break
        case '`':
          template(depth)
          last = OPERAND
          break
        case '/':
          hasGuessed ||= isAmbiguousSlash(text, lastTokenEnd, start, afterValue, word)
          if (afterValue) break
          skip(REGEX_END)
          last = OPERAND
          break
        case '(':
          code(')', depth + angles + 1)
          last = BEFORE_CONDITION.has(word) ? CONDITION : PARENTHESES
          break
        case '[':
          code(']', depth + angles + 1)
          last = OPERAND
          break
        case '{': {
          const opensBody =
            previous === ARROW || previous === PARENTHESES || (inReturnType && previous === OPERAND)
          const body = { start, end: start }
          const whole = { start: signature ?? start, end: start, withSignature: true }
          const ofFunction = signature !== undefined && opensBody && afterValue && angles === 0
          if (ofFunction) scan.bodies.push(whole)
          if (opensBody && !inTypeHeader) scan.bodies.push(body)
          code('}', depth + angles + 1)
          whole.end = body.end = at
          if (ofFunction) signature = undefined
          if (afterValue) inReturnType = inTypeHeader = false
          last = OPERAND
          break
        }
        case ')':
        case ']':
        case '}':
          if (char !== closer) throw new Lost()
          current = outer
          return
        case '<':
          JSX_START.lastIndex = start
          if (jsx && !afterValue && JSX_START.test(text)) {
            element(depth + 1)
            last = OPERAND
          } else if (isWordPart(text.charCodeAt(start - 1))) checkDepth(depth + ++angles)
          else if (text[at] === '<') at++
          break
        case '>':
          if (angles > 0) {
            angles--
            last = OPERAND
          }
          break
        case '=':
          if (text[at] === '>') {
            at++
            last = ARROW
          } else if (angles === 0) inReturnType = inTypeHeader = false
          break
        case ':':
          inReturnType ||= previous === PARENTHESES
          inTypeHeader = false
          break
        case ';':
          // An overload, which has no body.
          if (signature !== undefined)
            scan.bodies.push({ start: signature, end: at, withSignature: true })
          signature = undefined
          inReturnType = inTypeHeader = false
          angles = 0
          break
        case '.':
          last = DOT
          break
        case '!':
          // After a value and with no space, it is TypeScript's non-null assertion.
          if (afterValue && text.charCodeAt(start - 1) > 32) last = OPERAND
          break
        case '+':
        case '-':
          if (text[at] === char && afterValue) {
            at++
            last = OPERAND
          }
      }
      word = ''
      lastTokenEnd = at
    }
    if (closer) throw new Lost()
  }

  // A parser may get past the place where we are lost, so the limits are checked behind it too.
  let losses = 0
  while (at < text.length && losses < RESTARTS && scan.tooDeepAt === undefined) {
    try {
      code('', 0)
    } catch (error) {
      // A RangeError is a regular expression giving up on a huge literal.
      if (!(error instanceof Lost || error instanceof RangeError)) throw error
      current = undefined
      losses++
    }
  }
  // A default value in a signature may have a body, which was found before the function's own.
  scan.bodies = losses > 0 || hasGuessed ? [] : scan.bodies.sort((a, b) => a.start - b.start)
  return scan
}

/**
 * Whether only a parser can tell a division from a regular expression here: `{} /{/.test(a)` and
 * `a = {} / 2`, a slash that opens a line after a type, or `of / 2` where `of` is a variable.
 */
function isAmbiguousSlash(
  text: string,
  lastTokenEnd: number,
  slash: number,
  afterValue: boolean,
  word: string,
): boolean {
  if (!afterValue) return ALSO_NAMES.has(word)
  return /[}>]/.test(text[lastTokenEnd - 1]!) || text.slice(lastTokenEnd, slash).includes('\n')
}

/** The word in a stretch if it is one that matters here, or else `''`. */
function keywordAt(text: string, start: number, end: number): string {
  if (end - start < 2 || end - start > 10 || text.charCodeAt(start) < 97) return ''
  const word = text.slice(start, end)
  return KEYWORDS.has(word) ? word : ''
}

function isWordPart(unit: number): boolean {
  return (
    (unit >= 97 && unit <= 122) ||
    (unit >= 65 && unit <= 90) ||
    (unit >= 48 && unit <= 57) ||
    unit === 95 ||
    unit === 36 ||
    unit > 160
  )
}
