export const AWKWARD = {
  'package.json': '{ "private": true, "type": "module", "fieldtags": { "strict": true } }',
  'src/models.ts': `
import { permissions } from 'fieldtags/macro'

/** @derive owner: id == who.id */
export interface User {
  /** @pex **:r */
  id: number
  /** @pex owner:ru,admin:rw */
  email: string
  /** @pex user:r,admin:r */
  posts: Post[]
}

export interface Post {
  /** @pex **:r */
  authorId: number
  /** @pex author:ru,admin:rw */
  draft: string
  /** @pex **:r */
  author: User | null
}
export const Posts = permissions<Post>({ derive: { author: (post, who) => post.authorId === who.id } })

interface Maß { type: 'null' | null; anyOf: string[]; next?: Maß | null }

/** @pex user:rw */
export interface Kit {
  pair: [string, number?]
  open: [boolean, ...string[]]
  none: null
  either: string | number | null
  sizes: Map<string, Maß | null>
  when: Date | null
  free: unknown
  shape: { kind: 'dot' } | { kind: 'box'; side: number | null } | null
}
`,
}
