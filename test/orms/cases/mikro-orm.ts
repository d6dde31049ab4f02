import {
  Collection,
  type EntityDTO,
  EntitySchema,
  type Loaded,
  MikroORM,
  type Opt,
  type Ref,
  wrap,
} from '@mikro-orm/postgresql'
import { permissions } from 'fieldtags/macro'
import { startPostgres } from '../../support/postgres.mjs'

class Author {
  id!: number
  name: string & Opt = ''
  /** @pex admin:rw */
  note!: string
  books = new Collection<Book>(this)
}

class Book {
  id!: number
  note!: string
  author!: Ref<Author>
  editor?: Author
}

const id = { type: 'number', primary: true } as const
const postgres = await startPostgres()
const orm = await MikroORM.init({
  clientUrl: postgres.url,
  pool: { min: 1, max: 1 },
  entities: [
    new EntitySchema({
      class: Author,
      properties: {
        id,
        name: { type: 'string' },
        note: { type: 'string' },
        books: { kind: '1:m', entity: () => Book, mappedBy: 'author' },
      },
    }),
    new EntitySchema({
      class: Book,
      properties: {
        id,
        note: { type: 'string' },
        author: { kind: 'm:1', entity: () => Author, ref: true },
        editor: { kind: 'm:1', entity: () => Author, nullable: true },
      },
    }),
  ],
})
await orm.schema.createSchema()
await orm.em.fork().insert(Author, { id: 1, name: 'Ada', note: 'SECRET' })
await orm.em.fork().insert(Book, { id: 7, note: 'hello', author: 1, editor: 1 })
const bare = await orm.em.fork().findOneOrFail(Book, 7)
const book = await orm.em.fork().findOneOrFail(Book, 7, { populate: ['author'] })
const author = await orm.em.fork().findOneOrFail(Author, 1, { populate: ['books'] })
await orm.close()
await postgres.stop()

const ada = { id: 1, name: 'Ada' }

export const cases = {
  'a relation that is not loaded leaves no key': [
    () => permissions<Book>().extract(bare, 'user'),
    { id: 7, note: 'hello' },
  ],
  'a loaded reference is its entity': [
    () => [
      permissions<Book>().extract(book, 'user'),
      permissions<Loaded<Book, 'author'>>().extract(book, 'user'),
    ],
    [
      { id: 7, note: 'hello', author: ada, editor: ada },
      { id: 7, note: 'hello', author: ada, editor: ada },
    ],
  ],
  'a loaded collection is a list, and the way back can be skipped': [
    () => permissions<typeof author>({ cycles: 'skip' }).extract(author, 'user'),
    { ...ada, books: [{ id: 7, note: 'hello' }] },
  ],
  'a DTO has the rules of its entity': [
    () =>
      permissions<EntityDTO<Author>>().extract({ ...wrap(author).toObject(), books: [] }, 'user'),
    { ...ada, books: [] },
  ],
}
