import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { METHODS, OPTIONS } from '@fieldtags/core/check/options'
import { CATALOGUE } from '@fieldtags/core/diagnostics/catalogue'
import { LIMITS } from '@fieldtags/core/limits'
import { OWN_TAGS, PROJECT_SETTINGS } from '@fieldtags/core/settings'
import { checkPluginOptions } from '@fieldtags/unplugin/options'
import { globSync } from 'tinyglobby'
import ts from 'typescript'
import { expect, inject, test } from 'vitest'
import { cli } from '../../support/installed.ts'
import { REPO } from '../../support/scratch.ts'
import { page, PAGES } from './pages.ts'

const read = (...path) => readFileSync(join(...path), 'utf8')
const RECORDED = JSON.parse(read(REPO, 'test/installed/public-api.json'))
const COMMANDS = [
  'init',
  'build',
  'expand',
  'check',
  'types',
  'inspect',
  'audit',
  'schema',
  'generate tags',
  'generate accessors',
  'generate permissions',
  'generate template',
]

/** The names that each entry of the installed package exports, types included. */
function exportsOfPackage() {
  const home = join(inject('home'), 'node_modules/fieldtags')
  const entries = Object.entries(JSON.parse(read(home, 'package.json')).exports).filter(
    ([name]) => name !== './package.json',
  )
  const files = entries.map(([, target]) => join(home, target.types ?? target.import.types))
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  })
  const checker = program.getTypeChecker()
  const namesIn = (file) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(({ name }) => name)
  return Object.fromEntries(
    entries.map(([name], position) => [
      name.replace('.', 'fieldtags'),
      namesIn(files[position]).sort(),
    ]),
  )
}

function thrownCodes() {
  const sources = globSync('packages/*/src/**/*.{ts,js}', { cwd: REPO }).map((file) =>
    read(REPO, file),
  )
  return [...new Set(sources.join().match(/(?<=["'])FIELD(?:TAGS)?_[A-Z]+(?=["'])/g))].sort()
}

test('the public API is the recorded one', () => {
  const actual = {
    exports: exportsOfPackage(),
    babelPlugin: Object.keys(createRequire(join(inject('home'), 'index.js'))('fieldtags/babel')),
    tags: [...OWN_TAGS],
    settings: Object.keys(PROJECT_SETTINGS),
    macroOptions: Object.fromEntries(
      Object.entries(OPTIONS).map(([macro, options]) => [macro, Object.keys(options)]),
    ),
    methods: [...METHODS],
    flags: Object.fromEntries(
      COMMANDS.map((name) => [
        name,
        cli(REPO, ...name.split(' '), '--help').stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm),
      ]),
    ),
    diagnostics: Object.keys(CATALOGUE).sort(),
    errorCodes: thrownCodes(),
  }
  // Add to the record what you add. Never take anything out of it.
  const { pluginOptions, ...others } = RECORDED
  expect(actual).toEqual({ ...others, diagnostics: others.diagnostics.toSorted() })
  for (const name of pluginOptions)
    expect(() => checkPluginOptions({ [name]: undefined })).not.toThrow()
})

test('the manual mentions every public name', () => {
  const manual = PAGES.map(({ text }) => text).join()
  const names = JSON.stringify(RECORDED).match(/(?<=[[,]")[^"]+(?="[\],])/g)
  expect(names.length).toBeGreaterThan(100)
  expect(names.filter((name) => !manual.includes(name))).toEqual([])
})

test('the page of diagnostics lists the catalogue', () => {
  const { text, blocks } = page('docs/diagnostics.md')
  const rows = [...text.matchAll(/^\| `([\w-]+)` +\|.*\| (.*?) +\|$/gm)].map(([, code, mend]) => [
    code,
    mend.replaceAll('`', ''),
  ])
  expect(Object.fromEntries(rows)).toEqual(
    Object.fromEntries(Object.entries(CATALOGUE).map(([code, { mend }]) => [code, mend])),
  )
  expect(blocks.map(({ code }) => code)).toEqual([
    read(REPO, 'test/fixtures/errors/unknown-role.txt'),
  ])
})

test('the security page states every limit', () => {
  const { text } = page('docs/security.md')
  expect(
    Object.values(LIMITS).filter((limit) => !text.includes(` ${limit.toLocaleString('en-US')} `)),
  ).toEqual([])
})

test.each(PAGES)('the links of $name lead somewhere', ({ name, text }) => {
  const anchorsIn = (file) =>
    read(file)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
  const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const file = join(REPO, path ? join(dirname(name), path) : name)
      return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor))
    },
  )
  expect(broken.map(([link]) => link)).toEqual([])
})
