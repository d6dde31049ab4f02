import { join } from 'node:path'
import { componentsOf } from '@fieldtags/core/model/components'
import { buildSync, transformSync } from 'esbuild'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ENGINES, execute } from '../support/engines.ts'
import { runLinked } from '../support/linked.ts'
import { memoryProject } from '../support/memory.ts'
import { scratch } from '../support/scratch.ts'

const HEAD =
  "import { NoAccess, permissions } from 'fieldtags/macro'\nexport const nobody = NoAccess\n"
const range = (count) => Array.from({ length: count }, (_, n) => n)

/** Entities that all reach each other. Every third has no tag, and each of the others a role of its own. */
const ring = (count) =>
  range(count)
    .map(
      (n) => `interface E${n} {
        id: number; name: string; at?: Date
        ${n % 3 ? `/** @pex admin:rw,role${n % 6}:r */` : ''}
        pay${n}: number
        next?: E${(n + 1) % count}; others?: E${(n + 5) % count}[]
      }`,
    )
    .join('\n')

const expand = (calls, shares, count = 12) =>
  Object.assign(memoryProject(), { shares }).transformSync(
    `${HEAD}${ring(count)}\n${calls}`,
    '/app/main.ts',
  )
const namesIn = ({ shared }) => shared.map(({ name }) => name)
const callsOn = (ids) => ids.map((n) => `export const P${n} = permissions<E${n}>()`).join('\n')
const minified = ({ code }) => transformSync(code, { loader: 'ts', minify: true }).code.length

const value = {
  id: 1,
  name: 'a',
  pay0: 10,
  next: { id: 2, name: 'b', pay1: 11, next: { id: 3, name: 'c', pay2: 12 } },
}
const seenByRole1 = {
  id: 1,
  name: 'a',
  pay0: 10,
  next: { id: 2, name: 'b', pay1: 11, next: { id: 3, name: 'c' } },
}

describe('in a host that can add modules', () => {
  const first = expand(callsOn([0]), true)

  test.each([
    ...range(12).map((n) => `permissions<E${n}>()`),
    'permissions<E4[] | null>()',
    "permissions<Pick<E7, 'id' | 'next'>>({ only: ['can'] })",
    'permissions<{ /** @pex auditor:r */ total: number; rows: E2[] }>()',
    'permissions<E3>({ strict: true })',
  ])('%s imports the same modules as any other call on those types', (call) => {
    const result = expand(`export const P = ${call}`, true)
    expect(namesIn(result)).toEqual(namesIn(first))
    expect(result.code).not.toMatch(/function \w+E\d+\(/)
  })

  test.each(["naming: 'snake_case'", "untagged: 'deny'", "cycles: 'skip'"])(
    'a call with %s gets a module of its own',
    (option) => {
      expect(namesIn(expand(`export const P = permissions<E0>({ ${option} })`, true))[1]).not.toBe(
        namesIn(first)[1],
      )
    },
  )

  test('each call filters by the rules, and refuses NoAccess at its own type', () => {
    const { P0, nobody } = runLinked(first)
    expect(P0.extract(value, 'role1')).toEqual(seenByRole1)
    expect([
      P0.extract(value, nobody),
      P0.stringify(value, nobody),
      P0.accept(value, nobody, 'create'),
    ]).toEqual([{}, '{}', {}])
  })

  test('no module names our package', () => {
    for (const { code } of [first, ...first.shared]) expect(code).not.toMatch(/from ["'](?!\.\/)/)
  })
})

describe('in any other host', () => {
  test('60 calls in one file are less than twice as long as one', () => {
    const [one, all] = [1, 60].map((count) => minified(expand(callsOn(range(count)), false, 60)))
    expect(one).toBeLessThan(200_000)
    expect(all).toBeLessThan(one * 2)
  })

  test.each(Object.keys(ENGINES))(
    'calls that stand above the import share their code through %s',
    async (engine) => {
      const root = scratch({ 'main.ts': `${callsOn([0, 1])}\nclass Map {}\n${HEAD}${ring(12)}` })
      const code = await ENGINES[engine](join(root, 'main.ts'), root)
      expect(code.match(/function extractE5\(/g)).toHaveLength(1)
      const { P0, P1 } = execute(code, join(root, 'main.ts'))
      expect([
        P0.extract(value, 'role1'),
        P1.extract(new Map([[1, value.next]]), 'role1').get(1),
      ]).toEqual([seenByRole1, seenByRole1.next])
    },
  )

  test('what only unused calls share is shaken out of the bundle', () => {
    const root = scratch({
      'model.ts': `${expand(callsOn([0, 1]), false).code}\nexport const used = 1`,
      'main.ts': "import { used } from './model'\nconsole.log(used)",
    })
    const { outputFiles } = buildSync({
      entryPoints: [join(root, 'main.ts')],
      bundle: true,
      minify: true,
      write: false,
    })
    expect(outputFiles[0].text.length).toBeLessThan(200)
  })
})

test('two nodes are in one group exactly if each reaches the other, and groups come after those that they reach', () => {
  const graphs = fc.array(fc.array(fc.nat(7), { maxLength: 3 }), { minLength: 8, maxLength: 8 })
  const property = fc.property(graphs, (edges) => {
    const reached = (start) => {
      const seen = new Set([start])
      for (const node of seen) for (const next of edges[node]) seen.add(next)
      return seen
    }
    const groups = componentsOf(range(8), (node) => edges[node])
    const at = (node) => groups.findIndex((group) => group.includes(node))
    expect(groups.flat().sort()).toEqual(range(8))
    for (const from of range(8))
      for (const to of reached(from))
        expect(at(from) - at(to)).toSatisfy((gap) => (reached(to).has(from) ? gap === 0 : gap > 0))
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
