import fc from 'fast-check'
import { afterEach, expect, test } from 'vitest'
import { run } from '../support/memory.ts'
import { SEED } from './generate/dice.ts'

const SOURCE = `import { permissions } from 'fieldtags/macro'
interface Entry { /** @pex user:r */ at: Date; text: string }
export const Entries = permissions<Entry>()`
const { Entries } = run(SOURCE)
const DAY = 86_400_000
const { toJSON } = Date.prototype

const isAsJson = (entry, methods = Entries) =>
  methods.stringify(entry, 'user') === JSON.stringify(entry)

afterEach(() => void Object.assign(Date.prototype, { toJSON }))

test('any date and any text are written as JSON.stringify writes them', () => {
  const at = fc.oneof(
    fc.date(),
    fc.date({ min: new Date(0), max: new Date('9999-12-31T23:59:59.999Z') }),
  )
  const units = fc.array(fc.oneof(fc.nat(127), fc.nat(0xffff)), { maxLength: 60, size: 'max' })
  const text = fc.oneof(
    fc.string(),
    units.map((codes) => String.fromCharCode(...codes)),
  )
  fc.assert(fc.property(fc.record({ at, text }), isAsJson), { seed: SEED, numRuns: 2000 })
})

test('so is the last moment of each day in 400 years, after which the calendar repeats', () => {
  const days = Array.from({ length: 146_097 }, (_, day) => new Date((day + 1) * DAY - 1))
  expect(days.filter((at) => !isAsJson({ at, text: '' }))).toEqual([])
})

test("a program's own toJSON for dates holds, whether it was set before or after the call was made", () => {
  Object.assign(Date.prototype, { toJSON: () => 'today' })
  for (const methods of [Entries, run(SOURCE).Entries])
    expect(methods.stringify({ at: new Date(5), text: '' }, 'user')).toBe(
      '{"at":"today","text":""}',
    )
})
