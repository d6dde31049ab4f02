// Lints a route that leaks, then edits its unsaved text, and prints the time of the first answer and of a later one.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Linter } from 'eslint'
import { median, ROUNDS } from '../results.ts'

const [root] = process.argv.slice(2) as [string]
const file = join(root, 'src/routes0.ts')
const leaking = readFileSync(file, 'utf8')
const mended = leaking.replace('c.json({ data })', 'c.json({ total: data.items.length })')
const linter = new Linter({ cwd: root })
process.chdir(root)

const start = performance.now()
const { default: fieldtags } = await import('fieldtags/eslint')
const config: Linter.Config = {
  files: ['**/*.ts'],
  plugins: { fieldtags },
  rules: { 'fieldtags/unfiltered': 'error' },
}

function lint(text: string, expected: number): void {
  const messages = linter.verify(text, config, file)
  if (
    messages.length !== expected ||
    messages.some(({ ruleId }) => ruleId !== 'fieldtags/unfiltered')
  )
    throw new Error(`Expected ${expected} findings, and got ${JSON.stringify(messages)}`)
}

lint(leaking, 1)
const first = performance.now() - start
const edits = Array.from({ length: ROUNDS }, (_, at) => {
  const before = performance.now()
  // No text comes twice, so none is answered from a cache.
  lint(`${at % 2 ? leaking : mended}export const edit = ${at}\n`, at % 2)
  return performance.now() - before
})
console.log(JSON.stringify({ first, edited: median(edits) }))
