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
