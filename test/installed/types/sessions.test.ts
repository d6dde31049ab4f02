import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { CLEAN, COMPILERS, heldAgainstTypes, tsc, tsconfig } from '../../support/compilers.ts'
import { fixtures } from '../../support/fixtures.ts'
import { cli, node, userProject } from '../../support/installed.ts'
import { REPO, writeFiles } from '../../support/scratch.ts'

const { exact, sessions } = Object.fromEntries(
  fixtures('types').map(({ name, files }) => [name, files]),
)

const BUILD = `import { build } from 'esbuild'
import fieldtags from 'fieldtags/esbuild'
await build({ entryPoints: ['main.ts'], outfile: 'out.mjs', bundle: true, format: 'esm', plugins: [fieldtags({ dts: false })] })`

const EMITTING = {
  noEmit: false,
  declaration: true,
  emitDeclarationOnly: true,
  outDir: 'dist',
  lib: ['es2023', 'dom'],
  skipLibCheck: true,
}

function projectOf(files) {
  const root = userProject({
    'expect.ts': exact['expect.ts'],
    'tsconfig.json': tsconfig('nodenext', EMITTING),
    'build.mjs': BUILD,
    'node_modules/.keep': '',
    ...files,
  })
  symlinkSync(join(REPO, 'node_modules/hono'), join(root, 'node_modules/hono'))
  return root
}

/** Runs main.ts, and writes what it returned into a module that tsc holds against the types. */
async function run(root) {
  expect(node(root, 'build.mjs')).toMatchObject(CLEAN)
  const { results } = await import(pathToFileURL(join(root, 'out.mjs')).href)
  writeFiles(root, { 'returned.ts': heldAgainstTypes(results) })
  return results
}

const CLIENT = `import { Hono } from 'hono'
import { hc } from 'hono/client'
import { type User, Users } from './models.js'

const ada: User = { id: 1, name: 'Ada', team: 'core', email: 'a@example.com', salary: 9, passwordHash: 'x', posts: [] }
export const app = new Hono<{ Variables: { who: { id: number; roles: string[] } } }>()
  .use((c, next) => (c.set('who', { id: Number(c.req.query('as')), roles: [] }), next()))
  .get('/ada', (c) => c.json(Users.extract(ada, c.get('who'))))

const as = (id: number) =>
  hc<typeof app>('http://localhost', { fetch: async (url: RequestInfo | URL) => app.request(url + '?as=' + id) })
export const results = {
  own: await (await as(1).ada.$get()).json(),
  other: await (await as(2).ada.$get()).json(),
}
export const typed: [string, string | undefined] = [results.own.full_name, results.own.email]
// @ts-expect-error only some get it
export const email: string = results.own.email
// @ts-expect-error nobody gets it
results.own.passwordHash`

describe.each(COMPILERS)('%s, emitting declarations', (compiler) => {
  test('types what sessions, tuples, rows and strict creates get as it is returned', async () => {
    const root = projectOf(sessions)
    const results = await run(root)
    expect(results.owner).toMatchObject({ email: 'a@example.com', team: 'core' })
    expect(results.stranger).not.toHaveProperty('email')
    expect(cli(root, 'types').status).toBe(0)
    expect(tsc(compiler, root)).toEqual(CLEAN)
  })

  test('gives the same types in a generated permissions file', async () => {
    const root = projectOf({
      'package.json': '{ "type": "module", "fieldtags": { "strict": true } }',
      'models.ts': sessions['models.ts'].replace(/^export const .*|^import .*/gm, ''),
      'main.ts': sessions['main.ts']
        .replace(
          /type (?:Accepted|Input|View),?|^.*<(?:Accepted|Input|View)<.*|^.* as (?:Accepted|Input)<.*/gm,
          '',
        )
        .replace(
          /^import .*models.*/m,
          `import type { Post, User } from './models.js'
import { PostPermissions as Posts, UserPermissions as Users } from './generated.js'`,
        ),
    })
    const generated = cli(
      root,
      ...'generate permissions --type User,Post --output generated.ts'.split(' '),
    )
    expect(generated.output).toMatch(/^wrote/)
    await run(root)
    expect(tsc(compiler, root)).toEqual(CLEAN)
  })

  test("carries a session's view to a typed client", async () => {
    const root = projectOf({ 'models.ts': sessions['models.ts'], 'main.ts': CLIENT })
    const other = { id: 1, full_name: 'Ada', posts: [] }
    expect(await run(root)).toEqual({ own: { ...other, email: 'a@example.com' }, other })
    expect(cli(root, 'types').status).toBe(0)
    expect(tsc(compiler, root)).toEqual(CLEAN)
  })
})
