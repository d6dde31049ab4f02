import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { BAD_INPUT, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { command } from '../installed/hosts/support/hosts.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import { cli, node, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { COMPILED_APP, shown, tsconfig } from './support/compilers.ts'

const MAIN = COMPILED_APP['src/main.ts']
const FILES = {
  ...COMPILED_APP,
  'tsconfig.json': tsconfig({ module: 'preserve' }),
  // Jest's own console would indent the line and quote the source around it.
  'src/main.ts': MAIN.replace('console.log(', 'process.stdout.write(').replace(
    /if \(process.*\) (throw .*)/,
    'export function fail() { $1 }',
  ),
  'src/globals.d.ts': `declare const process: { stdout: { write(text: string): void } }
declare function test(name: string, work: () => void): void`,
  'src/main.test.ts': "import { fail } from './main'\ntest('fails', () => fail())\n",
}
const TIGHTENED = edited(
  { 'src/employee.ts': FILES['src/employee.ts'] },
  'user:r,admin:rw @',
  'admin:rw @',
)

const presets = (modules) => [
  ['@babel/preset-env', { targets: { node: 'current' }, modules }],
  '@babel/preset-typescript',
]
const SWC = { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } }

function config(transformer, options, esm) {
  const given = `transformer: '${transformer}', options: ${JSON.stringify(options)}`
  const files = edited(shown('Jest'), "{ transformer: 'ts-jest', options: {} }", `{${given}}`)
  return esm ? edited(files, 'transform:', "extensionsToTreatAsEsm: ['.ts'], transform:") : files
}

const jest = (root, esm, ...flags) =>
  node(
    root,
    ...(esm ? ['--experimental-vm-modules'] : []),
    command('jest'),
    '--cacheDirectory=cache',
    ...flags,
  )

describe.each([
  ['ts-jest', {}, false],
  ['ts-jest', { useESM: true, tsconfig: { module: 'esnext', isolatedModules: true } }, true],
  ['@swc/jest', SWC, false],
  ['@swc/jest', SWC, true],
  ['babel-jest', { presets: presets('commonjs') }, false],
  ['babel-jest', { presets: presets(false) }, true],
])('fieldtags/jest before %s with %j', (transformer, options, esm) => {
  test('maps stacks and coverage to the source, and its cache follows a tag', () => {
    const root = userProject({ ...FILES, ...config(transformer, options, esm) })
    const run = () => jest(root, esm, '--coverage', '--coverageReporters=json')
    const { stdout, stderr } = run()
    expect(stdout, stderr).toBe(JSON.stringify(PRINTED))
    expect(stderr).toContain(`src/main.ts:${THROWING_LINE}:`)
    const coverage = JSON.parse(readFileSync(join(root, 'coverage/coverage-final.json'), 'utf8'))
    const { statementMap, s: counts } = coverage[join(root, 'src/main.ts')]
    const reached = Object.keys(counts).filter((key) => counts[key] > 0)
    expect(Math.max(...reached.map((key) => statementMap[key].start.line))).toBe(THROWING_LINE)

    writeFiles(root, TIGHTENED)
    expect(JSON.parse(run().stdout).user).toEqual({ id: 1 })
  })
})

test("ts-jest reports the type errors of the user's source, with exact types", () => {
  const main = `${FILES['src/main.ts']}Employees.extract(ada, 'user').income\n`
  const { stderr } = jest(userProject({ ...FILES, ...shown('Jest'), 'src/main.ts': main }))
  // oxlint-disable-next-line no-control-regex
  expect(stderr.replace(/\x1b\[\d+m/g, '').match(/src\/\S+ - error TS\d+/g)).toEqual([
    `src/main.ts:${THROWING_LINE + 1}:32 - error TS2339`,
  ])
})

test('a bad tag fails the suite with its place', () => {
  const { files, code, place } = BAD_INPUT['an unknown role']
  const { status, stderr } = jest(userProject({ ...FILES, ...config('@swc/jest', SWC), ...files }))
  expect(status).toBe(1)
  expect(stderr).toMatch(new RegExp(`${place}\\d+ ${code}`))
})

test("as one of ts-jest's astTransformers, its cache follows a tag under isolatedModules", () => {
  const root = userProject({
    ...FILES,
    ...shown("ts-jest's astTransformers"),
    'tsconfig.json': tsconfig({ module: 'preserve', isolatedModules: true, esModuleInterop: true }),
  })
  cli(root, 'types')
  const { stdout, stderr } = jest(root)
  expect(stdout, stderr).toBe(JSON.stringify(PRINTED))
  expect(stderr).not.toMatch(/warn/i)
  writeFiles(root, TIGHTENED)
  expect(JSON.parse(jest(root).stdout).user).toEqual({ id: 1 })
})
