import { mkdirSync, mkdtempSync, readFileSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { page } from '../installed/manual/pages.ts'
import { CLEAN, tsc, tsconfig } from '../support/compilers.ts'
import { exec, node } from '../support/installed.ts'
import installPackage from '../support/package-setup.ts'
import { REPO, writeFiles } from '../support/scratch.ts'

const load = createRequire(import.meta.url)
const folderOf = (name: string): string => join(import.meta.dirname, 'node_modules', name)
const OXLINT = join(REPO, 'node_modules/oxlint/bin/oxlint')

/** eslint.config.js and .oxlintrc.json, as the manual has them. */
const CONFIGS = Object.fromEntries(
  page('docs/exits.md')
    .blocks.filter(({ title }) => title?.includes('lint'))
    .map(({ title, code }) => [title, code]),
)

const USER = `export interface User {
  id: number
  /** @pex admin:r */
  token: string
}
export const findUser = (): User => ({ id: 1, token: 'a' })
`
const ROUTE = `import { findUser } from './user'
export const GET = () => Response.json(findUser())
`
const MISSPELT =
  '\uFEFF// 😀\r\nexport interface Note {\r\n  /** @pex admn:r */\r\n  text: string\r\n}\r\n'
const MACRO = "import { permissions } from 'fieldtags/macro'\n"

let home: string
beforeAll(() => installPackage({ provide: (name, value) => name === 'home' && (home = value) }))

function project(files, eslint = 'eslint'): string {
  const root = mkdtempSync(join(home, 'app-'))
  writeFiles(root, {
    'package.json': JSON.stringify({ type: 'module', fieldtags: { roles: ['admin', 'user'] } }),
    'tsconfig.json': tsconfig('bundler', { lib: ['es2023', 'dom'], skipLibCheck: true }),
    'user.ts': USER,
    'route.ts': ROUTE,
    ...files,
  })
  const linked = {
    eslint,
    typescript: 'typescript',
    '@typescript-eslint/parser': '@typescript-eslint/parser',
  }
  for (const [name, target] of Object.entries(linked)) {
    mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true })
    symlinkSync(folderOf(target), join(root, 'node_modules', name))
  }
  return root
}

const runEslint = (root: string, ...args: string[]) =>
  node(root, 'node_modules/eslint/bin/eslint.js', ...args)

test.each(['eslint9', 'eslint'])('the command of %s reports both rules, and ends', (eslint) => {
  const routes = Object.fromEntries([...'abcde'].map((name) => [`${name}.ts`, ROUTE]))
  const allowed = ROUTE.replace('export', '// fieldtags-allow unfiltered-read: a backup\nexport')
  const root = project({ ...CONFIGS, ...routes, 'note.ts': MISSPELT, 'route.ts': allowed }, eslint)
  const { status, stdout, stderr } = runEslint(root, '--format', 'json')
  expect(stderr).toBe('')
  const messages = JSON.parse(stdout).flatMap(({ filePath, messages: all }) =>
    all.map(
      ({ line, column, ruleId, severity }) =>
        `${filePath.slice(root.length + 1)}:${line}:${column} ${ruleId} ${severity}`,
    ),
  )
  expect(messages).toEqual([
    ...Object.keys(routes).map((name) => `${name}:2:40 fieldtags/unfiltered 1`),
    'note.ts:3:12 fieldtags/tags 2',
  ])
  expect(status).toBe(1)
})

