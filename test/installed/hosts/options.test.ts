import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { node } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { APP, PRINTED } from './support/app.ts'
import { built } from './support/builds.ts'
import { esbuild, vite, webpack } from './support/hosts.ts'
import { edited } from './support/manual.ts'

const withOptions = (host, options) => edited(host.files, 'fieldtags()', `fieldtags(${options})`)
const CAMEL_CASE = edited(APP, /income/g, 'netPay')

describe.each([
  ['Vite', vite()],
  ['webpack', webpack()],
  ['esbuild', esbuild()],
])('%s', (_, host) => {
  test('writes the declaration file where the tsconfig sees it', () => {
    const { root } = built(host)
    expect(readFileSync(join(root, 'src/fieldtags.d.ts'), 'utf8')).toContain('getOwner')
  })

  test('writes none with dts: false, and applies settings and include', () => {
    const options = "{ dts: false, naming: 'snake_case', include: 'src/*.ts' }"
    const { root } = built(host, { ...CAMEL_CASE, ...withOptions(host, options) })
    expect(JSON.parse(node(root, host.bundle).stdout).admin).toHaveProperty('net_pay')
    expect(existsSync(join(root, 'src/fieldtags.d.ts'))).toBe(false)
  })

  test("warns, and still builds, when the declaration file's place is taken", () => {
    const { root, status, output } = built(host, { 'src/fieldtags.d.ts': '// Mine.\n' })
    expect(status).toBe(0)
    expect(output).toContain('The declaration file was not written')
    expect(readFileSync(join(root, 'src/fieldtags.d.ts'), 'utf8')).toBe('// Mine.\n')
  })

  test('lets no data through an excluded file', () => {
    const { root, status, output } = built(host, withOptions(host, "{ exclude: 'src/main.ts' }"))
    const failure = status === 0 ? node(root, host.bundle).output : output
    expect(failure).toMatch(/ran without being expanded|macros were not expanded/)
    expect(failure).not.toContain('1000}')
  })
})

test("the manual's sample of every option works", () => {
  const host = vite('Plugin options')
  const { root } = built(host, CAMEL_CASE)
  expect(JSON.parse(node(root, host.bundle).stdout).admin).toHaveProperty('net_pay')
  expect(readFileSync(join(root, 'src/types/fieldtags.d.ts'), 'utf8')).toContain('net_pay')
})

test("webpack's filesystem cache doesn't outlive a change to the plugin's settings", () => {
  const host = webpack({ cache: { type: 'filesystem' } })
  const { root } = built(host, { ...CAMEL_CASE, ...withOptions(host, "{ naming: 'snake_case' }") })
  expect(node(root, ...host.build).stdout).not.toContain('built')
  writeFiles(root, withOptions(host, "{ naming: 'preserve' }"))
  node(root, ...host.build)
  expect(JSON.parse(node(root, host.bundle).stdout)).toEqual({
    ...PRINTED,
    admin: { id: 1, full_name: 'Ada', netPay: 1000 },
  })
})
