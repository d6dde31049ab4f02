// Handlers with one finding each, and how a user pastes its mend. They import what an editor would add for it.
const route = (imports, body) => `import { permissions } from 'fieldtags/macro'
import { Hono } from 'hono'
${imports}
declare const who: { id: number; roles: string[] }
export const app = new Hono().post('/', async (c) => {
  ${body}
})
`

const QUERIES = `import { db, posts, users } from './models/drizzle'
import { findUser, listPosts, listUsers, updatePost } from './models/queries'`
const PRISMA = `import type { Post, Prisma, User } from './models/generated/client'
import { prisma } from './models/prisma'`
const KYSELY = `import type { Insertable, Selectable, Updateable } from 'kysely'
import { db, type PostTable, type UserTable } from './models/kysely'`
const TYPEORM = "import { Post, source, User } from './models/typeorm'"
const MONGOOSE = "import { Post, type PostFields, User } from './models/mongoose'"

/** `form` is the mend's wording, and `paste` gets the file and what its groups matched. */
const sendVariable = (imports, value, exit = 'c.json(value)') => ({
  text: route(imports, `const value = ${value}\n  return ${exit}`),
  form: /^Send (.*)\.$/,
  paste: (text, code) => text.replace('(value)', `(${code})`),
})

const sendExpression = (imports, value) => ({
  text: route(imports, `return c.json(${value})`),
  form: /^Write (.*), and send (.*)\.$/,
  paste: (text, statement, code) =>
    text.replace(/return .*/, `${statement}\n  return c.json(${code})`),
})

const write = (imports, statement) => ({
  text: route(
    imports,
    `const body = await c.req.json()\n  ${statement}\n  return c.body(null, 204)`,
  ),
  form: /^Write (.*) in the place of the request's data\.$/,
  paste: (text, code) => text.replace(statement, statement.replace('body', code)),
})

const nest = (imports, result) => ({
  text: `import { Controller, Get } from '@nestjs/common'
import { permissions } from 'fieldtags/macro'
import { Returns } from './nest/fieldtags/rules.interceptor'
${imports}
@Controller()
export class UsersController {
  @Get()
  async show() {
    return ${result}
  }
}
`,
  form: /^Put (@Returns.*) on the handler\./,
  paste: (text, decorator) => text.replace('@Get()', `$& ${decorator}`),
})

export const MENDS = {
  'a variable': sendVariable(QUERIES, 'await listPosts()'),
  'a variable in JSON text': sendVariable(
    QUERIES,
    'await findUser(1)',
    'c.text(JSON.stringify(value))',
  ),
  'rows of Prisma': sendVariable(
    PRISMA,
    'await prisma.post.findMany({ include: { author: true } })',
  ),
  'rows of Kysely': sendVariable(KYSELY, "await db.selectFrom('user').selectAll().execute()"),
  'entities of TypeORM': sendVariable(TYPEORM, 'await source.getRepository(User).find()'),
  'documents of Mongoose': sendVariable(MONGOOSE, 'await User.find()'),
  'an awaited call': sendExpression(QUERIES, 'await listUsers()'),
  'an object literal': sendExpression(QUERIES, '{ ok: true, user: await findUser(1) }'),
  'a row behind a type without the field': sendVariable(
    `${QUERIES}\nconst findNamed = (): Promise<{ name: string }> => findUser(1)`,
    'await findNamed()',
  ),
  'a row that is any': {
    text: route(QUERIES, 'const row: any = await findUser(1)\n  return c.json(row)'),
    form: /^Send (.*)\.$/,
    paste: (text, code) => text.replace('c.json(row)', `c.json(${code})`),
  },
  'the field alone': {
    text: route(
      QUERIES,
      'const { passwordHash } = await findUser(1)\n  return c.text(passwordHash)',
    ),
    form: /send it only if (.*)\.$/,
    paste: (text, test) =>
      text.replace('return c.text(passwordHash)', `if (${test}) $&\n  return c.notFound()`),
  },
  "a Nest route's entities": nest(TYPEORM, 'source.getRepository(User).find()'),
  "a Nest route's page": nest(QUERIES, 'listPosts()'),
  'an insert of Drizzle': write(QUERIES, 'await db.insert(posts).values(body)'),
  'an update of Drizzle': write(QUERIES, 'await db.update(posts).set(body)'),
  'a write in a service': write(QUERIES, 'await updatePost(1, body)'),
  'a create of Prisma': write(PRISMA, 'await prisma.post.create({ data: body })'),
  'an update of Prisma': write(
    PRISMA,
    'await prisma.post.update({ where: { id: 1 }, data: body })',
  ),
  'an insert of Kysely': write(KYSELY, "await db.insertInto('post').values(body).execute()"),
  'an update of Kysely': write(KYSELY, "await db.updateTable('post').set(body).execute()"),
  'a save of TypeORM': write(TYPEORM, 'await source.getRepository(Post).save(body)'),
  'an update of TypeORM': write(TYPEORM, 'await source.getRepository(Post).update(1, body)'),
  'a create of Mongoose': write(MONGOOSE, 'await Post.create(body)'),
  'Object.assign': write(TYPEORM, 'Object.assign(await Post.findOneByOrFail({ id: 1 }), body)'),
  'a dropped rule': {
    text: route(
      `${QUERIES}\ninterface Login {\n  name: string\n  digest: string\n}`,
      `const { name, passwordHash } = await findUser(1)
  return c.json(permissions<Login>().extract({ name, digest: passwordHash }, who))`,
    ),
    form: /^Put (.*) before "(\w+)" in Login\.$/,
    paste: (text, comment, name) => text.replace(`${name}: string`, `${comment}\n  $&`),
  },
}
