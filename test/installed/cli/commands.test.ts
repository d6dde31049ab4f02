import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { binary, cli, exec, userProject } from '../../support/installed.ts'
import { REPO, writeFiles } from '../../support/scratch.ts'
import { MODELS } from './models.ts'

const project = (more = {}) => userProject({ ...MODELS, ...more })

test('--version prints the version', () => {
  expect(cli(project(), '--version').stdout.trim()).toBe(
    JSON.parse(readFileSync(join(REPO, 'package.json'))).version,
  )
})

test.each([
  '',
  'expand',
  'check',
  'types',
  'inspect',
  'generate',
  'generate tags',
  'generate accessors',
  'generate permissions',
  'audit',
  'schema',
])('the help of "fieldtags %s" has examples', (command) => {
  expect(cli(REPO, ...command.split(' ').filter(Boolean), '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n {2}fieldtags /),
  })
})

test.each([
  ['audit --formt json', /unknown option '--formt'\n\(Did you mean --format\?\)/],
  ['audit --format xml', /Allowed choices are table, markdown, json/],
  ['audit --check', /--check needs a file/],
  ['chek', /unknown command 'chek'/],
  ['check nowhere', /"nowhere" is no file, folder or installed package/],
  ['expand nothing.ts', /"nothing.ts" is no file/],
  ['inspect --type Employe', /There is no type "Employe" here. Did you mean "Employee"\?/],
  ['schema --type Employee --role admn', /Employee has no role "admn". Did you mean "admin"\?/],
  ['generate tags', /required option '-t, --type <names>'/],
  ['generate --type Car --template none.ts', /The template none.ts is not there/],
  ['generate --type Car --template t.ts --data {', /It is not JSON/],
  ['generate accessors --type Car --receiver 1x', /"receiver" must be an identifier/],
  ['generate tags --type Car --output src/car.ts/inside.ts', /inside.ts can't be written/],
])('"%s" is wrong usage', (command, message) => {
  expect(cli(project(), ...command.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})

test('expand prints the expanded source, and a file without macros as it is', () => {
  const root = project()
  expect(cli(root, 'expand', 'src/api.ts').stdout).toMatch(
    /^(?![^]*fieldtags\/macro)[^]*function extractEmployee/,
  )
  expect(cli(root, 'expand', 'src/car.ts').stdout).toBe(MODELS['src/car.ts'])
})

const BROKEN = {
  'src/subclass.ts': `import { permissions } from 'fieldtags/macro'
    class Person {
      name = '' // @pex admin:r,user:r
      static { permissions() }
    }
    class Spy extends Person {
      name = '' // @pex admin:r
    }`,
  'src/unused.ts':
    '/** @roles admin */\nexport interface Unused {\n  /** @pex admn:r */\n  a: string\n  /** @Pex admin:r */\n  b: string\n}',
  'src/syntax.ts': '/** @pex admin:r */\ninterface {',
  'src/call.ts': "import { permissions } from 'fieldtags/macro'\npermissions<Missing>()",
}

test('check passes a sound project, and reports every finding of a broken one', () => {
  expect(cli(project(), 'check')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/\n0 errors in 3 files\n$/),
  })
  const { status, stdout } = cli(project(BROKEN), 'check', '--format', 'json')
  expect(status).toBe(1)
  expect(
    JSON.parse(stdout)
      .map(({ file, line, code }) => `${file}:${line} ${code}`)
      .sort(),
  ).toEqual([
    'src/call.ts:2 unresolved-type',
    'src/subclass.ts:6 missing-own-rules',
    'src/syntax.ts:2 syntax-error',
    'src/unused.ts:3 unknown-role',
    'src/unused.ts:5 misspelt-tag',
  ])
})

test('there is colour on a terminal, and none in a pipe', () => {
  const root = project(BROKEN)
  const env = { NO_COLOR: undefined, CI: undefined, TERM: 'xterm-256color' }
  const onTerminal = `import pty, sys; pty.spawn(sys.argv[1:])`
  expect(exec(root, 'python3', ['-c', onTerminal, binary(), 'check'], env).stdout).toContain(
    '\x1b[31m',
  )
  expect(exec(root, binary(), ['check'], env).output).not.toContain('\x1b[')
})

test('inspect prints models by name, with string aliases and enums', () => {
  const models = JSON.parse(cli(project(), 'inspect', 'src/car.ts', '--tag', 'db').stdout)
  expect(Object.keys(models)).toEqual(['Colour', 'Fuel', 'Car', 'Bike'])
  expect([models.Colour.values, models.Fuel.values]).toEqual([
    ['red', 'blue'],
    ['petrol', 'diesel'],
  ])
  expect(models.Car).toMatchObject({
    module: 'src/car.ts',
    package: 'app',
    methods: [{ signature: 'drive(speed: number): void' }],
  })
  expect(models.Car.fields.slice(0, 2).map(({ tagged, tagValue }) => [tagged, tagValue])).toEqual([
    [true, 'car_make'],
    [false, ''],
  ])
})

test("a package's name is a path, and two types with one name are both kept", () => {
  const root = project({
    'node_modules/models/package.json': '{ "name": "models", "types": "index.d.ts" }',
    'node_modules/models/index.d.ts': 'export interface Shared { id: number }',
    'src/other.ts': 'export interface Bike { bell: true }',
  })
  expect(JSON.parse(cli(root, 'inspect', 'models').stdout).Shared.package).toBe('models')
  expect(Object.keys(JSON.parse(cli(root, 'inspect').stdout))).toEqual(
    expect.arrayContaining(['Bike', 'src/other.ts#Bike']),
  )
  expect(cli(root, 'inspect', '--type', 'Bike').stderr).toContain(
    'Bike is declared in src/car.ts and src/other.ts',
  )
})

test('audit shows who may do what, and marks open fields', () => {
  expect(cli(project(), 'audit').stdout).toMatchInlineSnapshot(`
    "Employee (src/employee.ts)
      field   admin  user  note
      name    rcu    r-u   sent as full_name
      income  rcu    ---
      home    rcu    rcu   UNTAGGED: open to every caller

    EmployeeHome (src/employee.ts)
      field  admin  user  note
      city   ^      ^     as the field that holds it

    r read, c create, u update, - nothing
    "
  `)
})

test('audit --check fails once a rule, or an option of a call, no longer matches the table', () => {
  const root = project()
  const check = () => cli(root, 'audit', '--output', 'PERMISSIONS.md', '--check').status
  expect(check()).toBe(1)
  cli(root, 'audit', '--output', 'PERMISSIONS.md')
  expect(check()).toBe(0)
  writeFiles(root, { 'src/employee.ts': MODELS['src/employee.ts'].replace('user:,', 'user:r,') })
  expect(check()).toBe(1)
  writeFiles(root, {
    ...MODELS,
    'src/api.ts': MODELS['src/api.ts'].replace('()', "({ untagged: 'deny' })"),
  })
  expect(check()).toBe(1)
})

test('names stay text in a Markdown table', () => {
  const root = userProject({
    'a.ts': "interface A {\n  /** @pex <b>|x:r */\n  'a|<img>\\n`b`': string\n}",
  })
  const { stdout } = cli(root, 'audit', '--format', 'markdown')
  expect(stdout).toContain('| \\<b\\>\\|x |')
  expect(stdout).toContain('| a\\|\\<img\\>\\\\u000a\\`b\\` |')
})

test('schema describes a request body under wire names', () => {
  expect(
    JSON.parse(
      cli(project(), 'schema', '--type', 'Employee', '--role', 'user', '--action', 'update').stdout,
    ),
  ).toMatchObject({
    type: 'object',
    properties: {
      full_name: { type: 'string' },
      home: { properties: { city: { type: 'string' } } },
    },
    additionalProperties: false,
  })
})

test('a command takes several paths, and reads a file once', () => {
  const root = project({ 'lib/boat.ts': 'export interface Boat { sails: number }' })
  expect(cli(root, 'check', 'src', 'lib', 'src/car.ts').stderr).toMatch(/\n0 errors in 4 files\n$/)
  const models = JSON.parse(cli(root, 'inspect', 'lib', 'src/employee.ts').stdout)
  expect(Object.keys(models)).toEqual(['Boat', 'Employee'])
  expect(cli(root, 'generate', 'tags', 'lib', 'src', '-t', 'Boat,Bike', '-o', '-').stdout).toMatch(
    /BoatSailsJson[^]*BikeGearsJson/,
  )
  expect(cli(root, 'expand', 'lib/boat.ts', 'src/api.ts').stdout).toMatch(/Boat[^]*extractEmployee/)
})

test("inspect and generate tags return a user's own access tag as written", () => {
  const root = userProject({
    'doc.ts': 'interface Doc {\n  // access:"read,write"\n  body: string\n}',
  })
  expect(JSON.parse(cli(root, 'inspect').stdout).Doc.fields[0].tags).toEqual({
    access: 'read,write',
  })
  expect(cli(root, 'generate', 'tags', '-t', 'Doc', '--tag', 'access', '-o', '-').stdout).toMatch(
    /DocBodyAccess = .read./,
  )
})

test('a warning is printed, and fails no command', () => {
  const root = project({
    'src/employee.ts': MODELS['src/employee.ts'].replace('{ city: string }', '{}'),
  })
  const warned = { status: 0, stderr: expect.stringContaining('src/employee.ts:7:3 empty-type') }
  expect(cli(root, 'check')).toMatchObject(warned)
  for (const command of ['audit', 'schema -t Employee', 'generate permissions -t Employee -o -']) {
    expect(cli(root, ...command.split(' ')), command).toMatchObject({
      ...warned,
      stdout: expect.stringContaining('home'),
    })
  }
})

test('check reports a setting that loses tags once, and not for an application', () => {
  const root = project({
    'tsconfig.json': '{ "compilerOptions": { "declaration": true, "removeComments": true } }',
    'src/pet.ts': 'export interface Pet {\n  /** @pex admin:r */\n  chip: string\n}',
  })
  expect(JSON.parse(cli(root, 'check', '--format', 'json').stdout)).toMatchObject([
    { code: 'lost-tag', note: expect.stringContaining('src/pet.ts:2:7') },
  ])
  writeFiles(root, { 'package.json': '{ "private": true }' })
  expect(cli(root, 'check').status).toBe(0)
})
