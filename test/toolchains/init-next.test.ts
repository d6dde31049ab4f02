import { readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { background, PATIENCE } from '../installed/hosts/support/background.ts'
import { samples } from '../installed/hosts/support/manual.ts'
import { writeFiles } from '../support/scratch.ts'
import { use } from './support/compilers.ts'
import { init, projectIn, runScript, SEEN, SOURCES } from './support/init.ts'

/** The folder that each version is installed in. */
const FOLDERS = { 14: 'next14', 15: 'next15', 16: '.' }
const OPENED = {
  'src/seen.ts': SOURCES['src/seen.ts'].replace('admin:rw */', 'auditor:r,user:r */'),
}

function afterInit(version, go) {
  // Otherwise Next.js may look for a newer version of itself over the network.
  const config = version === 16 ? '{ experimental: { agentUpgrade: false } }' : '{}'
  const root = projectIn(FOLDERS[version], {
    ...SOURCES,
    'package.json': JSON.stringify({ private: true, scripts: { go } }),
    ...(version === 14
      ? { 'next.config.mjs': `const nextConfig = ${config}\nexport default nextConfig\n` }
      : {
          'next.config.ts': `import type { NextConfig } from "next";
            const nextConfig: NextConfig = ${config};
            export default nextConfig;`,
        }),
    'app/seen/route.ts': `import { seen } from '../../src/seen'
      export const dynamic = 'force-static'
      export const GET = () => new Response(seen)`,
  })
  return init(version < 16 ? use(root, 'typescript', 'typescript5') : root)
}

test.each([
  [14, 'next build'],
  [15, 'next build'],
  [16, 'next build'],
])('Next.js %s: %s expands macros after init', (version, go) => {
  const root = afterInit(version, go)
  runScript(root)
  expect(readFileSync(join(root, '.next/server/app/seen.body'), 'utf8')).toBe(SEEN)
})

test.each([
  [15, '--turbopack'],
  [16, '--turbopack'],
  [16, '--webpack'],
])(
  'Next.js %s: next dev %s follows a tag, and writes the declaration file',
  async (version, flag) => {
    const root = afterInit(version, `next dev ${flag}`)
    const path = join(root, 'src/fieldtags.d.ts')
    rmSync(path)
    const next = createRequire(join(root, 'index.js')).resolve('next/dist/bin/next')
    const running = background(root, [next, 'dev', flag, '--hostname', '127.0.0.1', '--port', '0'])
    onTestFinished(() => running.stop())
    const [origin] = await running.printed(/http:\/\/127\.0\.0\.1:\d+/)
    const look = async () => (await fetch(`${origin}/seen`)).text()
    const declared = () => readFileSync(path, 'utf8')

    expect(await look(), running.output).toBe(SEEN)
    await expect.poll(declared, PATIENCE).toContain('full_name')
    writeFiles(root, OPENED)
    await expect.poll(look, PATIENCE).toContain('"income":1000')
    await expect.poll(declared, PATIENCE).toContain('auditor')
  },
)

test("the manual's rules for Next.js 15 are those that init writes", () => {
  const bare = (text) => text.replace(/[\s,;]/g, '').replaceAll('"', "'")
  const written = readFileSync(
    join(afterInit(15, 'next dev --turbopack'), 'next.config.ts'),
    'utf8',
  )
  for (const sample of [samples('Next.js 15 with Turbopack'), samples('Next.js with webpack')])
    expect(bare(written)).toContain(bare(/\{([^]*)\}/.exec(sample['next.config.mjs'])[1]))
})
