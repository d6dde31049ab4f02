import { endOfExpression } from './markup-expression.ts'
import type { Span } from './outline.ts'

export type Framework = 'vue' | 'svelte'

/** The span is that of the code. */
export interface ScriptBlock extends Span {
  attributes: Map<string, string>
}

interface Tag {
  name: string
  attributes: Map<string, string>
  selfClosing: boolean
  end: number
}

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/
const CLOSES_PARAGRAPH =
  /^(?:address|article|aside|blockquote|div|[dou]l|fieldset|footer|form|h[1-6r]|header|hgroup|main|menu|nav|p|pre|section|table)$/
const CLOSES_ITSELF = /^(?:li|d[dt]|r[pt]|option|optgroup|t[dhr])$/

/**
 * The script blocks of a component, as its framework's parser finds them: the `<script>` elements
 * at the top level, and none in an attribute, an expression, a comment or another element.
 */
export function scriptBlocks(source: string, framework: Framework): ScriptBlock[] {
  const svelte = framework === 'svelte'
  const blocks: ScriptBlock[] = []
  const open = new OpenElements()
  const next = svelte ? /<!--|<\/?[a-z]|\{/gi : /<!--|<\/?[a-z]|\{\{/gi
  const after = (text: string, from: number): number => {
    const found = source.indexOf(text, from)
    return found < 0 ? source.length : found + text.length
  }

  for (let found; (found = next.exec(source));) {
    const { 0: opening, index } = found
    if (opening === '<!--') next.lastIndex = after('-->', index + (svelte ? 4 : 2))
    else if (opening === '{{') next.lastIndex = open.verbatim ? index + 2 : after('}}', index + 2)
    else if (opening === '{') {
      const [head, sign] = match(/\{\s*(#|\/(?![*/])|)/y, source, index)
      if (sign === '#') open.push('#')
      if (sign === '/') open.close('#')
      next.lastIndex = endOfExpression(source, index + head.length)
    } else if (opening[1] === '/') {
      open.close(match(/[^\s>]*/y, source, index + 2)[0])
      next.lastIndex = after('>', index)
    } else {
      const tag = readTag(source, index, svelte)
      const { name, attributes, selfClosing } = tag
      if (svelte) open.closeImplied(name)
      next.lastIndex = tag.end
      if (selfClosing) continue
      if (holdsText(tag, framework, open.none)) {
        const end = endOfText(source, tag, framework)
        if (name === 'script' && open.none) blocks.push({ start: tag.end, end, attributes })
        next.lastIndex = after('>', end)
      } else if (!VOID.test(name)) open.push(name, attributes.has('v-pre'))
    }
  }
  return blocks
}

/** The elements, and Svelte's blocks, around a place. */
class OpenElements {
  readonly #names: string[] = []
  /** By name, so that a stray end tag costs no search. */
  readonly #counts = new Map<string, number>()
  #verbatimFrom = Infinity

  get none(): boolean {
    return this.#names.length === 0
  }

  /** Below `v-pre`, braces are text. */
  get verbatim(): boolean {
    return this.#verbatimFrom < this.#names.length
  }

  push(name: string, verbatim = false): void {
    if (!this.verbatim) this.#verbatimFrom = verbatim ? this.#names.length : Infinity
    this.#names.push(name)
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1)
  }

  close(name: string): void {
    if (!this.#counts.get(name)) return
    for (let last; last !== name;) {
      last = this.#names.pop()!
      this.#counts.set(last, this.#counts.get(last)! - 1)
    }
  }

  /** HTML lets some end tags be left out. */
  closeImplied(name: string): void {
    const last = this.#names.at(-1)
    if (last === 'p' ? CLOSES_PARAGRAPH.test(name) : last === name && CLOSES_ITSELF.test(name))
      this.close(last!)
  }
}

function holdsText({ name, attributes }: Tag, framework: Framework, top: boolean): boolean {
  if (top && name === 'template') return (attributes.get('lang') || 'html') !== 'html'
  if (framework === 'svelte') return /^(?:script|style|textarea)$/.test(name)
  return top || /^(?:script|style|textarea|title)$/.test(name)
}

function endOfText(source: string, { name, end }: Tag, framework: Framework): number {
  const literal = name.replace(/\W/g, '\\$&')
  const closing =
    framework === 'vue'
      ? new RegExp(`</${literal}[\\s>]`, 'gi')
      : new RegExp(`</${literal}\\s*>`, 'g')
  closing.lastIndex = end
  return closing.exec(source)?.index ?? source.length
}

function readTag(source: string, start: number, svelte: boolean): Tag {
  const [name] = match(/[^\s/>]*/y, source, start + 1)
  const expressions = svelte && name !== 'script' && name !== 'style'
  const attributes = new Map<string, string>()
  let at = start + 1 + name.length
  while (at < source.length) {
    const [gap] = match(/[\s/]*/y, source, at)
    at += gap.length
    if (source[at] === '>') return { name, attributes, selfClosing: gap.includes('/'), end: at + 1 }
    if (expressions && source[at] === '{') {
      at = endOfExpression(source, at + 1)
      continue
    }
    const [head, key, equals] = match(/(=?[^\s/>=]*)(\s*=\s*)?/y, source, at)
    const from = (at += head.length)
    if (equals) at = endOfValue(source, at, expressions)
    attributes.set(key!, source.slice(from, at).replace(/^["']|["']$/g, ''))
  }
  return { name, attributes, selfClosing: true, end: source.length }
}

function endOfValue(source: string, start: number, expressions: boolean): number {
  const quote = /["']/.exec(source.charAt(start))?.[0]
  let at = quote ? start + 1 : start
  while (at < source.length) {
    const character = source[at]!
    if (character === quote) return at + 1
    if (!quote && (/[\s>]/.test(character) || (expressions && source.startsWith('/>', at)))) break
    at = expressions && character === '{' ? endOfExpression(source, at + 1) : at + 1
  }
  return at
}

/** For a sticky pattern that always matches there. */
function match(pattern: RegExp, source: string, at: number): RegExpExecArray {
  pattern.lastIndex = at
  return pattern.exec(source)!
}
