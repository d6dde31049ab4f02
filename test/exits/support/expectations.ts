/**
 * A sample says what it expects in a comment on the line: `// finds CODE FIELD`. For a read, `as PATH` may
 * follow, with the field's path at the exit. Every other line must be quiet.
 */
const EXPECTATION = /\/\/ finds (\S+) (\S+)(?: as (\S+))?$/

/** Where the findings in one file differ from its comments, a line for each difference. */
export function differences(text, findings) {
  return text.split('\n').flatMap((source, index) => {
    const found = findings.filter(({ line }) => line === index + 1)
    const [, code, field, path = field] = EXPECTATION.exec(source) ?? []
    const fits = (finding) =>
      finding.code === code && [field, path].every((name) => finding.message.includes(`"${name}"`))
    const expected = found.find(fits)
    const at = `line ${index + 1}`
    return [
      ...(code && !expected ? [`${at} misses: ${source.trim()}`] : []),
      ...found
        .filter((finding) => finding !== expected)
        .map((finding) => `${at} has ${finding.code} (${finding.message}): ${source.trim()}`),
    ]
  })
}
