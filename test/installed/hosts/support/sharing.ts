import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { node } from '../../../support/installed.ts'
import { built } from './builds.ts'
import { edited } from './manual.ts'

const COUNT = 12
const each = (text) => Array.from({ length: COUNT }, (_, n) => text(n)).join('\n')

/** Entities that all reach each other, and a call on each in a folder of its own. */
export const ROUTES = {
  'src/entities.ts': each(
    (n) => `export interface E${n} {
      id: number
      ${n === COUNT - 1 ? 'last?: number' : ''}
      name: string
      /** @pex admin:rw */
      pay: number
      next?: E${(n + 1) % COUNT}
    }`,
  ),
  ...Object.fromEntries(
    Array.from({ length: COUNT }, (_, n) => [
      `src/route${n}/index.ts`,
      `import { permissions } from 'fieldtags/macro'
      import type { E${n} } from '../entities.ts'
      export default permissions<E${n}>()`,
    ]),
  ),
  'src/main.ts': `${each((n) => `import r${n} from './route${n}/index.ts'`)}
    const row = { id: 1, name: 'a', pay: 2, next: { id: 3, name: 'b', pay: 4 } }
    console.log([...new Set([${each((n) => `r${n},`)}].map((rules) => rules.stringify(row, 'user')))].join())`,
}

/** Runs a bundle of those routes, and gives how many copies it has of one entity's code, and of the routines. */
export function copiesIn(root, bundle) {
  expect(node(root, bundle).output).toBe('{"id":1,"name":"a","next":{"id":3,"name":"b"}}\n')
  const code = readFileSync(join(root, bundle), 'utf8')
  return [/,\\?"last\\?":/g, /FIELD_DENIED at /g].map((text) => code.match(text)?.length)
}

export function copiesFrom(host, files = {}) {
  const { root, status, output } = built(host, { ...ROUTES, ...files })
  expect(status, output).toBe(0)
  return copiesIn(root, host.bundle)
}

export const APART = [COUNT, COUNT]

export function testSharing(host) {
  test('puts the code of types that many files reach into the bundle once', () => {
    expect(copiesFrom(host)).toEqual([1, 1])
  })

  test('gives each file its own copy with share: false', () => {
    expect(
      copiesFrom(host, edited(host.files, 'fieldtags()', 'fieldtags({ share: false })')),
    ).toEqual(APART)
  })
}
