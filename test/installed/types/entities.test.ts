import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLEAN, COMPILERS, tsc, tsconfig } from '../../support/compilers.ts'
import { cli, userProject } from '../../support/installed.ts'

/** The two rings differ only in a rule that lies two steps from their first type. */
const ring = (name, rule) => `
export interface ${name}A { /** @pex user:r,admin:r */ ${name}: "PostAUserView2"; PostBUserView2: number; next: ${name}B }
export interface ${name}B { b: number; next: ${name}C }
export interface ${name}C { /** @pex ${rule} */ pay: number; next?: ${name}A }`

const calls = (name) => `import { permissions } from 'fieldtags/macro'
import type { ${name}A, ${name}B, ${name}C } from './rings.js'
export const A = permissions<${name}A>(), B = permissions<${name}B>(), C = permissions<${name}C>()`

/** Only the first has a call, and each has a rule and a wire name of its own. */
const many = (n) => `import type { E${(n + 1) % 9} } from './e${(n + 1) % 9}.js'
export interface E${n} { /** @pex r${n}:r @json wire${n} */ own${n}: number; next?: E${(n + 1) % 9} }`

test.each(COMPILERS)('each type of a large ring has its own views under %s', (compiler) => {
  const root = userProject({
    'tsconfig.json': tsconfig('nodenext'),
    ...Object.fromEntries(Array.from({ length: 9 }, (_, n) => [`src/e${n}.ts`, many(n)])),
    'src/call.ts': `import { permissions, type View } from 'fieldtags/macro'
      import type { E0 } from './e0.js'
      import type { E4 } from './e4.js'
      import type { E5 } from './e5.js'
      declare const e4: E4, seen: View<E5, 'r6'>
      export const First = permissions<E0>()
      export const own: number = permissions<E4>().extract(e4, 'r4').wire4 + seen.next!.wire6
      // @ts-expect-error a hidden field
      seen.wire5
      // @ts-expect-error a field of the type that the ring was planned from
      permissions<E4>().extract(e4, 'r0').wire0`,
  })
  expect(cli(root, 'types').status).toBe(0)
  expect(tsc(compiler, root)).toEqual(CLEAN)
})

test.each(COMPILERS)(
  'calls on types that reach each other share their views, which stay exact under %s',
  (compiler) => {
    const root = userProject({
      'tsconfig.json': tsconfig('nodenext'),
      'src/rings.ts': ring('Post', 'admin:r') + ring('Note', 'admin:r,user:r'),
      'src/posts.ts': calls('Post'),
      'src/notes.ts': calls('Note'),
      'src/use.ts': `import * as notes from './notes.js'
      import * as posts from './posts.js'
      import type { NoteB, PostB } from './rings.js'
      declare const post: PostB, note: NoteB
      export const pay: number = notes.B.extract(note, 'user').next.pay + posts.B.extract(post, 'admin').next.pay
      export const text: 'PostAUserView2' = posts.B.extract(post, 'user').next.next!.Post
      export const key: number = posts.B.extract(post, 'user').next.next!.PostBUserView2
      // @ts-expect-error a hidden field
      posts.B.extract(post, 'user').next.pay`,
    })
    expect(cli(root, 'types').status).toBe(0)
    expect(tsc(compiler, root)).toEqual(CLEAN)
    const declared = readFileSync(join(root, 'fieldtags.d.ts'), 'utf8')
    expect(declared.match(/^export type PostCAdminView\d* = /gm)).toHaveLength(1)
  },
)
