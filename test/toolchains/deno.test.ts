import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { model } from '../installed/hosts/support/stale-project.ts'
import { cli, exec, userProject } from '../support/installed.ts'
import { installed } from './support/compilers.ts'

test('in a project with a deno.json, a generated file passes deno check and runs', () => {
  const root = userProject({
    'package.json': '{ "type": "module", "devDependencies": { "fieldtags": "*" } }',
    'deno.json': '{ "nodeModulesDir": "manual" }',
    'src/model.ts': model('boss'),
    'src/main.ts': `import { ModelPermissions } from './model_permissions.ts'
      console.log(JSON.stringify(ModelPermissions.extract({ id: 1, netPay: 2 }, 'user')))`,
  })
  cpSync(installed('fieldtags'), join(root, 'node_modules/fieldtags'), { recursive: true })
  expect(cli(root, 'generate', 'permissions', 'src', '--type', 'Model').status).toBe(0)
  const { stdout, stderr } = exec(
    root,
    installed('@deno/linux-x64-glibc/deno'),
    ['run', '--check', '--no-remote', '--cached-only', 'src/main.ts'],
    { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: join(root, 'cache') },
  )
  expect(stdout, stderr).toBe('{"id":1}\n')
})
