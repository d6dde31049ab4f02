import { describe, expect, test } from 'vitest'
import { node, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { APP, PRINTED } from './support/app.ts'
import { built } from './support/builds.ts'
import { babel } from './support/hosts.ts'
import { edited, samples } from './support/manual.ts'

const CAMEL_CASE = edited(APP, /income/g, 'netPay')
const config = (plugins) =>
  edited(samples('babel-plugin-macros'), /plugins: .*/, `plugins: [${plugins}]`)
const host = babel('Babel')

describe.each([
  ['fieldtags/babel', "{ naming: 'snake_case' }"],
  ['babel-plugin-macros', "{ fieldtags: { naming: 'snake_case' } }"],
])('%s without a key', (plugin, options) => {
  test('warns, at the call, of a type from another file', () => {
    const { status, stderr } = built(host, config(`'${plugin}'`))
    expect(status).toBe(0)
    expect(stderr).toMatch(
      /src\/main\.ts:\d+:\d+ uncached-types: A macro here reads src\/employee\.ts/,
    )
  })

  test("doesn't warn of a type in the same file", () => {
    const main = APP['src/main.ts'].replace(/import type.*/, APP['src/employee.ts'])
    const files = { ...config(`'${plugin}'`), 'src/main.ts': main }
    expect(built(host, files)).toMatchObject({ status: 0, stderr: '' })
  })

  test('takes settings', () => {
    const { root } = built(host, { ...CAMEL_CASE, ...config(`['${plugin}', ${options}]`) })
    expect(JSON.parse(node(root, host.bundle).stdout).admin).toHaveProperty('net_pay')
  })
})

test('the plugin with its key serves a project that has babel-plugin-macros too', () => {
  const { root, stderr } = built(
    host,
    edited(host.files, '__dirname)]', "$&, 'babel-plugin-macros'"),
  )
  expect(stderr).toBe('')
  expect(JSON.parse(node(root, host.bundle).stdout)).toEqual(PRINTED)
})

test('warns when the key is for another folder', () => {
  const files = { ...edited(host.files, '__dirname', "__dirname + '/other'"), 'other/a.ts': '' }
  expect(built(host, files).stderr).toContain('uncached-types')
})

test('takes settings through withCacheKey', () => {
  const files = edited(host.files, '__dirname', "__dirname, { naming: 'snake_case' }")
  const { root } = built(host, { ...CAMEL_CASE, ...files })
  expect(JSON.parse(node(root, host.bundle).stdout).admin).toHaveProperty('net_pay')
})

test('rejects a key that withCacheKey did not make', () => {
  const { status, stderr } = built(host, config("['fieldtags/babel', { cacheKey: 'v1' }]"))
  expect(status).toBe(1)
  expect(stderr).toContain('The setting "cacheKey" must be the one that withCacheKey() makes')
})

test('the key changes with a rule, and not with other edits or the place of the project', () => {
  const script = `const { options } = require('@babel/core').loadPartialConfig({ filename: 'a.ts' })
    JSON.stringify(options.plugins[0].options)`
  const keyOf = (root) => node(root, '--print', script).output
  const root = userProject({ ...APP, ...samples('Babel') })
  const key = keyOf(root)
  expect(key).toMatch(/^\{"cacheKey":\{"hash":"[0-9a-f]{64}"\}\}/)
  expect(keyOf(userProject({ ...APP, ...samples('Babel') }))).toBe(key)
  writeFiles(root, edited(APP, /^/, '// A remark.\n'))
  expect(keyOf(root)).toBe(key)
  writeFiles(root, edited(APP, 'user:r,admin:rw @json', 'user:,admin:rw @json'))
  expect(keyOf(root)).not.toBe(key)
})

test('in a process that goes on, the key changes with a new augmentation', () => {
  const more =
    "export {}\ndeclare module './employee.ts' { interface Person {\n/** @pex admin:r */\nid: number } }"
  const script = `const keyNow = () =>
      require('@babel/core').loadPartialConfig({ filename: 'a.ts' }).options.plugins[0].options.cacheKey.hash
    const first = keyNow()
    require('node:fs').writeFileSync('src/more.ts', ${JSON.stringify(more)})
    setTimeout(() => console.log(keyNow() === first ? 'same' : 'changed'), 100)`
  // Files from the last moments count as changed, whatever else does.
  const later = `setTimeout(() => {${script}}, 100)`
  expect(node(userProject({ ...APP, ...samples('Babel') }), '--eval', later).output).toBe(
    'changed\n',
  )
})

test('fails for text that has lost the types it has on disk', () => {
  const script = `const babel = require('@babel/core')
    const filename = 'src/main.ts'
    const presets = [['@babel/preset-typescript', { onlyRemoveTypeImports: true }]]
    const { code } = babel.transformFileSync(filename, { presets })
    babel.transformSync(code, { filename, plugins: ['fieldtags/babel'] })`
  const { status, stderr } = node(userProject(APP), '--eval', script)
  expect(status).toBe(1)
  expect(stderr).toContain('another tool changed the types or tags of src/main.ts')
})
