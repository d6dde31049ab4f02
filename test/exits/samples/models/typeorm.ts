import { BaseEntity, Column, DataSource, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm'

@Entity()
export class User {
  @PrimaryGeneratedColumn()
  id!: number

  @Column()
  name!: string

  /** @pex admin:rw */
  @Column()
  passwordHash!: string
}

@Entity()
export class Post extends BaseEntity {
  @PrimaryGeneratedColumn()
  id!: number

  @Column()
  title!: string

  /** @pex admin:rw,**:r */
  @Column({ default: false })
  pinned!: boolean

  @ManyToOne(() => User)
  author!: User
}

/** Queries leave its key out unless they ask for it. */
@Entity()
export class Device {
  @PrimaryGeneratedColumn()
  id!: number

  @Column()
  label!: string

  /** @pex admin:rw */
  @Column({ select: false })
  apiKey!: string
}

export const source = new DataSource({ type: 'postgres', entities: [User, Post, Device] })
