import { findProfile, findUser, listUsers, updatePost } from '../../../models/queries'
import Table, { Card } from './card'

function Heading({ user }: { user: { name: string } }) {
  return <h1>{user.name}</h1>
}

export default async function Page() {
  const user = await findUser(1)
  const whole = <Card user={user} /> // finds unfiltered-read passwordHash as passwordHash
  const spread = <Card {...{ user }} /> // finds unfiltered-read passwordHash
  const table = <Table rows={await listUsers()} /> // finds unfiltered-read passwordHash as rows[].passwordHash

  async function reload() {
    'use server'
    return findUser(1) // finds unfiltered-read passwordHash
  }
  async function save(form: FormData) {
    'use server'
    await updatePost(1, Object.fromEntries(form)) // finds unfiltered-write pinned
  }

  return (
    <form action={save} onReset={reload}>
      {[whole, spread, table]}
      <Heading user={user} />
      <Card user={await findProfile(1)} />
      <Card user={{ name: user.name }}>
        <Heading user={user} />
      </Card>
    </form>
  )
}
