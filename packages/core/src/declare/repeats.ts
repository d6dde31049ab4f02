const DEFINITION = /^(export )?type (\S+) = /
/** A string, or a name that is neither a member nor a key. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|(?<![.\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*(?![\p{ID_Continue}$]|\??:)/gu

/**
 * Each call writes the views of all that it reaches, so calls on entities repeat each other. This keeps
 * the first of the equal types that hold themselves. `rename` points other text to those that are kept.
 */
export function withoutRepeats(lines: readonly string[]): {
  kept: string[]
  rename(text: string): string
} {
  const heads = lines.some((line) => line.startsWith('export '))
    ? lines.map((line) => DEFINITION.exec(line)!)
    : []
  const positions = new Map(heads.map((head, at) => [head[2]!, at]))
  const named = heads.map((): number[] => [])
  // Two types are equal if their texts are, apart from names of types that are equal in turn.
  let kinds = numbered(
    heads.map(
      ({ 0: head, 1: exported = '', input }, at) =>
        exported +
        input
          .slice(head.length)
          .replace(TOKEN, (token) =>
            positions.has(token) ? (named[at]!.push(positions.get(token)!), '\0') : token,
          ),
    ),
  )
  for (let before: number[] = []; kinds.some((kind, at) => kind !== before[at]);) {
    before = kinds
    kinds = numbered(named.map((others, at) => [at, ...others].map((one) => before[one]).join()))
  }
  const isRepeat = (at: number): boolean => !!heads[at]?.[1] && kinds[at] !== at
  const rename = (text: string): string =>
    text.replace(TOKEN, (token) =>
      isRepeat(positions.get(token) ?? -1) ? heads[kinds[positions.get(token)!]!]![2]! : token,
    )
  if (heads.length === 0) return { kept: [...lines], rename: (text) => text }
  return { kept: lines.filter((_, at) => !isRepeat(at)).map(rename), rename }
}

/** For each text, the position of the first that equals it. */
function numbered(texts: string[]): number[] {
  const first = new Map<string, number>()
  return texts.map((text, at) => first.get(text) ?? (first.set(text, at), at))
}
