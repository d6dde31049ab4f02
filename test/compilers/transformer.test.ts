import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, node } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import {
  HARD_APP,
  HARD_OPTIONS,
  HARD_PRINTED,
  shown,
  tsconfig,
} from '../toolchains/support/compilers.ts'
import { packageAt, projectOn } from './support/versions.ts'

const nest = (root) => node(root, join(packageAt('@nestjs/cli'), 'bin/nest.js'), 'build')
const NEST_APP = {
  ...HARD_APP,
  ...shown('Nest'),
  'tsconfig.json': tsconfig({ ...HARD_OPTIONS, incremental: true }),
}
const noteWith = (rule) => ({
  'src/note.ts': HARD_APP['src/note.ts'].replace('user:r,owner:r', rule),
})

test.each(['typescript5.4', 'typescript5.8'])(
  "Nest 11's incremental build with %s follows a tag and a setting, and recovers from an error",
  (version) => {
    const root = projectOn(version, NEST_APP)
    const built = () => {
      expect(nest(root)).toMatchObject({ status: 0 })
      return node(root, 'dist/main.js').output
    }
    cli(root, 'types')
    expect(built()).toBe(HARD_PRINTED)

    writeFiles(root, noteWith('usr:r'))
    for (const { status, output } of [nest(root), nest(root)])
      expect([status, output]).toEqual([1, expect.stringContaining('unknown-role')])

    writeFiles(root, noteWith('owner:r'))
    cli(root, 'types')
    expect(built()).toBe(HARD_PRINTED.replace('{"id":2},', '{},'))

    // No source changes, so only the .tsbuildinfo file can make the compiler emit.
    const options = { dts: false, tagNames: { pex: 'rule' } }
    const plugins = [{ name: 'fieldtags/typescript', options }]
    writeFiles(root, { 'nest-cli.json': JSON.stringify({ compilerOptions: { plugins } }) })
    expect(nest(root).output).toContain('meant as @rule')
  },
)

test('a version whose internals are unknown stops the build, and is named', () => {
  const root = projectOn('typescript5.3', NEST_APP)
  const { status, output } = nest(root)
  expect([status, output]).toEqual([1, expect.stringContaining('the build runs on 5.3.')])
})
