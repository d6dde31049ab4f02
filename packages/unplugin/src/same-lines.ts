import { SourceMap, type SourceMapPayload } from 'node:module'
import type { TransformResult } from '@fieldtags/core'

/**
 * The expanded text with each expansion on one line, so that all else stays on the line where it
 * was written. Components need this: in a build, Vue's plugin drops our map and Svelte's applies it twice.
 */
export function onSameLines({ code, map }: TransformResult): string {
  const origins = new SourceMap(map as SourceMapPayload)
  let text = ''
  let current = 0
  let previous = ''
  for (const [index, line] of code.split('\n').entries()) {
    // A line that maps to nothing is blank or generated, and gets the entry of an earlier one.
    const { originalLine = 0 } = origins.findEntry(index, 0) as { originalLine?: number }
    if (index === 0 || originalLine > current) {
      text += '\n'.repeat(originalLine - current) + line
      current = originalLine
    } else if (/^\s*(?:\/\/|$)/.test(line)) continue
    else if (previous.includes('//')) {
      text += `\n${line}`
      current++
    } else text = `${text.replace(/\r$/, '')} ${line.trimStart()}`
    previous = line
  }
  return text
}
