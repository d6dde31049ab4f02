import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'prettier'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'
import { REPO } from '../../support/scratch.ts'
import { STORED_NEST_FILES } from '../../support/stored-nest.ts'

const NAMES = Object.keys(STORED_NEST_FILES).sort()

const filesIn = (cwd) =>
  Object.fromEntries(
    globSync('**', { cwd }).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]),
  )

const TODAYS = filesIn(join(REPO, 'examples/nestjs/src/fieldtags'))

function project(files, folder = 'src/fieldtags', others = {}) {
  return userProject({
    ...others,
    'nest-cli.json': '{}',
    'src/app.module.ts': '@Module({ imports: [FieldtagsModule] })\nexport class AppModule {}\n',
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  })
}

function warnedOf(root) {
  const { status, stdout } = cli(root, 'check', '--format', 'json')
  expect(status).toBe(0)
  const warnings = JSON.parse(stdout).filter(({ code }) => code === 'outdated-init')
  return warnings.map(({ file }) => file.split('/').at(-1)).sort()
}

test.each(['src/fieldtags', 'src/common/rules'])(
  'check warns of the files of an earlier init in %s, and init replaces them',
  (folder) => {
    const root = project(STORED_NEST_FILES, folder)
    expect(warnedOf(root)).toEqual(NAMES)
    expect(cli(root, 'check').output).toContain('@Accept and @Merge switch ValidationPipe off')

    cli(root, 'init', '--dry-run')
    expect(filesIn(join(root, folder))).toEqual(STORED_NEST_FILES)
    cli(root, 'init')
    expect(filesIn(join(root, folder))).toEqual(TODAYS)
    expect(warnedOf(root)).toEqual([])
    expect(cli(root, 'init').stdout).toContain('Nothing was changed')
  },
)

test('a formatter, line ends and imports without an extension are no edits', async () => {
  const options = {
    parser: 'typescript',
    semi: false,
    useTabs: true,
    printWidth: 50,
    arrowParens: 'avoid',
    trailingComma: 'none',
    endOfLine: 'crlf',
  }
  const withoutExtensions = (text) => text.replace(/(?<=from '\.[^']*)\.js/g, '')
  const files = {}
  for (const name of NAMES)
    files[name] = await format(withoutExtensions(STORED_NEST_FILES[name]), options)
  const root = project(files)
  expect(warnedOf(root)).toEqual(NAMES)
  cli(root, 'init')
  expect(filesIn(join(root, 'src/fieldtags'))).toEqual(
    Object.fromEntries(
      Object.entries(TODAYS).map(([name, text]) => [
        name,
        withoutExtensions(text).replaceAll('\n', '\r\n'),
      ]),
    ),
  )
})

test('an edited file stays, and init prints the difference', () => {
  const edited = STORED_NEST_FILES['body.pipe.ts'].replace("denied: 'throw'", "denied: 'drop'")
  const root = project({ ...STORED_NEST_FILES, 'body.pipe.ts': edited })
  const { stdout } = cli(root, 'init')
  expect(stdout).toMatch(/to do src\/fieldtags\/body.pipe.ts is yours/)
  expect(stdout).toContain("- const OPTIONS = { denied: 'drop' } as never;")
  expect(stdout).toContain("+ const OPTIONS = { denied: 'throw' } as never;")
  expect(filesIn(join(root, 'src/fieldtags'))).toMatchObject({
    ...Object.fromEntries(NAMES.map((name) => [name, TODAYS[name]])),
    'body.pipe.ts': edited,
  })
  expect(warnedOf(root)).toEqual(['body.pipe.ts'])
})

test('the files that need the new interceptor wait for an edited one', () => {
  const edited = `// Ours now.\n${STORED_NEST_FILES['rules.interceptor.ts']}`
  const root = project({ ...STORED_NEST_FILES, 'rules.interceptor.ts': edited })
  expect(cli(root, 'init').stdout).toContain('body.pipe.ts is replaced once')
  expect(warnedOf(root)).toEqual(['body.pipe.ts', 'fieldtags.module.ts', 'rules.interceptor.ts'])

  rmSync(join(root, 'src/fieldtags/rules.interceptor.ts'))
  cli(root, 'init')
  expect(filesIn(join(root, 'src/fieldtags'))).toEqual(TODAYS)
})

const controller = (member) => ({
  'src/a.controller.ts': `@Controller() @Returns(A) export class C { ${member} }`,
})
const VALIDATES = { 'src/main.ts': 'app.useGlobalPipes(new ValidationPipe())' }
const WAITING = ['body.pipe.ts', 'fieldtags.module.ts', 'rules.interceptor.ts']

