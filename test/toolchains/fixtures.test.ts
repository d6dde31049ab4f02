import { createRequire } from 'node:module'
import { join } from 'node:path'
import { createProject } from '@fieldtags/core/node'
import { applyEdits } from '@fieldtags/unplugin/typescript/apply-edits'
import { describe, expect, test } from 'vitest'
import { execute, outcome } from '../support/engines.ts'
import { fixtures } from '../support/fixtures.ts'
import { scratch } from '../support/scratch.ts'
import { installed } from './support/compilers.ts'

const load = createRequire(installed('index.js'))

// At ES2018 the compiler lowers class fields, private names and optional chains in our code too.
describe.each([
  ['typescript5', 'es2018'],
  ['typescript', 'es2022'],
])('in the tree of %s, for %s', (name, target) => {
  test.each(fixtures('run'))('$name gives its results', async ({ files, main }) => {
    const ts = load(name)
    const root = scratch(files)
    const path = join(root, main)
    const project = createProject({}, root)
    const expand = (context) => (file) =>
      applyEdits(project.expand(file.text, path).edits, file, context, ts)
    const { outputText } = ts.transpileModule(files[main], {
      fileName: path,
      compilerOptions: { target, module: 'esnext', jsx: 'react', useDefineForClassFields: true },
      transformers: { before: [expand] },
    })
    expect(outputText).not.toMatch(/from ["']fieldtags/)
    const cases = Object.entries(execute(outputText, join(root, 'main.js')).cases)
    expect(cases.length).toBeGreaterThan(0)
    for (const [behaviour, [work, expected]] of cases)
      expect.soft(await outcome(work), behaviour).toStrictEqual(expected)
  })
})
