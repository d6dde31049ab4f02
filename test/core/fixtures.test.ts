import { join } from 'node:path'
import { formatDiagnostic } from '@fieldtags/core'
import { CATALOGUE } from '@fieldtags/core/diagnostics/catalogue'
import { describe, expect, test } from 'vitest'
import { ENGINES, execute, outcome } from '../support/engines.ts'
import { fixtures } from '../support/fixtures.ts'
import { scratch } from '../support/scratch.ts'

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')

/** The same source as editors and systems save it. */
const SAVED_AS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  tabs: (text) => text.replace(/^ {2,}/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
  'trailing spaces and no last newline': (text) => text.replaceAll('\n', '  \n').trimEnd(),
  'UTF-16': utf16,
  'big-endian UTF-16': (text) => utf16(text).swap16(),
}

/** babel-plugin-macros crashes on `import * as`, and never calls a macro for `export … from`. */
function enginesFor(source) {
  const unsupported = /^(?:import \* as|export \{).* from 'fieldtags\/macro'/m.test(source)
  return Object.keys(ENGINES).filter((engine) => !(unsupported && engine === 'babel macro'))
}

async function expectCases(expand, files, main) {
  const root = scratch(files)
  const code = await expand(join(root, main), root)
  expect(code).not.toMatch(/^import (?!type).*fieldtags/m)
  const cases = Object.entries(execute(code, join(root, main)).cases)
  expect(cases.length).toBeGreaterThan(0)
  for (const [behaviour, [work, expected]] of cases)
    expect.soft(await outcome(work), behaviour).toStrictEqual(expected)
}

describe.each(fixtures('run'))('$name', ({ files, main }) => {
  test.each(enginesFor(files[main]))('gives its results through %s', (engine) =>
    expectCases(ENGINES[engine], files, main),
  )

  test.each(Object.keys(SAVED_AS))('gives them when saved with %s', (form) => {
    const saved = Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.json') && form.includes('UTF-16') ? text : SAVED_AS[form](text),
    ])
    return expectCases(ENGINES.swc, Object.fromEntries(saved), main)
  })

  test('expands to the same text with either reader', async () => {
    const root = scratch(files)
    expect(await ENGINES.swc(join(root, main), root)).toBe(
      await ENGINES['babel reader'](join(root, main), root),
    )
  })
})

describe.each(fixtures('errors'))('$name', ({ name, files, main, expected }) => {
  test('is refused with the same message by every engine', async () => {
    const root = scratch(files)
    const failures = []
    for (const engine of enginesFor(files[main]))
      failures.push(
        await ENGINES[engine](join(root, main), root).then(
          () => undefined,
          (error) => error,
        ),
      )
    const [first, ...others] = failures
    expect(new Set(first?.diagnostics.map(({ code }) => code))).toEqual(
      new Set([name.split('.')[0]]),
    )
    await expect(`${first.message}\n`).toMatchFileSnapshot(expected)

    for (const error of others) {
      // Each parser words a syntax error in its own way, and under Babel it is Babel's.
      if (name.startsWith('syntax-error'))
        expect((error.diagnostics?.[0] ?? error.loc).line).toBe(first.diagnostics[0].line)
      else expect(error.diagnostics.map(placeAndText)).toEqual(first.diagnostics.map(placeAndText))
    }
    function placeAndText(diagnostic) {
      // Babel gives other places relative to its own folder.
      const note = diagnostic.note?.replace(/\S*fieldtags-\w+\//g, '')
      return formatDiagnostic({ ...diagnostic, note, reachedFrom: undefined }, root)
    }
  })
})

test('every error in the catalogue has a fixture', () => {
  const covered = new Set(fixtures('errors').map(({ name }) => name.split('.')[0]))
  // limits.test.ts has this one, since the file can't be kept as text.
  covered.add('unsupported-encoding')
  // Only the command reports this one.
  covered.add('missing-own-rules')
  // These need a compiler and an ORM, so their tests are in a package of their own.
  covered
    .add('untraced-field')
    .add('stale-client')
    .add('dropped-tag')
    .add('lost-owner')
    .add('compiler-differs')
  const errors = Object.keys(CATALOGUE).filter((code) => !CATALOGUE[code].severity)
  expect(errors.filter((code) => !covered.has(code))).toEqual([])
})
