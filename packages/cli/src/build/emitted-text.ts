import type { SourceMap } from '@fieldtags/core/edit/splice'
import remapping from '@jridgewell/remapping'

/** The last line of a compiled file, which names its map or holds it. */
const MAP_COMMENT = /^\/\/# sourceMappingURL=.*\s*(?![^])/m
const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=data:application\/json;base64,).*/
const METADATA = /^[ \t]*(?:[\w$]+\.)?__metadata\("design:\w+", .*$/gm
const BUILT_IN = /\b(?:Object|String|Number|Boolean|BigInt|Symbol|Array|Function|Promise|void 0)\b/g

/** A compiled file, and the text of the map beside it. */
export interface Emitted {
  text: string
  map?: string
}

/**
 * `expanded` was compiled in a temporary folder. This gives it the kind of map and the paths of
 * `plain`, which is the same file compiled as the user wrote it, and leads the map to that text.
 */
export function inPlaceOf(plain: Emitted, expanded: Emitted, expansion: SourceMap): Emitted {
  const code = withMetadataOf(plain.text, expanded.text.replace(MAP_COMMENT, ''))
  const comment = MAP_COMMENT.exec(plain.text)?.[0] ?? ''
  const traced = (json: string): string => {
    const { mappings, names } = remapping([expanded.map!, JSON.stringify(expansion)], () => null)
    return JSON.stringify({ ...JSON.parse(json), names, mappings })
  }
  if (!INLINE_MAP.test(comment))
    return { text: code + comment, map: comment && plain.map ? traced(plain.map) : undefined }
  const inline = comment.replace(INLINE_MAP, (encoded) =>
    Buffer.from(traced(Buffer.from(encoded, 'base64').toString())).toString('base64'),
  )
  return { text: code + inline }
}

/**
 * Expanded code has no types, so an alias of what a macro gives, such as its roles, would have
 * `Object` as its decorator metadata. The user's source, compiled as it is, has the right one.
 */
function withMetadataOf(unexpanded: string, text: string): string {
  const lines = unexpanded.match(METADATA) ?? []
  if (lines.length !== text.match(METADATA)?.length) return text
  let position = 0
  return text.replace(METADATA, (line) => {
    const right = [...(lines[position++]!.match(BUILT_IN) ?? [])]
    return right.length === line.match(BUILT_IN)?.length
      ? line.replace(BUILT_IN, () => right.shift()!)
      : line
  })
}
