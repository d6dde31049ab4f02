import { describe, expect, test } from 'vitest'
import { COMPILERS, expand, load, projectWith, refusals } from './support/projects.ts'

const MACROS = "import { permissions } from 'fieldtags/macro'\n"
const SCHEMA = `import { z } from 'zod'
export const Account = z.object({
  name: z.string(),
  /** @pex admin:r */
  pin: z.string(),
})
export type Account = z.infer<typeof Account>
`
const HEAD = `${MACROS}import { z } from 'zod'\nimport { Account } from './schema'\n`
const RENAMED =
  "type Renamed = { [K in keyof Account as K extends 'pin' ? 'code' : K]: Account[K] }\n"

describe.each(COMPILERS)('under %s', (compiler) => {
  const project = (main, more) =>
    projectWith(compiler, { 'schema.ts': SCHEMA, 'main.ts': HEAD + main, ...more })
  const seen = async (root, name) => (await load(root, expand(root, name))).default
  const codes = (main, more) =>
    refusals(project(main, more)).map(
      ({ code, file, line }) => `${code} ${file.split('/').at(-1)}:${line}`,
    )

  test('a renamed key is refused by name, and a tag of its own mends that', async () => {
    const [{ code, message }, ...others] = refusals(project(`${RENAMED}permissions<Renamed>()`))
    expect([code, others]).toEqual(['untraced-field', []])
    expect(message).toMatch(/^"code" in Renamed .* "pin" of Account/)
    const mended = `${RENAMED}interface Again extends Renamed {\n/** @pex admin:r */\ncode: string }
export default [permissions<Renamed & { /** @pex admin:r */ code: string }>().fields('user'), permissions<Again>().fields('user')]`
    expect(await seen(project(mended))).toEqual([['name'], ['name']])
  })

  test('a record keeps its rule, and the names that it must not match, in a mapped type', async () => {
    const types = `type Deep<T> = T extends object ? { [K in keyof T]?: Deep<T[K]> } : T
type Some<T, K extends keyof T> = T extends object ? { [P in K]: T[P] } : never
type Rebuilt<T> = { [K in keyof T]: Record<K, T[K]> }[keyof T]
interface Ruled { /** @pex admin:r */ [key: string]: { name: string } }
interface Box<T> { /** @pex admin:r */ id: number; item: T }
`
    const main = `${types}const item = { pin: { name: 'SECRET' }, other: { name: 'Ada' } }
export default [
  permissions<Box<Deep<Omit<Account & Record<string, unknown>, 'pin'>>>>(),
  permissions<Box<Partial<Omit<Account & Record<string, unknown>, 'pin'>>>>(),
  permissions<Box<Rebuilt<Omit<Account & Record<string, unknown>, 'pin'>>>>(),
  permissions<Box<Deep<Ruled>>>(),
  permissions<Deep<Box<Record<string, unknown>>>>(),
].map((made) => Object.keys(made.extract({ id: 1, item }, 'user').item))`
    expect(await seen(project(main))).toEqual([
      ['other'],
      ['other'],
      ['other'],
      [],
      ['pin', 'other'],
    ])
    expect(codes(`${types}permissions<Box<Some<Ruled, 'pin'>>>()`)).toEqual([
      'untraced-field main.ts:8',
    ])
  })

  test('an any that comes from a mistake is no free-form data', () => {
    const main = `import { Gone } from './gone'
const Broken = z.object({ of: Account, gone: Gone })
permissions<z.infer<typeof Broken>>()
const Loop = z.object({ of: Account, next: z.lazy(() => Loop) })
permissions<{ of: Account; loop: z.infer<typeof Loop> }>()
class Heir extends Gone { of!: Account }
permissions<Heir>()`
    expect(codes(main)).toEqual([
      'unresolved-type main.ts:6',
      'unresolved-type main.ts:7',
      'unresolved-type main.ts:9',
    ])
  })

  test('a tag that a written type or a scalar schema would swallow is an error', () => {
    const lost = `import { z } from 'zod'
export const Typed: z.ZodType<{ pin: string }> = z.object({
  /** @pex admin:r */
  pin: z.string(),
})
/** @pex admin:r */
export const Pin = z.string()
`
    const main =
      "import { Pin, Typed } from './lost'\nconst All = z.object({ of: Account, Typed, Pin })\npermissions<z.infer<typeof All>>()"
    expect(codes(main, { 'lost.ts': lost })).toEqual(['stray-tag lost.ts:3', 'stray-tag lost.ts:6'])
  })

  test('a type parameter is still unbound', () => {
    expect(
      codes('export const of = <T,>() => permissions<{ of: Account; rest: Partial<T> }>()'),
    ).toEqual(['unbound-parameter main.ts:4'])
  })

  test.each([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['other scripts before the tags', (text) => `// 給与 😀 é\n${text}`],
    ['tags in line comments', (text) => text.replace('/** @pex admin:r */', '// pex:"admin:r"')],
  ])('files with %s give the same rules', async (_, saved) => {
    const main = `${HEAD}export default permissions<Account>().fields('user')`
    expect(await seen(project('', { 'schema.ts': saved(SCHEMA), 'main.ts': saved(main) }))).toEqual(
      ['name'],
    )
  })

  test('a call in a component gets its answer too', () => {
    const component = `<template><p>é</p></template>\n<script setup lang="ts">\n${HEAD}const all = permissions<Account>().fields('user')\n</script>\n`
    const code = expand(project('', { 'Form.vue': component }), 'Form.vue')
    const body = code.slice(code.indexOf('const all'), code.indexOf('</script>'))
    expect(new Function(`${body}; return all`)()).toEqual(['name'])
  })

  test('the tsconfig that the settings name is the one that counts', async () => {
    const config = {
      extends: './tsconfig.json',
      compilerOptions: { paths: { '@schema': ['./schema.ts'] } },
    }
    const root = project('', {
      'package.json':
        '{ "private": true, "type": "module", "fieldtags": { "tsconfig": "tsconfig.app.json" } }',
      'tsconfig.app.json': JSON.stringify(config),
      'main.ts': `${MACROS}import type { Account } from '@schema'\nexport default permissions<Account>().fields('user')`,
    })
    expect(await seen(root)).toEqual(['name'])
  })
})
