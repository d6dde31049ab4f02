import { type Generated, Kysely, type KyselyConfig } from 'kysely'

export interface UserTable {
  id: Generated<number>
  name: string
  /** @pex admin:rw */
  passwordHash: string
}

export interface PostTable {
  id: Generated<number>
  title: string
  authorId: number | null
  /** @pex admin:rw,**:r */
  pinned: Generated<boolean>
}

declare const config: KyselyConfig
export const db = new Kysely<{ user: UserTable; post: PostTable }>(config)
