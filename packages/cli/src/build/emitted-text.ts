import type { SourceMap } from '@fieldtags/core/edit/splice'
import remapping from '@jridgewell/remapping'

const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=data:application\/json;base64,).*(?=\s*$(?![^]))/m
const METADATA = /^[ \t]*(?:[\w$]+\.)?__metadata\("design:\w+", .*$/gm
const BUILT_IN = /\b(?:Object|String|Number|Boolean|BigInt|Symbol|Array|Function|Promise|void 0)\b/g

/** A file that was compiled from expanded text, with its map leading to what the user wrote. */
export function withOriginalMap(path: string, text: string, expansion: SourceMap): string {
  if (path.endsWith('.map')) return traced(text, expansion)
  return text.replace(INLINE_MAP, (encoded) =>
    Buffer.from(traced(Buffer.from(encoded, 'base64').toString(), expansion)).toString('base64'),
  )
}

/** The compiler's own paths stay, since they follow `sourceRoot` and `mapRoot`. */
function traced(json: string, expansion: SourceMap): string {
  const compiled = JSON.parse(json) as SourceMap
  const { mappings, names } = remapping([json, JSON.stringify(expansion)], () => null)
  const sourcesContent = compiled.sourcesContent && expansion.sourcesContent
  return JSON.stringify({ ...compiled, names, mappings, sourcesContent })
}

/**
 * Expanded code has no types, so an alias of what a macro gives, such as its roles, would have
 * `Object` as its decorator metadata. The user's source, compiled as it is, has the right one.
 */
export function withMetadataOf(unexpanded: string, text: string): string {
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
