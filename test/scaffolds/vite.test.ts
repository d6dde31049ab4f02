import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratch, writeFiles } from '../support/scratch.ts'
import { dependenciesOf, manifestOf } from '../toolchains/support/example.ts'
import {
  ask,
  edit,
  expectInitToChangeNothing,
  filesOf,
  init,
  installed,
  link,
  load,
  passes,
  scaffold,
  script,
  serve,
} from './support/projects.ts'
import { exec, node } from '../support/installed.ts'

const MODEL = `import { permissions } from 'fieldtags/macro'

export interface Employee {
  /** @pex admin:rw,user:r @json full_name */
  name: string
  /** @pex admin:rw */
  income: number
}

const seen = permissions<Employee>().extract({ name: 'Ada', income: 1000 }, 'user')
console.log(JSON.stringify(seen), seen.full_name.toUpperCase())
`
const tighten = (root) => edit(root, 'src/employee.ts', 'admin:rw,user:r', 'admin:rw,user:')
const createVite = (name) =>
  scaffold('create-vite', 'app', '--template', `${name}-ts`, '--no-interactive')

test.each([
  ['react', 'src/main.tsx', 'build'],
  ['vue', 'src/main.ts', 'build'],
  ['svelte', 'src/main.ts', 'check'],
])(
  'create-vite for %s works after init, and never passes on old types',
  async (name, main, check) => {
    const root = createVite(name)
    init(root)
    const text = readFileSync(join(root, main), 'utf8')
    writeFiles(root, { 'src/employee.ts': MODEL, [main]: `import './employee'\n${text}` })

    for (const one of ['build', 'check', 'lint'])
      if (one in manifestOf(root).scripts)
        expect(passes(root, one)).not.toMatch(/fieldtags\.d\.ts:/)
    const bundle = Object.values(filesOf(join(root, 'dist'), 'assets/*.js')).join()
    expect(bundle).toContain('FIELD_SHAPE')
    expect(bundle).not.toContain('FIELDTAGS_UNEXPANDED')
    expectInitToChangeNothing(root)

    tighten(root)
    const { status, output } = script(root, check)
    expect(output).toContain("'full_name' does not exist")
    expect(status).not.toBe(0)

    const origin = await serve(root, 'dev', ['--host', '127.0.0.1'])
    expect((await ask(`${origin}/src/employee.ts`)).body).toContain('extractEmployee')
  },
)

test("npm can install the package beside the TypeScript that create-vite's React template asks for", () => {
  const wanted = dependenciesOf(createVite('react')).typescript
  const { typescript = '*' } = manifestOf(installed('fieldtags')).peerDependencies
  expect(load('semver').intersects(wanted, typescript), `${wanted} and ${typescript}`).toBe(true)
})

test('tsc --init builds after init, and never passes on old types', () => {
  const root = scratch({
    'package.json': '{ "type": "module", "devDependencies": { "typescript": "^6.0.3" } }',
  })
  link(root)
  expect(exec(root, 'node_modules/.bin/tsc', ['--init']).status).toBe(0)
  init(root)
  writeFiles(root, { 'src/employee.ts': MODEL })
  passes(root, 'build')
  expect(node(root, 'src/employee.js').output).toBe('{"full_name":"Ada"} ADA\n')
  expectInitToChangeNothing(root)

  tighten(root)
  const { status, output } = script(root, 'build')
  expect(output).toContain("'full_name' does not exist")
  expect(status).not.toBe(0)
})
