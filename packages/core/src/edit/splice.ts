import { MagicString } from 'magic-string'
import { MACRO_MODULE } from '../read/script.ts'
import type { Edit } from './edits.ts'

export interface SourceMap {
  version: number
  sources: string[]
  sourcesContent?: string[]
  names: string[]
  mappings: string
}

/** Applies edits to the text. All else stays byte for byte. */
export function splice(
  source: string,
  path: string,
  edits: readonly Edit[],
): { code: string; map: SourceMap } {
  const text = new MagicString(source)
  const newline = source.includes('\r\n') ? '\r\n' : '\n'
  for (const edit of edits) {
    const { start, end } = edit
    const margin = /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', start) + 1, start))![0]
    const fitted = (code: string): string => code.replaceAll('\n', newline + margin)
    if (edit.kind === 'expression') {
      // Without the semicolon, a leading bracket would call the end of the line above.
      const lead = edit.shorthand ? `${edit.shorthand}: ` : edit.opensStatement ? ';' : ''
      const before = lead + fitted(edit.before)
      if (edit.kept)
        text.update(start, edit.kept.start, before).update(edit.kept.end, end, edit.after!)
      else text.update(start, end, before + (edit.after ?? ''))
    } else if (edit.kind === 'members') {
      // A field above that has no semicolon would run on into a computed name.
      const members = fitted(edit.text.replace(/^\[/, ';['))
      if (edit.keepsBlock) text.appendLeft(start, members + newline + margin)
      else text.update(start, end, members || ';')
    } else if (edit.kind === 'import' && (edit.types.length > 0 || edit.text)) {
      const types = `import type { ${edit.types.join(', ')} } from '${MACRO_MODULE}';`
      text.update(start, end, (edit.types.length > 0 ? types : '') + fitted(edit.text ?? ''))
    } else {
      // Where the next line opens with a bracket, something must still part it from the one above.
      const joins = /[([`+</-]/.test(source.charAt(nextToken(source, end)))
      if (joins) text.update(start, end, ';')
      else text.remove(start, end)
    }
  }
  const { version, names, mappings } = text.generateMap({ hires: 'boundary' })
  return {
    code: text.toString(),
    map: { version, sources: [path], sourcesContent: [source], names, mappings },
  }
}

function nextToken(source: string, from: number): number {
  const trivia = /\s+|\/\/.*|\/\*[^]*?\*\//y
  let at = (trivia.lastIndex = from)
  while (trivia.test(source)) at = trivia.lastIndex
  return at
}
