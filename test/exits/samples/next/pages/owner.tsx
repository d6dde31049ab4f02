import { findUser } from '../../models/queries'

export async function getServerSideProps() {
  const owner = JSON.parse(JSON.stringify(await findUser(1)))
  return { props: { owner } } // finds unfiltered-read passwordHash
}

export default function Owner() {
  return <h1>Owner</h1>
}