test('oxlint reports both rules, and applies a suggestion', () => {
  const component =
    '<template><p /></template>\n<script lang="ts">\n' + MISSPELT.slice(1) + '</script>\n'
  const root = project({ ...CONFIGS, 'note.ts': MISSPELT, 'card.vue': component })
  const { status, stdout } = node(
    root,
    OXLINT,
    '--format',
    'unix',
    'card.vue',
    'note.ts',
    'route.ts',
  )
  expect(
    stdout
      .split('\n')
      .filter((line) => line.includes('fieldtags('))
      .sort(),
  ).toEqual([
    expect.stringMatching(/^card\.vue:5:12: unknown-role: "admn".*\[Error\/fieldtags\(tags\)/),
    expect.stringMatching(/^note\.ts:3:12: unknown-role: "admn".*\[Error\/fieldtags\(tags\)/),
    expect.stringMatching(
      /^route\.ts:2:40: unfiltered-read: "token".*\[Warning\/fieldtags\(unfiltered\)/,
    ),
  ])
  expect(status).toBe(1)
  node(root, OXLINT, '--fix-suggestions', 'note.ts')
  expect(readFileSync(join(root, 'note.ts'), 'utf8')).toBe(MISSPELT.replace('admn', 'admin'))
})

test('after init, a config without a parser for TypeScript still passes, and still type-checks', () => {
  const root = project({
    'eslint.config.js':
      "import { defineConfig } from 'eslint/config'\nexport default defineConfig({ rules: {} })\n",
    'tsconfig.json': tsconfig('bundler', {
      lib: ['es2023', 'dom'],
      skipLibCheck: true,
      checkJs: true,
    }),
    'other.cjs': "module.exports = [require('fieldtags/eslint').configs.recommended]",
  })
  expect(exec(root, join(home, 'node_modules/.bin/fieldtags'), ['init']).stdout).toContain(
    'edited eslint.config.js',
  )
  expect(runEslint(root)).toMatchObject(CLEAN)
  expect(runEslint(root, '--config', 'other.cjs')).toMatchObject(CLEAN)
  writeFiles(root, { 'other.cjs': '' })
  expect(tsc('typescript', root)).toEqual(CLEAN)
})

test('init leaves a script that denies warnings as it is, while there is a finding', () => {
  const root = project({ 'package.json': '{ "scripts": { "lint": "oxlint --deny-warnings" } }' })
  const { stdout } = exec(root, join(home, 'node_modules/.bin/fieldtags'), ['init'])
  expect(stdout).toContain('Not done, because the linter would fail')
  expect(node(root, OXLINT, '--deny-warnings', 'route.ts').status).toBe(0)
})

describe('in an editor', () => {
  let root: string
  let linter
  beforeAll(() => {
    const post = '/** @derive owner: id == who.id */\nexport interface Post { id: number }'
    root = project({
      'post.ts': post,
      'guest.ts': `${MACRO}import type { User } from './user'\npermissions<User>({ derive: { guest: () => true } })`,
    })
    const plugin = createRequire(join(root, 'index.js'))('fieldtags/eslint')
    const parsing = {
      files: ['**/*.ts'],
      languageOptions: { parser: load('@typescript-eslint/parser') },
    }
    const { ESLint } = load('eslint')
    linter = new ESLint({
      cwd: root,
      overrideConfigFile: true,
      overrideConfig: [parsing, plugin.configs.recommended],
    })
  })
  const lint = async (name: string, text = readFileSync(join(root, name), 'utf8')) =>
    (await linter.lintText(text, { filePath: join(root, name) }))[0].messages
  const codes = async (name: string, text?: string): Promise<string[]> =>
    (await lint(name, text)).map(({ message }) => message.split(':')[0])

  test('the unsaved text counts, for its own file alone', async () => {
    expect(await codes('route.ts')).toEqual(['unfiltered-read'])
    expect(await codes('route.ts', ROUTE.replace('findUser())', 'findUser().id)'))).toEqual([])
    expect(await codes('new.ts', ROUTE)).toEqual(['unfiltered-read'])
    expect(await codes('user.ts', `\n\n${USER.replace('admin:r', '**:r')}`)).toEqual([])
    expect(await codes('route.ts')).toEqual(['unfiltered-read'])
  })

  test('an answer follows each change to another file, and to the settings', async () => {
    const manifest = readFileSync(join(root, 'package.json'), 'utf8')
    for (const [files, expected] of [
      [{ 'user.ts': USER.replace('admin:r', '**:r') }, []],
      [{ 'user.ts': USER }, ['unfiltered-read']],
      [{ 'package.json': '{ "fieldtags": { "unfiltered": "off" } }' }, []],
      [{ 'package.json': manifest }, ['unfiltered-read']],
    ]) {
      writeFiles(root, files)
      expect(await codes('route.ts')).toEqual(expected)
    }
  })

  test('a role that another file derives is known, for as long as it does', async () => {
    const text = 'export interface Note {\n  /** @pex owner:r,guest:r */\n  text: string\n}'
    expect(await codes('note.ts', text)).toEqual([])
    writeFiles(root, { 'post.ts': 'export {}' })
    expect(await codes('note.ts', text)).toEqual(['unknown-role'])
  })

  test("a call's error in another file stands at the call", async () => {
    const text = `${MACRO}import type { User } from './user'\npermissions<User>({ untagged: 'error' })`
    expect(await lint('call.ts', text)).toMatchObject([
      {
        line: 3,
        column: 1,
        message: expect.stringMatching(/^untagged-field: .* That is at user\.ts:2:3\./),
      },
    ])
  })

  test.each([
    ['admn', 'admin', 'export interface A {\n  /** @pex user:r,admn:r */\n  a: 1\n}'],
    [
      'writer',
      'writerId',
      '/** @derive owner: writer == who.id */\nexport interface A {\n  /** @pex owner:r */\n  writerId: 1\n}',
    ],
    [
      'strct',
      'strict',
      `${MACRO}import type { User } from './user'\npermissions<User>({ strct: true })`,
    ],
    [
      'permisions',
      'permissions',
      `${MACRO.replace('ss', 's')}import type { User } from './user'\npermisions<User>()`,
    ],
    [
      'unfilterd',
      'unfiltered',
      ROUTE.replace('export', '// fieldtags-allow unfilterd-read: a backup\nexport'),
    ],
  ])('the suggestion for %s mends it', async (wrong, right, text) => {
    const [{ fix }] = (await lint('edited.ts', text)).flatMap(({ suggestions = [] }) => suggestions)
    const mended = text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1])
    expect(mended).toBe(text.replace(new RegExp(`\\b${wrong}\\b`, 'g'), right))
    expect(await lint('edited.ts', mended)).toEqual([])
  })
})
