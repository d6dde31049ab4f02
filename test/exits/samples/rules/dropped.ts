import { permissions } from 'fieldtags/macro'
import type { User } from '../models/drizzle'
import { findUser } from '../models/queries'

interface Copied {
  name: string
  digest: string
}

export async function copied(role: string) {
  const user = await findUser(1)
  const view: Copied = { name: user.name, digest: user.passwordHash } // finds dropped-rule digest
  return permissions<Copied>().extract(view, role)
}

interface Repeated {
  id: number
  passwordHash: string
}

export async function repeated(role: string) {
  return permissions<Repeated>().extract(await findUser(1), role) // finds dropped-rule passwordHash
}

interface Account {
  name: string
  /** @pex admin:r */
  pin: string
}

interface Indexed {
  name: Account['name']
  code: Account['pin'] // finds dropped-rule code
}

// The column of a table brings its rule along.
export const ColumnRules = permissions<{ digest: User['passwordHash'] }>()

export const IndexedRules = permissions<Indexed>()

interface Tagged {
  name: string
  /** @pex admin:r */
  digest: string
}

export async function tagged(role: string) {
  const user = await findUser(1)
  const view: Tagged = { name: user.name, digest: user.passwordHash }
  return permissions<Tagged>().extract(view, role)
}

interface Summary {
  name: string
  hasPassword: boolean
}

export async function summarised(role: string) {
  const user = await findUser(1)
  const view: Summary = { name: user.name, hasPassword: user.passwordHash !== '' }
  return permissions<Summary>().extract(view, role)
}

export async function picked(role: string) {
  return permissions<Pick<User, 'id' | 'passwordHash'>>().extract(await findUser(1), role)
}

// `extract` leaves out what the type doesn't declare.
export async function narrower(role: string) {
  return permissions<{ name: string }>().extract(await findUser(1), role)
}

// No call filters this type.
interface Credentials {
  digest: string
}

export async function credentials(): Promise<Credentials> {
  return { digest: (await findUser(1)).passwordHash }
}
