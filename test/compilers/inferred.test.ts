import { join } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { link, SPY, spied } from '../installed/cache/support.ts'
import { ONLINE } from '../support/environment.ts'
import { binary, cli, exec, node } from '../support/installed.ts'
import { REPO, scratch } from '../support/scratch.ts'
import { GLOBALS, tsconfig } from '../toolchains/support/compilers.ts'
import { projectOn } from './support/versions.ts'

/** Only a compiler can follow these types: a function's result, a mapped type and a zod schema. */
const APP = {
  ...GLOBALS,
  'spy.cjs': SPY,
  'tsconfig.json': tsconfig(),
  'src/users.ts': `import { z } from 'zod'
export interface User {
  name: string
  /** @pex admin:rw */
  pin: string
}
const ada: User = { name: 'Ada', pin: 'SECRET' }
export const list = async () => ({ items: [{ ...ada, code: ada.pin }], total: 1 })
export type Texts<T> = { [K in keyof T]: T[K] extends string ? T[K] : never }
export const Card = z.object({
  brand: z.string(),
  /** @pex admin:rw */
  number: z.string(),
})
`,
  'src/main.ts': `import { permissions } from 'fieldtags/macro'
import type { z } from 'zod'
import { type Card, list, type Texts, type User } from './users.js'

const Pages = permissions<Awaited<ReturnType<typeof list>>>()
const Users = permissions<Texts<User>>()
const Cards = permissions<z.infer<typeof Card>>()
const page = await list()
const card = { brand: 'Visa', number: 'SECRET' }
const seenBy = (who: string) => [
  Pages.extract(page, who),
  Users.extract(page.items[0]!, who),
  Cards.extract(card, who),
]
console.log(JSON.stringify({ user: seenBy('user'), admin: seenBy('admin') }))
`,
}

const SEEN = {
  user: [{ items: [{ name: 'Ada' }], total: 1 }, { name: 'Ada' }, { brand: 'Visa' }],
  admin: [
    { items: [{ name: 'Ada', pin: 'SECRET', code: 'SECRET' }], total: 1 },
    { name: 'Ada', pin: 'SECRET' },
    { brand: 'Visa', number: 'SECRET' },
  ],
}

function withZod(root) {
  link(join(root, 'node_modules/zod'), join(REPO, 'node_modules/zod'))
  return root
}

describe.each([
  ['typescript5.4', {}],
  ['typescript5.8', {}],
  // The compiler that answers for 7.0 doesn't know this option.
  ['typescript7.0', { checkers: 2 }],
  ['typescript-wrapper', {}],
])('inferred types with %s', (version, options) => {
  test('are checked, built with their rules, and cached', () => {
    const root = withZod(projectOn(version, { ...APP, 'tsconfig.json': tsconfig(options) }))
    expect(cli(root, 'build')).toMatchObject({ status: 0, output: '' })
    expect(JSON.parse(node(root, 'dist/main.js').stdout)).toEqual(SEEN)
    expect(cli(root, 'check')).toMatchObject({ status: 0 })
    expect(spied(root, binary(), 'expand', 'src/main.ts')).toMatchObject({ status: 0 })
    expect(spied(root, binary(), 'expand', 'src/main.ts').loaded).toBe('nothing')
  })
})

test('under TypeScript 5.4, a zod field from an import that leads nowhere is refused', () => {
  const users = APP['src/users.ts'].replace('brand: z.string()', 'brand: Gone')
  const files = { ...APP, 'src/users.ts': `import { Gone } from './gone.js'\n${users}` }
  const { status, output } = cli(
    withZod(projectOn('typescript5.4', files)),
    'expand',
    'src/main.ts',
  )
  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/unresolved-type: .*Gone is not found/),
  ])
})

test('a version before 5.4 is refused, with what to install', () => {
  const root = withZod(projectOn('typescript5.3', APP))
  for (const command of ['check', 'build'])
    expect(cli(root, command).output).toMatch(/5\.3\.3 is too old[^]*Install TypeScript 5\.4/)
})

test("installing the package leaves the project's `tsc` command alone", () => {
  const root = scratch()
  for (const name of ['typescript@5.4', inject('tarball')])
    expect(
      exec(root, 'npm', ['install', '--prefer-offline', '--no-audit', name], ONLINE).status,
    ).toBe(0)
  expect(exec(root, join(root, 'node_modules/.bin/tsc'), ['-v']).stdout).toMatch(/^Version 5\.4/)
})
