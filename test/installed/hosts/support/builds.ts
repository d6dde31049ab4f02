import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { exec, userProject } from '../../../support/installed.ts'
import { scratch } from '../../../support/scratch.ts'
import { APP, BAD_INPUT, PRINTED, THROWING_LINE } from './app.ts'

// A host is { files, build, bundle }: its config, the arguments to node that build, and what they write.

export function built(host, files = {}) {
  const root = (host.project ?? userProject)({ ...APP, ...host.files, ...files })
  return { root, ...exec(root, host.node ?? process.execPath, host.build) }
}

export function testBundle(host) {
  test('builds a bundle that runs on its own, and whose stack traces name the right line', () => {
    const { root, status, output } = built(host)
    expect(status, output).toBe(0)
    if (!host.warns) expect(output).not.toMatch(/warn|\[fieldtags\]/i)
    expect(readFileSync(join(root, host.bundle), 'utf8')).not.toMatch(
      /fieldtags\/|FIELDTAGS_UNEXPANDED/,
    )

    // Nothing resolves from here, so the bundle can't be importing anything of ours.
    const elsewhere = scratch()
    renameSync(join(root, 'dist'), join(elsewhere, 'dist'))
    const run = (...args) =>
      exec(elsewhere, host.node ?? process.execPath, ['--enable-source-maps', host.bundle, ...args])
    expect(JSON.parse(run().stdout)).toEqual(PRINTED)
    expect(run('fail').stderr).toMatch(new RegExp(`at .*main\\.ts:${THROWING_LINE}:`))
  })
}

export function testBadInput(host, names = Object.keys(BAD_INPUT)) {
  test.each(names)('fails for %s, names its place and writes nothing', (name) => {
    const { files, code, place } = BAD_INPUT[name]
    const { root, status, output } = built(host, files)
    expect(status, output).toBe(1)
    expect(output).toContain(code)
    expect(output).toContain(place)
    expect(output).toMatch(host.errorFormat)
    expect(outputOf(root)).toEqual([])
  })
}

function outputOf(root) {
  return existsSync(join(root, 'dist')) ? readdirSync(join(root, 'dist')) : []
}
