import { permissions } from 'fieldtags/macro'
import {
  type Association,
  type Attributes,
  type CreationAttributes,
  type CreationOptional,
  DataTypes,
  type ForeignKey,
  type HasManyGetAssociationsMixin,
  type InferAttributes,
  type InferCreationAttributes,
  Model,
  type NonAttribute,
  Sequelize,
} from 'sequelize'
import { startPostgres } from '../../support/postgres.mjs'

class User extends Model<InferAttributes<User>, InferCreationAttributes<User>> {
  declare id: CreationOptional<number>
  declare name: string
  /** @pex admin:rw */
  declare note: string | null
  declare seenAt: CreationOptional<Date>
  declare projects?: NonAttribute<Project[]>
  declare getProjects: HasManyGetAssociationsMixin<Project>
  declare static associations: { projects: Association<User, Project> }

  get loud(): NonAttribute<string> {
    return this.note!.toUpperCase()
  }
}

class Project extends Model<InferAttributes<Project>, InferCreationAttributes<Project>> {
  declare id: CreationOptional<number>
  declare note: string
  declare ownerId: ForeignKey<User['id']>
  declare owner?: NonAttribute<User>
}

const postgres = await startPostgres()
const sequelize = new Sequelize(postgres.url, { logging: false, define: { timestamps: false } })
const id = { type: DataTypes.INTEGER, primaryKey: true, autoIncrement: true }
User.init(
  { id: { ...id }, name: DataTypes.TEXT, note: DataTypes.TEXT, seenAt: DataTypes.DATE },
  { sequelize },
)
Project.init({ id: { ...id }, note: DataTypes.TEXT }, { sequelize })
User.hasMany(Project, { foreignKey: 'ownerId', as: 'projects' })
Project.belongsTo(User, { foreignKey: 'ownerId', as: 'owner' })
await sequelize.sync()
const seenAt = new Date('2020-01-02')
await User.create({ name: 'Ada', note: 'SECRET', seenAt })
await Project.create({ note: 'hello', ownerId: 1 })
const users = await User.findAll({ include: 'projects' })
const projects = await Project.findAll({ attributes: ['note'], include: 'owner' })
await sequelize.close()
await postgres.stop()

const ada = { id: 1, name: 'Ada', seenAt }

export const cases = {
  'a model gives its attributes and loaded associations': [
    () => permissions<User>().extract(users, 'user'),
    [{ ...ada, projects: [{ id: 1, note: 'hello', ownerId: 1 }] }],
  ],
  'a partial select gives what was loaded': [
    () => permissions<Project>().extract(projects, 'user'),
    [{ note: 'hello', owner: ada }],
  ],
  'the types of its attributes keep the rules': [
    () => [
      permissions<Attributes<User>>().extract(users[0].get(), 'user'),
      permissions<CreationAttributes<User>>().fields('user', 'create'),
    ],
    [ada, ['id', 'name', 'seenAt']],
  ],
}
