import { describe, expect, test } from 'vitest'
import { node } from '../../support/installed.ts'
import { APP, PRINTED } from './support/app.ts'
import { built, testBadInput, testBundle } from './support/builds.ts'
import { babel, esbuild, vite, webpack } from './support/hosts.ts'
import { edited, samples } from './support/manual.ts'
import { testSharing } from './support/sharing.ts'

describe.each([
  ['Vite', vite()],
  ['webpack', webpack()],
  ['esbuild', esbuild()],
  ['the Babel plugin', babel('Babel')],
  ['babel-plugin-macros', babel('babel-plugin-macros')],
])('%s', (name, host) => {
  testBundle(host)
  testBadInput(host)

  test('without the plugin, a macro throws at its call and says how to set it up', () => {
    const config = name.includes('abel') ? samples('babel-plugin-macros') : host.files
    const { root } = built(host, edited(config, /plugins: .*/, ''))
    const { status, stdout, stderr } = node(root, '--enable-source-maps', host.bundle)
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
    expect(stderr).toContain('accessors() is a macro, and ran without being expanded')
    expect(stderr).toContain('fieldtags/vite')
    expect(stderr).toMatch(/at .*main\.ts:8:/)
  })

  test('fails for a syntax error in the file with the macros', () => {
    const { status, output } = built(host, edited(APP, 'const ada: Employee =', 'const ada: ='))
    expect(status).toBe(1)
    expect(output).toMatch(/main\.ts(:13:|: .* \(13:)/)
  })

  if (!name.includes('abel')) {
    testSharing(host)

    test('rejects an unknown option', () => {
      const files = edited(host.files, 'fieldtags()', "fieldtags({ role: ['user'] })")
      const { status, output } = built(host, files)
      expect(status).toBe(1)
      expect(output).toContain('"role" is not a known setting. Did you mean "roles"?')
    })

    test("gives the same result with engine: 'babel'", () => {
      const { root } = built(
        host,
        edited(host.files, 'fieldtags()', "fieldtags({ engine: 'babel' })"),
      )
      expect(JSON.parse(node(root, host.bundle).stdout)).toEqual(PRINTED)
    })
  }
})
