import type { NewPost, User } from '../models/drizzle'
import { findUser, listUsers, updatePost } from '../models/queries'

export interface Named {
  name: string
}

export interface UserStore {
  find(id: number): Promise<User>
  list(): Promise<Named[]>
  findBlanked(id: number): Promise<User>
}

export interface PostStore {
  save(id: number, changes: Partial<NewPost>): Promise<void>
}

export class SqlUserStore implements UserStore {
  find = (id: number) => findUser(id)

  list() {
    return listUsers()
  }

  async findBlanked(id: number) {
    return { ...(await findUser(id)), passwordHash: '' }
  }
}

export class SqlPostStore implements PostStore {
  save(id: number, changes: Partial<NewPost>) {
    return updatePost(id, changes)
  }
}

export class UserService {
  private readonly store: UserStore

  constructor({ store }: { store: UserStore }) {
    this.store = store
  }

  async details(id: number): Promise<{ user: Named }> {
    return { user: await this.store.find(id) }
  }

  async summary(id: number): Promise<{ user: Named }> {
    const { name } = await this.store.find(id)
    return { user: { name } }
  }

  static owner() {
    return findUser(1)
  }
}

const find = async (id: number): Promise<any> => findUser(id)
const findName = async (id: number): Promise<any> => (await findUser(id)).name

export default { find, findName }
