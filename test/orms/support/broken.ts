import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { expect } from 'vitest'
import { REPO } from '../../support/scratch.ts'
import { HOME } from './projects.ts'

/** The pass with one piece of a file below `resolve` replaced. */
export async function brokenCore({ what, file, find, put }) {
  const patched = join(REPO, 'packages/core/src/resolve', file)
  expect(readFileSync(patched, 'utf8')).toMatch(find)
  const outfile = join(HOME, `.tmp/broken-${what.replace(/\W+/g, '-')}.mjs`)
  const load = ({ path, suffix }) => {
    const text = readFileSync(path, 'utf8')
    return {
      contents: path === patched ? text.replace(find, put) : text,
      loader: suffix === '?raw' ? 'text' : 'ts',
    }
  }
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path }) =>
      path.startsWith('@fieldtags/') ? undefined : { path, external: true },
    )
    bundler.onLoad({ filter: /\.[jt]s$/ }, load)
  }
  await build({
    entryPoints: [join(HOME, 'support/core.ts')],
    bundle: true,
    format: 'esm',
    platform: 'node',
    outfile,
    plugins: [{ name: 'break', setup }],
  })
  return import(pathToFileURL(outfile).href)
}
