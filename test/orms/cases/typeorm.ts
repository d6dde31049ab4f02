import 'reflect-metadata'
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types'
import { permissions } from 'fieldtags/macro'
import {
  BaseEntity,
  Column,
  DataSource,
  type DeepPartial,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm'

// oxlint-disable-next-line no-explicit-any -- the compiler demands it of a mixin
function Stamped<Base extends new (...parameters: any[]) => object>(base: Base) {
  class WithStamp extends base {
    /** @pex admin:r */
    @Column('text') ip!: string
  }
  return WithStamp
}

@Entity('person')
class Person extends Stamped(BaseEntity) {
  @PrimaryGeneratedColumn() id!: number
  @Column('text') name!: string
  /** @pex admin:rw */
  @Column('text') note!: string
  @OneToMany(() => Post, (post) => post.author) posts!: Relation<Post[]>
  @OneToMany(() => Post, (post) => post.editor, { lazy: true }) edited!: Promise<Post[]>
}

@Entity('post')
class Post {
  @PrimaryGeneratedColumn() id!: number
  @Column('text') note!: string
  @ManyToOne(() => Person, (person) => person.posts) author!: Relation<Person>
  @ManyToOne(() => Person, (person) => person.edited) editor?: Relation<Person>
}

const source = await new DataSource({
  type: 'sqljs',
  entities: [Person, Post],
  synchronize: true,
}).initialize()
const author = await source.manager.save(Person, { name: 'Ada', note: 'SECRET', ip: 'SECRET' })
await source.manager.save(Post, { note: 'hello', author })
const people = await source.manager.find(Person, { relations: { posts: true } })
const posts = await source.manager.find(Post, {
  select: { id: true, author: { id: true, note: true } },
  relations: { author: true },
})
await source.destroy()

/** @pex admin:rw */
class Badge {
  code!: string
}
class Create extends OmitType(Person, ['id', 'posts', 'edited'] as const) {}
class Update extends PartialType(Create) {}
class Noted extends PickType(Person, ['id', 'note'] as const) {
  override note!: string
}
class Badged extends IntersectionType(Noted, Badge) {}

export const cases = {
  'entities hide what they and their mixins protect': [
    () => permissions<Person>().extract(people, 'user'),
    [{ id: 1, name: 'Ada', posts: [{ id: 1, note: 'hello' }] }],
  ],
  'a partial select gives what was loaded': [
    () => permissions<Post>().extract(posts, 'user'),
    [{ id: 1, author: { id: 1 } }],
  ],
  'a deep partial keeps the rules': [
    () =>
      permissions<{ draft: Exclude<DeepPartial<Post>, Post> | Post }>().extract(
        { draft: posts[0] },
        'user',
      ),
    { draft: { id: 1, author: { id: 1 } } },
  ],
  'mapped DTOs keep the rules': [
    () => [
      permissions<Create>().fields('user', 'create'),
      permissions<Update>().accept({ name: 'A', note: 'x', ip: 'x' }, 'user', 'update'),
      permissions<Noted>().fields('user'),
      permissions(Badged).extract({ id: 1, note: 'SECRET', code: 'SECRET' }, 'user'),
    ],
    [['name'], { name: 'A' }, ['id'], {}],
  ],
}
