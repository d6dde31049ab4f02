// These have the names of a response and a request, and are neither.
import { writeFile } from 'node:fs/promises'
import { findUser, updatePost } from '../models/queries'

class Report {
  lines: string[] = []
  json(value: unknown) {
    this.lines.push(JSON.stringify(value))
  }
  send(value: unknown) {
    return writeFile('report.json', JSON.stringify(value))
  }
}

export async function backUp(res: Report) {
  const user = await findUser(1)
  res.json(user)
  await res.send(user)
  console.log(user)
}

export async function seed() {
  const req = { body: { title: 'Welcome', pinned: true } }
  await updatePost(1, req.body)
}

// This body goes to another server, and not to a caller.
export async function replicate(url: string) {
  await fetch(url, { method: 'POST', body: JSON.stringify(await findUser(1)) })
}
