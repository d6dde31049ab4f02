import { permissions } from 'fieldtags/macro'

/** @derive owner: authorId == who.id */
interface Post {
  /** @pex **:r */
  authorId: number
  /** @pex **:r,owner:rw,admin:rw */
  status: 'draft' | 'live'
  /** @pex owner:rw */
  notes: string
  /** @pex **:r,owner:rw,admin:rw */
  place: { city: string; /** @pex admin:rw */ doorCode: string }
}

export const Posts = permissions<Post>({ strict: true })

// The playground tries each of these callers, and patches this value.
export const callers = {
  Ada: { id: 1, roles: [] },
  Bob: { id: 2, roles: [] },
}
export const stored: Post = {
  authorId: 1,
  status: 'draft',
  notes: 'Ask Charles',
  place: { city: 'London', doorCode: '1815' },
}
