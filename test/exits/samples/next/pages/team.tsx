import { listUsers } from '../../models/queries'

export async function getStaticProps() {
  return { props: { users: await listUsers() }, revalidate: 60 } // finds unfiltered-read passwordHash
}

export default function Team() {
  return <h1>Team</h1>
}
