import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tsconfig } from '../../support/compilers.ts'
import { cli, userProject } from '../../support/installed.ts'
import { REPO } from '../../support/scratch.ts'

const MODEL = `export interface User {
  id: number
  /** @pex admin:r */
  token: string
}
export function findUser(): User {
  return { id: 1, token: 'a' }
}
`

const route = (line = ''): string => `import { findUser } from './user'
export function GET(): Response {
  ${line}
  return Response.json(findUser())
}
`

/** A package with one route that sends a whole user. */
function app(folder: string, unfiltered?: string, text = route()) {
  return {
    [`${folder}/package.json`]: JSON.stringify({ type: 'module', fieldtags: { unfiltered } }),
    [`${folder}/tsconfig.json`]: tsconfig('bundler', { lib: ['es2023', 'dom'] }),
    [`${folder}/user.ts`]: MODEL,
    [`${folder}/route.ts`]: text,
  }
}

function project(files): string {
  const root = userProject(files)
  mkdirSync(join(root, 'node_modules'))
  symlinkSync(join(REPO, 'node_modules/typescript'), join(root, 'node_modules/typescript'))
  return root
}

test('by default a finding is a warning, and the summary says what was not searched', () => {
  const root = project({
    ...app('.'),
    'broken.ts': 'export const = (',
    'loose.ts': "import { a } from 'missing'\nexport const GET = () => Response.json(a())",
  })
  const { status, stderr } = cli(root, 'check', '--unfollowed')
  expect(stderr).toMatch(/^route\.ts:4:\d+ unfiltered-read: "token" of User/)
  expect(stderr).toMatch(/^loose\.ts:2:\d+ unfollowed-exit: /m)
  expect(stderr).toMatch(
    /\nNot searched \(.*\): broken\.ts\nSearched in part \(.*\): loose\.ts\n2 exits seen, 1 not followed\n0 errors and 2 warnings in 4 files\n$/,
  )
  expect(status).toBe(0)
})

test("each finding goes by its own package's setting and comments", () => {
  const root = project({
    ...app('allowed', 'error', route('// fieldtags-allow unfiltered-read: for the backup')),
    ...app('error', 'error', route('// fieldtags-allow unfiltered-write: the wrong code')),
    ...app('off', 'off', route('// fieldtags-allow nothing')),
    ...app('warn', 'warn'),
  })
  const { status, stdout } = cli(root, 'check', '--format', 'json')
  const found = JSON.parse(stdout)
  expect(found.map(({ file, code, severity }) => `${file} ${code} ${severity}`).sort()).toEqual([
    'error/route.ts unfiltered-read error',
    'error/route.ts unused-allow error',
    'warn/route.ts unfiltered-read warning',
  ])
  expect(found[0].steps[0].file).toMatch(/^(?:error|warn)\//)
  expect(status).toBe(1)
})

test('sarif and github give the finding on standard output, with the same exit status', () => {
  const root = project(app('.', 'error'))
  const sarif = cli(root, 'check', '--format', 'sarif')
  expect(JSON.parse(sarif.stdout).runs[0].results).toMatchObject([
    { ruleId: 'unfiltered-read', level: 'error', codeFlows: [{}] },
  ])
  const github = cli(root, 'check', '--format', 'github')
  expect(github.stdout).toMatch(/^::error file=route\.ts,line=4,.*\n::notice .*::1 exit seen.*\n$/)
  expect([sarif.status, github.status]).toEqual([1, 1])
})

test('a build takes no notice of a finding, and a wrong value of the setting is an error', () => {
  const call =
    "import { permissions } from 'fieldtags/macro'\nimport type { User } from './user'\npermissions<User>()"
  const root = project({ ...app('.', 'error'), 'call.ts': call, ...app('wrong', 'fail') })
  expect(cli(root, 'expand', 'call.ts')).toMatchObject({ status: 0, stderr: '' })
  expect(cli(root, 'check', 'wrong').stderr).toContain(
    '"unfiltered" must be one of "warn", "error", "off"',
  )
})

test('a project without a permission tag gets no summary of the search', () => {
  const root = project({ ...app('.'), 'user.ts': MODEL.replace('@pex', '') })
  expect(cli(root, 'check').stderr).toBe('0 errors in 2 files\n')
})
