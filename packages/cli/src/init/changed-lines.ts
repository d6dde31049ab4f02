/** The lines that go and come. A comma at the end of a line is no difference. */
export function changedLines(before: string, after: string): string[] {
  const linesOf = (text: string): string[] =>
    text.split(/^\uFEFF|\r?\n/).filter((line) => line !== '')
  const same = (a: string, b: string): boolean => a.replace(/,$/, '') === b.replace(/,$/, '')
  const rest = linesOf(after)
  const lines: string[] = []
  for (const line of linesOf(before)) {
    const position = rest.findIndex((other) => same(line, other))
    if (position < 0) lines.push(`  - ${line}`)
    else
      lines.push(
        ...rest
          .splice(0, position + 1)
          .slice(0, -1)
          .map((added) => `  + ${added}`),
      )
  }
  return [...lines, ...rest.map((added) => `  + ${added}`)]
}