test.each([
  ['src/main.ts registers a global', { 'src/main.ts': 'app.useGlobalInterceptors(new Audit())' }],
  [
    'src/core.ts registers a global',
    { 'src/core.ts': "import { APP_INTERCEPTOR as GLOBAL } from '@nestjs/core'" },
  ],
  [
    'The package audit registers a global',
    {
      'package.json': '{ "dependencies": { "audit": "1" } }',
      'node_modules/audit/package.json': '{ "peerDependencies": { "@nestjs/core": "*" } }',
      'node_modules/audit/dist/index.js': 'exports.provider = { provide: core.APP_INTERCEPTOR }',
    },
  ],
  [
    'The package tracing registers a global',
    {
      'package.json': '{ "dependencies": { "platform": "1" } }',
      'node_modules/platform/package.json': '{ "dependencies": { "kit": "1" } }',
      'node_modules/kit/package.json': '{ "dependencies": { "platform": "1", "tracing": "2" } }',
      'node_modules/tracing/package.json': '{ "version": "1.0.0" }',
      'node_modules/kit/node_modules/tracing/package.json':
        '{ "peerDependencies": { "@nestjs/core": "*" } }',
      'node_modules/kit/node_modules/tracing/index.js': 'exports.provide = core.APP_INTERCEPTOR',
    },
  ],
  ['C.a has @Merge without a class', { ...VALIDATES, ...controller('@Put() a(@Merge(A) m) {}') }],
  ['C.a has @Returns with @Res()', controller('@Get() a(@Res() res) {}')],
  ['C.a has rules, but is no handler', controller('@Returns(A) a() {}')],
])('the earlier filter stays until it is moved away, where %s', (hazard, others) => {
  const root = project(STORED_NEST_FILES, undefined, others)
  const folder = join(root, 'src/fieldtags')
  const { stdout } = cli(root, 'init')
  expect(stdout).toContain(hazard)
  expect(stdout).toContain("- const RESPONSE = Symbol('response rules');")
  for (const name of WAITING) expect(filesIn(folder)[name]).toBe(STORED_NEST_FILES[name])
  expect(cli(root, 'init').stdout).toContain('Nothing was changed')

  rmSync(join(folder, 'rules.interceptor.ts'))
  cli(root, 'init')
  expect(filesIn(folder)).toEqual(TODAYS)
})

test('an interceptor that was added to FieldtagsModule keeps the earlier filter', () => {
  const edited = STORED_NEST_FILES['fieldtags.module.ts'].replace(
    'providers: [',
    'providers: [{ provide: APP_INTERCEPTOR, useClass: Audit },',
  )
  const root = project({ ...STORED_NEST_FILES, 'fieldtags.module.ts': edited })
  expect(cli(root, 'init').stdout).toContain('fieldtags.module.ts registers a global')
  expect(warnedOf(root)).toEqual(WAITING)
})

test('handlers that start under the new files hold nothing back', () => {
  const members = `@Get() a(@Res({ passthrough: true }) res) {}
    @Get() @Unfiltered('response') b(@Res() res) {}
    @Put() c(@Merge(A) merge) {}`
  const root = project(STORED_NEST_FILES, undefined, controller(members))
  cli(root, 'init')
  expect(filesIn(join(root, 'src/fieldtags'))).toEqual(TODAYS)
})

test('callers outside HTTP stay signed out until caller.ts is moved away', () => {
  const resolver = { 'src/a.resolver.ts': "import { Resolver } from '@nestjs/graphql'" }
  const root = project(STORED_NEST_FILES, undefined, resolver)
  expect(cli(root, 'init').stdout).toContain('src/a.resolver.ts uses another transport')
  expect(warnedOf(root)).toEqual(['caller.ts'])

  rmSync(join(root, 'src/fieldtags/caller.ts'))
  cli(root, 'init')
  expect(filesIn(join(root, 'src/fieldtags'))).toEqual(TODAYS)
})

test("today's files are the user's to edit and remove", () => {
  const { 'refusal.filter.ts': _, ...files } = {
    ...TODAYS,
    'caller.ts': 'export const callerOf = () => null\n',
    'fieldtags.module.ts': TODAYS['fieldtags.module.ts'].replace(/.*RefusalFilter.*\n/g, ''),
  }
  const root = project(files)
  expect(cli(root, 'init').stdout).not.toContain('src/fieldtags/')
  expect(filesIn(join(root, 'src/fieldtags'))).toEqual(files)
  expect(warnedOf(root)).toEqual([])
})
