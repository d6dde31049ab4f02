import { findUser } from '../../../models/queries'

export async function loader() {
  return findUser(1) // finds unfiltered-read passwordHash
}

export default function Owner() {
  return <h1>Owner</h1>
}
