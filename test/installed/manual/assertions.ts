/** Samples as a module, in which each stated result is an assertion. */
export function withAssertions(code) {
  const checked = code
    .replace(/^(.+) \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2)')
    .replace(/^(.+) \/\/ throws (\w+)$/gm, "assert.throws(() => $1, { code: '$2' })")
  return `import assert from 'node:assert/strict'\n${checked}\nconsole.log('done')`
}
