import { join } from 'node:path'
import { Session } from '@fieldtags/cli/lint/session'
import { searchExits } from '@fieldtags/core/expand/exits'
import { afterEach, expect, test, vi } from 'vitest'
import { scratch, writeFiles } from '../support/scratch.ts'

// These tests are about when the search runs. lint.test.ts has what it finds.
vi.mock('@fieldtags/core/expand/exits', () => ({
  searchExits: vi.fn(() => ({ problems: [], exits: 0, unfollowed: [], skipped: [], illTyped: [] })),
}))
afterEach(() => void vi.useRealTimers())

const NAMES = Array.from({ length: 40 }, (_, index) => `file${index}.ts`)

/** Gives a function that lints a file, and says what was searched for it. */
async function linter(files = {}) {
  const root = scratch({ ...Object.fromEntries(NAMES.map((name) => [name, ''])), ...files })
  // A file that was written just now counts as changed.
  await new Promise((resolve) => setTimeout(resolve, 50))
  vi.useFakeTimers({ toFake: ['Date', 'performance'] })
  const session = new Session(root)
  const lint = (name: string, unsaved?: string): string => {
    searchExits.mockClear()
    session.expectFile()
    session.unfiltered({
      path: join(root, name),
      text: unsaved ?? '',
      isSaved: !unsaved,
      offset: 0,
    })
    return searchExits.mock.calls.map(([, , { only }]) => (only ? 'file' : 'package')).join()
  }
  return { root, lint }
}

test('a run over many files searches the package once, also with --fix', async () => {
  const { lint } = await linter()
  expect(
    NAMES.slice(0, 20)
      .map((name) => lint(name))
      .filter(Boolean),
  ).toEqual(['file', 'file', 'package'])
  expect(lint(NAMES[19], 'fixed')).toBe('file')
  expect(
    NAMES.slice(20)
      .map((name) => lint(name))
      .join(''),
  ).toBe('')
})

test.each([
  ['a file comes again', ({ lint }) => lint(NAMES[0])],
  ['a file has changed', ({ root }) => writeFiles(root, { [NAMES[0]]: 'changed' })],
  ['a file is new', ({ root }) => writeFiles(root, { 'more/new.ts': '' })],
  ['time has passed', () => vi.advanceTimersByTime(60_000)],
])("a run's findings are dropped once %s", async (_, act) => {
  const setup = await linter()
  for (const name of NAMES.slice(0, 10)) setup.lint(name)
  act(setup)
  expect(setup.lint(NAMES[10])).toBe('file')
})

test('build output is not searched', async () => {
  const { lint } = await linter({ 'dist/main.js': '' })
  expect(lint('dist/main.js')).toBe('')
})
