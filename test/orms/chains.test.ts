import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { REPO } from '../support/scratch.ts'
import { chains } from './support/chains.ts'
import * as core from './support/core.ts'
import { COMPILERS, HOME } from './support/projects.ts'
import { tryChains } from './support/trial.ts'

const SEED = Number(process.env.FIELDTAGS_SEED ?? 9)
const BATCH = 400
const batches = Math.ceil(Number(process.env.FIELDTAGS_CASES ?? BATCH) / BATCH)
const runs = COMPILERS.flatMap((compiler, at) =>
  Array.from({ length: batches }, (_, batch) => ({ compiler, seed: SEED + 3 * batch + at })),
)

test.each(runs)(
  'under $compiler, each chain of seed $seed hides the marker or is refused',
  ({ compiler, seed }) => {
    const { hidden, refused, leaks } = tryChains(core, compiler, chains(seed, BATCH))
    console.log(`${compiler}: ${hidden.length} hide the marker, ${refused.length} are refused`)
    expect(leaks).toEqual([])
    // Some operations rename a key, and must be refused.
    expect(hidden.length).toBeGreaterThan(0.7 * BATCH)
  },
)

const BREAKS = [
  {
    what: 'forgets what a mapped type was made from',
    file: 'trace.ts',
    find: /const \{ name \} = property\n/,
    put: '$&\nif (this.isMapped && this.#inference.tree.compiler.declarationsOf(property.symbol).length === 0) return { matches: [] };',
  },
  {
    what: 'lets a renamed key through',
    file: 'trace.ts',
    find: /return \{ matches: \[\], untraced: renamed \}/,
    put: 'return { matches: [] }',
  },
  {
    what: 'ignores a column under another name',
    file: 'mentions.ts',
    find: /\? readBy\(member, inference\)/,
    put: '? []',
  },
  {
    what: 'drops the tags of an alias',
    file: 'overlays.ts',
    find: /return applyTypeRules\(tagged\)/,
    put: 'return result',
  },
  {
    what: 'forgets the fields that were left out',
    file: 'derived.ts',
    find: /fields\.set\(field\.name, \{ \.\.\.first, visibility, rules \}\)/,
    put: '',
  },
]

test.each(BREAKS)('the chains catch tracing that $what', async ({ file, find, put }) => {
  const patched = join(REPO, 'packages/core/src/resolve/inferred', file)
  expect(readFileSync(patched, 'utf8')).toMatch(find)
  const outfile = join(HOME, `.tmp/broken-${BREAKS.findIndex((one) => one.find === find)}.mjs`)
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
  const broken = await import(pathToFileURL(outfile).href)
  expect(tryChains(broken, 'typescript7', chains(SEED, BATCH)).leaks.length).toBeGreaterThan(0)
})
