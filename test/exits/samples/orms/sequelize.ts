import express from 'express'
import { DataTypes, Model, Sequelize } from 'sequelize'

class Member extends Model {
  declare name: string
  /** @pex admin:rw */
  declare passwordHash: string
  /** @pex admin:rw,**:r */
  declare plan: string
}

class Note extends Model {
  declare text: string
  declare author?: Member
}

class Device extends Model {
  declare label: string
  /** @pex admin:rw */
  declare apiKey: string
}

Device.init(
  { label: DataTypes.STRING, apiKey: DataTypes.STRING },
  { sequelize: new Sequelize(), defaultScope: { attributes: { exclude: ['apiKey'] } } },
)

export const app = express()

app.get('/reads', async (_req, res) => {
  res.json(await Member.findAll()) // finds unfiltered-read passwordHash as [].passwordHash
  res.json((await Member.findByPk(1))!.toJSON()) // finds unfiltered-read passwordHash
  res.json(await Member.findAndCountAll()) // finds unfiltered-read passwordHash as rows[].passwordHash
  res.json(await Note.findOne({ include: [Member] })) // finds unfiltered-read passwordHash as author.passwordHash
  res.json(await Device.unscoped().findOne()) // finds unfiltered-read apiKey
  res.json(await Device.create({ label: 'New' })) // finds unfiltered-read apiKey

  res.json(await Member.findAll({ attributes: ['name'] }))
  res.json(await Member.findByPk(1, { attributes: { exclude: ['passwordHash'] } }))
  res.json(await Note.findAll())
  res.json(await Note.findAll({ include: [{ model: Member, as: 'author', attributes: ['name'] }] }))
  res.json(await Device.findAll())
})

app.post('/writes', async ({ body }, res) => {
  const member = (await Member.findByPk(1))!
  await Member.create({ name: body.name, plan: body.plan }) // finds unfiltered-write plan
  await member.update(body) // finds unfiltered-write plan
  const [, isNew] = await Member.findOrCreate({ where: {}, defaults: body }) // finds unfiltered-write plan

  res.json({ isNew })
  await member.update(body, { fields: ['name'] })
  await Member.update({ name: body.name }, { where: { plan: body.plan } })
})

app.get('/deleted', async (_req, res) => {
  const member: Partial<Member> = (await Member.findByPk(1))!
  delete member.passwordHash
  res.json(member) // finds unfiltered-read passwordHash
  delete member.dataValues.passwordHash
  res.json(member)
})
