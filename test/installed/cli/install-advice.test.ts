import { expect, test } from 'vitest'
import { cli, userProject } from '../../support/installed.ts'

test.each(['check', 'build'])("%s names the project's package manager for TypeScript", (name) => {
  const root = userProject({
    'pnpm-lock.yaml': '',
    'tsconfig.json': '{}',
    'main.ts': `import { permissions } from 'fieldtags/macro'
class User {
  /** @pex admin:r */
  home = locate()
}
export const Users = permissions<User>()
`,
  })
  expect(cli(root, name).output).toContain('pnpm add --save-dev typescript')
})
