import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { APP, BAD_INPUT, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { background } from '../installed/hosts/support/background.ts'
import { command } from '../installed/hosts/support/hosts.ts'
import { edited, samples } from '../installed/hosts/support/manual.ts'
import {
  changeQuietly,
  model,
  OPEN,
  staleProject,
  TIGHT,
} from '../installed/hosts/support/stale-project.ts'
import { testNeverStale } from '../installed/hosts/support/stale.ts'
import { exec, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { NODES } from './support/nodes.ts'

const ROUTE = {
  // Otherwise Next.js may look for a newer version of itself over the network.
  ...edited(samples('Next.js'), 'turbopack:', 'experimental: { agentUpgrade: false }, turbopack:'),
  'app/seen/route.ts': `import seen from '../../src/seen'
    export const dynamic = 'force-static'
    export const GET = () => new Response(seen)`,
}

const PAGE = {
  'app/layout.tsx': `import type { ReactNode } from 'react'
    export default ({ children }: { children: ReactNode }) => <html><body>{children}</body></html>`,
  'app/page.tsx': `'use client'
    import { permissions } from 'fieldtags/macro'
    import type { Model } from '../src/models/type-only'
    export default () => <p>{permissions<Model>().fields('user').join()}</p>`,
}

const build = (root, node) => exec(root, node, [command('next'), 'build'])

async function dev(root) {
  const args = [command('next'), 'dev', '--hostname', '127.0.0.1', '--port', '0']
  const running = background(root, args)
  const [origin] = await running.printed(/http:\/\/127\.0\.0\.1:\d+/)
  return { running, look: async () => (await fetch(`${origin}/seen`)).text() }
}

test.each(Object.entries(NODES))(
  'next build on Node %s expands a route and a client component, and the next build follows a tag',
  (_, node) => {
    const root = staleProject({ ...ROUTE, ...PAGE })
    for (const [reader, keys] of [
      ['user', OPEN],
      ['boss', TIGHT],
    ]) {
      writeFiles(root, { 'src/models/type-only.ts': model(reader) })
      const { status, output } = build(root, node)
      expect(status, output).toBe(0)
      expect(output).toContain('Turbopack')
      const rendered = (name) => readFileSync(join(root, '.next/server/app', name), 'utf8')
      expect(rendered('seen.body')).toContain(`"typeOnly":"${keys}"`)
      expect(rendered('index.html')).toContain(`<p>${keys}</p>`)
    }
  },
)

test("next build takes no old rule from Turbopack's cache on disk", () => {
  const root = staleProject(ROUTE)
  const seen = () => {
    const { status, output } = build(root, NODES[22])
    expect(status, output).toBe(0)
    return JSON.parse(readFileSync(join(root, '.next/server/app/seen.body'), 'utf8'))
  }
  // The first build writes to files that our results depend on, so only the second leaves a cache that holds.
  seen()
  expect(Object.values(seen())).not.toContain(TIGHT)
  const tight = changeQuietly(root)
  expect(seen()).toMatchObject(tight)
})

test('next build fails for a bad tag, and names its place', () => {
  const { files, code, place } = BAD_INPUT['an unknown role']
  const seen = { 'src/seen.ts': "import './main'\nexport default ''" }
  const { status, output } = build(userProject({ ...APP, ...files, ...ROUTE, ...seen }), NODES[22])
  expect(status).toBe(1)
  expect(output).toMatch(new RegExp(`${place}\\d+ ${code}`))
})

test('next dev maps a stack from below a macro call to its line', async () => {
  const root = userProject({
    ...edited(APP, "process.argv.includes('fail')", 'Date.now()'),
    ...ROUTE,
    'src/seen.ts': "import './main'\nexport default ''",
  })
  const { running, look } = await dev(root)
  onTestFinished(() => running.stop())
  await look()
  const [, line] = await running.printed(/Error: below the macros\n.*src\/main\.ts:(\d+):/)
  expect(Number(line)).toBe(THROWING_LINE)
})

describe('next dev', () => testNeverStale({ files: ROUTE, declarations: false, start: dev }))
