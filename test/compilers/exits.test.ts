import { expect, test } from 'vitest'
import { cli } from '../support/installed.ts'
import { projectOn } from './support/versions.ts'

/** As Windows saves it, so that each compiler's positions are held to ours. */
const saved = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`

const APP = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', lib: ['es2022', 'dom'], types: [] },
    include: ['src'],
  }),
  'src/users.ts': saved(`export interface User {
  name: string
  /** @pex admin:rw */
  pin: string
}
export interface Users {
  find(): Promise<{ name: string }>
}
declare const stored: User
export class StoredUsers implements Users {
  async find() {
    return stored
  }
}
export const current = () => stored
`),
  'src/route.ts': saved(`import { current, type Users } from './users'
declare const users: Users
const ok = (data: unknown) => Response.json({ data })
export async function GET() {
  return ok(await users.find())
}
export async function POST(request: Request) {
  const { pin, ...rest } = Object.assign(current(), await request.json())
  return ok({ name: current().name })
}
`),
  'src/broken.ts': 'export function broken() {\n  return (\n}\n',
}

// Version 5.3 is too old to be asked, so the one that fieldtags depends on answers for it.
test.each(['typescript5.3', 'typescript5.4', 'typescript7.0', 'typescript7'])(
  'check finds the same exits in a project on %s',
  (name) => {
    const { status, output } = cli(projectOn(name, APP), 'check')
    expect(output.match(/^src\S+ [\w-]+:.*/gm)).toEqual([
      'src/route.ts:5:13 unfiltered-read: "pin" of User leaves unfiltered, as "data.pin".',
      'src/route.ts:8:53 unfiltered-write: Request data can set "pin" of User, which not every caller may write.',
    ])
    expect(output).toContain('Not searched (it has a syntax error): src/broken.ts')
    expect(status).toBe(0)
  },
)
