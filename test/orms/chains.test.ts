import { expect, test } from 'vitest'
import { brokenCore } from '../support/broken.ts'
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
    file: 'flow/mapped.ts',
    find: /#field\(name: string\): Cell \{/,
    put: '$& return this.flow.clean;',
  },
  {
    what: 'lets a renamed key through',
    file: 'flow/mapped.ts',
    find: /#fillRenamed\(key: Key, into: Cell\): void \{/,
    put: '$& return into.include(this.flow.clean);',
  },
  {
    what: 'ignores a column under another name',
    file: 'inferred/tracing.ts',
    find: /else traced\.lenders\.push\(match\)/,
    put: '',
  },
  {
    what: 'drops the tags of an alias',
    file: 'flow/views.ts',
    find: /if \(!flow\.project\.hasTypeTags\(declaration\)\)/,
    put: 'if (true)',
  },
  {
    what: 'forgets the fields that were left out',
    file: 'inferred/derived.ts',
    find: /fields\.set\(field\.name, \{ \.\.\.first, visibility, rules \}\)/,
    put: '',
  },
]

test.each(BREAKS)('the chains catch tracing that $what', async (change) => {
  const broken = await brokenCore(HOME, change)
  const { leaks } = tryChains(broken, 'typescript7', chains(SEED, BATCH), true)
  expect(leaks.length).toBeGreaterThan(0)
})
