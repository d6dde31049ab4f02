import type { Span } from '@fieldtags/core/read/outline'
import { decoratedStart, eachChild, type Node, type Syntax } from '@fieldtags/core/read/syntax'

/** Whether a finding that starts at this offset is one that a comment stands before. */
export type Reach = (offset: number) => boolean

/** What is in one of these has lines of its own to put a comment before. */
const BLOCK = /^(?:BlockStatement|ClassBody|TSInterfaceBody|TSModuleBlock|SwitchCase)$/

/**
 * A comment reaches the next line of code, and the statement or property that starts there however a
 * formatter wraps it. It reaches into no block, except that of a method whose decorators it stands above.
 */
export function reachOf(comment: Span, { program, comments }: Syntax, text: string): Reach {
  const line = nextLineOfCode(comment, comments, text)
  if (!line) return () => false
  const wrapped: Span[] = []
  const blocks: Span[] = []
  const visit = (node: Node, isInside: boolean): void => {
    const start = decoratedStart(node)
    if (!isInside && (node.end <= line.start || start >= line.end)) return
    if (BLOCK.test(node.type) && start >= line.start) return void blocks.push(node)
    const startsHere = !isInside && node !== program && start >= line.start
    if (startsHere) wrapped.push({ start, end: node.end })
    if (startsHere && node.type === 'ClassMethod' && node.decorators?.length) return
    eachChild(node, (child) => visit(child, isInside || startsHere))
  }
  visit(program, false)
  return (offset) => {
    const holds = ({ start, end }: Span): boolean => start <= offset && offset < end
    return holds(line) || (wrapped.some(holds) && !blocks.some(holds))
  }
}

/** Lines that hold only other comments are passed over. After an empty line there is none. */
function nextLineOfCode(comment: Span, comments: readonly Span[], text: string): Span | undefined {
  const endOfLine = (from: number): number => from + text.slice(from).search(/[\r\n]|$/)
  const skip = (pattern: RegExp, from: number): number =>
    from + pattern.exec(text.slice(from))![0].length
  for (let end = endOfLine(comment.end); end < text.length;) {
    const start = skip(/^\r?\n?[^\S\r\n]*/, end)
    end = endOfLine(start)
    if (start === end) return undefined
    // In JSX, a comment stands in braces.
    const opening = skip(/^(?:\{ *(?=\/\*))?/, start)
    const other = comments.find((one) => one.start === opening)
    if (!other) return { start, end }
    end = endOfLine(other.end)
    if (!/^[\s}]*$/.test(text.slice(other.end, end))) return { start, end }
  }
  return undefined
}
