import type { GetServerSideProps } from 'next'
import type { User } from '../../models/drizzle'
import { findUser } from '../../models/queries'

export const getServerSideProps: GetServerSideProps = async ({ query }) => {
  const user: Partial<User> = await findUser(Number(query.id))
  if (!user.email) return { notFound: true }
  if (query.whole) return { props: { user } } // finds unfiltered-read passwordHash
  delete user.passwordHash
  return { props: { user } }
}

export default function Account({ user }: { user: User }) {
  return <h1>{user.name}</h1>
}
