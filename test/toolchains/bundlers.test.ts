import { describe, expect, test } from 'vitest'
import { PRINTED } from '../installed/hosts/support/app.ts'
import { built, testBadInput, testBundle } from '../installed/hosts/support/builds.ts'
import { babel, esbuild, vite } from '../installed/hosts/support/hosts.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import { APART, copiesFrom, testSharing } from '../installed/hosts/support/sharing.ts'
import { exec, node, userProject } from '../support/installed.ts'
import { babel8, rolldown, rollup, rspack, webpackCommand } from './support/hosts.ts'
import { NODES } from './support/nodes.ts'

describe.each(Object.entries(NODES))('on Node %s', (major, binary) => {
  test('is that version', () => {
    expect(exec('.', binary, ['--version']).stdout).toMatch(`v${major}.`)
  })

  describe.each([
    ['Vite', vite()],
    ['webpack', webpackCommand()],
    ['Rspack', rspack()],
    ['esbuild', esbuild()],
    ['Rollup', rollup()],
    ['Rolldown', rolldown()],
    ['Babel 7', babel('Babel')],
    ['babel-plugin-macros in Babel 7', babel('babel-plugin-macros')],
  ])('%s', (_, host) => testBundle({ ...host, node: binary }))
})

describe.each(['Babel', 'babel-plugin-macros'])('%s, in Babel 8 on Node 22', (heading) => {
  const host = { ...babel8(heading), node: NODES[22] }
  test('is that version', () => {
    const script = "require('@babel/core').version"
    expect(exec(host.project({}), host.node, ['--print', script]).stdout).toMatch(/^8\./)
  })
  testBundle(host)
  testBadInput(host, ['an unknown role'])
})

describe.each([
  ['Rspack', rspack()],
  ['Rollup', rollup()],
  ['Rolldown', rolldown()],
])('%s', (_, host) => {
  testBadInput(host)
  testSharing(host)
})

describe('webpack in front of babel-loader', () => {
  const host = webpackCommand()
  const loader = "loader: 'babel-loader', options: { presets: ['@babel/preset-typescript'] }"
  testBundle({ ...host, files: edited(host.files, /loader: 'esbuild-loader'.*?\}/, loader) })
})

describe('webpack in front of ts-loader', () => {
  const host = webpackCommand()
  const options = '{ transpileOnly: true, compilerOptions: { noEmit: false, sourceMap: true } }'
  const loader = `loader: 'ts-loader', options: ${options}`
  testBundle({ ...host, files: edited(host.files, /loader: 'esbuild-loader'.*?\}/, loader) })
})

describe('Rollup', () => {
  const host = rollup()

  test('runs fieldtags first, wherever it is listed', () => {
    const files = edited(host.files, /fieldtags\(\), (esbuild\(.*\))/, '$1, fieldtags()')
    const { root } = built(host, files)
    expect(JSON.parse(node(root, host.bundle).stdout)).toEqual(PRINTED)
  })

  test('gives each file its own code where only named files go into the bundle', () => {
    const files = edited(host.files, 'output:', "external: (id) => !id.endsWith('.ts'), output:")
    expect(copiesFrom(host, files)).toEqual(APART)
  })

  test('fails rather than filter by a class that was compiled as it was loaded', () => {
    const root = userProject({
      'rollup.config.js': `import fieldtags from 'fieldtags/rollup'
        import { readFileSync } from 'node:fs'
        import ts from 'typescript'
        const compilerOptions = { target: 'es2022', module: 'esnext' }
        const load = (id) => ts.transpile(readFileSync(id, 'utf8'), compilerOptions)
        export default { input: 'main.ts', plugins: [fieldtags(), { name: 'tsc', load }] }`,
      'main.ts': `import { permissions } from 'fieldtags/macro'
        interface Bank {
          /** @pex admin:r */
          iban: string
        }
        class User {
          /** @pex user:r */
          bank!: Bank
        }
        export const Users = permissions(User)`,
    })
    const { status, stdout, stderr } = node(root, ...host.build)
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
    expect(stderr).toContain('another tool changed the types or tags of main.ts')
  })
})
