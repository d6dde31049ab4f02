import { Entity, type EntityManager, ManyToOne, PrimaryKey, Property } from '@mikro-orm/core'
import express from 'express'

@Entity()
class Member {
  @PrimaryKey()
  id!: number

  /** @pex admin:r */
  @Property()
  email!: string
}

@Entity()
class Device {
  /** @pex admin:r */
  @Property({ hidden: true })
  apiKey!: string

  @ManyToOne(() => Member)
  owner!: Member
}

declare const em: EntityManager

export const app = express().get('/', async (_req, res) => {
  res.json(await em.findOneOrFail(Member, 1)) // finds unfiltered-read email

  res.json(await em.find(Device, {}))
})
