import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { expect } from 'vitest'
import { REPO } from './scratch.ts'

/** The `support/core.ts` of the test package at `home`, with one piece of a file below `resolve` replaced. */
export async function brokenCore(home, { what, file, find, put }) {
  const patched = join(REPO, 'packages/core/src/resolve', file)
  expect(readFileSync(patched, 'utf8')).toMatch(find)
  // From here it finds the packages that the source finds, and not the test package's versions.
  const outfile = join(REPO, `.tmp/broken-${what.replace(/\W+/g, '-')}.mjs`)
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
    entryPoints: [join(home, 'support/core.ts')],
    bundle: true,
    format: 'esm',
    platform: 'node',
    outfile,
    plugins: [{ name: 'break', setup }],
  })
  return import(pathToFileURL(outfile).href).finally(() => rmSync(outfile))
}
