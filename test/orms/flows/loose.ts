// For a project with `strict` off.
interface User {
  id: number
  /** @pex admin:rw */
  pin: string
}
const find = async (): Promise<{ user: User } | null> => ({ user: { id: 1, pin: 'SECRET' } })

export async function untypedVariable() {
  let found
  found = await find()
  return { found }
}
export async function filledLater() {
  let users = []
  users = [(await find()).user]
  return { users }
}
export async function destructuredNullable() {
  const { user } = await find()
  return { user }
}
const wrap = (value) => ({ value })
export const untypedParameter = async () => wrap((await find()).user)

export const expected = {
  untypedVariable: { found: { user: { id: 1 } } },
  filledLater: { users: [{ id: 1 }] },
  destructuredNullable: { user: { id: 1 } },
  untypedParameter: 'untraced-field',
}
