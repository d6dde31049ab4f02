import { expect, test } from 'vitest'
import { runLinked } from '../support/linked.ts'
import { memoryProject } from '../support/memory.ts'
import { Dice, seedsFor } from './generate/dice.ts'
import { counting, pathsIn } from './harness/paths.ts'

// The fast code takes small nested types into their holder's function. Generated schemas have few of those.

const RULES = ['', '', '', '/** @pex a:r */', '/** @pex b:r */', '/** @pex a:r,b:r */']
const NAMES = ['id', 'name', 'at', 'gap', 'each', 'start', 'i', `"it's"`, '"\\u0000at\\u0000"']
const LEAVES = {
  string: (dice) => dice.pick(['x', 'a "b"\n', '']),
  number: (dice) => dice.pick([0, 1.5, NaN]),
  boolean: (dice) => dice.chance(0.5),
  'string | null': (dice) => dice.pick(['y', null]),
  'string | number': (dice) => dice.pick(['z', 2]),
  'Set<string>': () => new Set(['s']),
  Date: () => new Date(1e12),
}

/** A type's text, and a way to make its values, of which a few don't fit. */
function typeFor(dice, depth, isObject = false) {
  const roll = isObject ? 4 : dice.between(0, depth < 3 ? 5 : 2)
  if (roll < 3) {
    const text = dice.pick(Object.keys(LEAVES))
    return {
      text,
      make: () => (dice.chance(0.03) ? dice.pick([undefined, null, {}]) : LEAVES[text](dice)),
    }
  }
  if (roll === 3) {
    const item = typeFor(dice, depth + 1, dice.chance(0.7))
    return { text: `(${item.text})[]`, make: () => dice.many(0, 3, item.make) }
  }
  const fields = [...new Set(dice.many(1, 4, () => dice.pick(NAMES)))].map((name) => ({
    name,
    rule: dice.pick(RULES),
    optional: dice.chance(0.1),
    ...typeFor(dice, depth + 1),
  }))
  const lines = fields.map(
    ({ rule, name, optional, text }) => `${rule}\n${name}${optional ? '?' : ''}: ${text}`,
  )
  const entries = () =>
    fields
      .filter(({ optional }) => !optional || dice.chance(0.5))
      .map(({ name, make }) => [name.startsWith('"') ? JSON.parse(name) : name, make()])
  return {
    text: `{\n${lines.join('\n')}\n}`,
    make: () => (dice.chance(0.01) ? null : Object.fromEntries(entries())),
  }
}

function outcome(work) {
  try {
    return work()
  } catch ({ code, path }) {
    return `${code} ${path?.replace(/^key\./, '')}`
  }
}

test('the fast way gives what the general way does, in the same order', () => {
  const reached = new Map()
  const reach = (way) => reached.set(way, (reached.get(way) ?? 0) + 1)
  let loops = 0
  for (const seed of seedsFor(150)) {
    const dice = new Dice(seed)
    const { text, make } = typeFor(dice, 0, true)
    const source = `import { permissions } from 'fieldtags/macro'
      export const P = permissions<{\n/** @pex **:r */\nheld: ${text}\n}>({ only: ['extract', 'stringify'] })`
    const { code, shared } = Object.assign(memoryProject(), { shares: true }).transformSync(
      source,
      '/app/main.ts',
    )
    loops += Number(/for \(; at\d* </.test(code))
    const { P } = runLinked(
      { code: counting(code), shared: shared.map((one) => ({ ...one, code: counting(one.code) })) },
      { reach },
    )
    for (const who of ['a', 'b', 'c', ['a', 'b'], 'a', 'b']) {
      const value = { held: make() }
      // The values of a map go the general way.
      const expected = outcome(() =>
        JSON.stringify(P.extract(new Map([['key', value]]), who).get('key')),
      )
      expect(
        outcome(() => P.stringify(value, who)),
        source,
      ).toBe(expected)
      expect(
        outcome(() => JSON.stringify(P.extract(value, who))),
        source,
      ).toBe(expected)
    }
  }
  expect(loops).toBeGreaterThan(15)
  for (const { fast, general } of pathsIn(reached).slice(0, 2))
    expect(fast).toBeGreaterThan(general * 3)
})
