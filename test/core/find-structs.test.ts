import { expect, test } from 'vitest'
import { findStructs } from '../../packages/cli/src/api/find-structs.ts'
import { scratch } from '../support/scratch.ts'

test("an enum's model has its members' names and values, from all its declarations", async () => {
  const { Bit } = await findStructs(
    scratch({ 'bit.ts': 'enum Bit { A = 1, B = 1 << 1 }\nenum Bit { C = A | B, D = Date.now() }' }),
  )
  expect(Bit.values).toEqual([1, 2, 3])
  expect(Bit.members).toEqual([
    { name: 'A', value: 1 },
    { name: 'B', value: 2 },
    { name: 'C', value: 3 },
    { name: 'D' },
  ])
})
