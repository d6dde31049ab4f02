import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { writeFiles } from '../support/scratch.ts'
import { COMPILER_OPTIONS, removeApp, typeErrors } from './support/apps.ts'
import * as core from './support/core.ts'
import { differences } from './support/expectations.ts'
import { search } from './support/findings.ts'
import { createSampleApp, SAMPLES } from './support/sample-app.ts'

const NAMES = readdirSync(SAMPLES, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .sort()

/** Folders whose settings would hold for every Nest controller of their program. */
const APART = ['nest-global', 'nest-providers']
const programOf = (name) => APART.find((folder) => name.startsWith(`${folder}/`)) ?? '.'

let root

/** Says which files the app's program has. */
function configure(files) {
  writeFiles(root, {
    'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS, ...files }),
  })
}

beforeAll(() => {
  root = createSampleApp()
  return () => removeApp(root)
})

test('the samples type-check', () => {
  configure({})
  expect(typeErrors(root, NAMES)).toEqual([])
})

describe.each(['.', ...APART])('the app in %s', (program) => {
  const names = NAMES.filter((name) => programOf(name) === program)
  let findings

  beforeAll(() => {
    configure(program === '.' ? { exclude: ['node_modules', ...APART] } : { include: [program] })
    findings = search(core, root, names)
  })

  test.each(names)('%s has the findings that its comments name', (name) => {
    const own = findings.filter(({ file }) => file === name)
    const wrong = differences(readFileSync(join(SAMPLES, name), 'utf8'), own)
    expect(wrong.length, wrong.join('\n')).toBe(0)
  })

  test('has no finding in any other file', () => {
    const others = findings.filter(({ file }) => !names.includes(file))
    expect(others.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([])
  })
})
