import { mkdtempSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, inject } from 'vitest'
import { cli, exec } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { NODES } from './nodes.ts'

export const SEEN = '{"full_name":"Ada"}'
export const SOURCES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'preserve',
      target: 'es2022',
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
    },
    include: ['src', 'app'],
  }),
  'src/seen.ts': `import { permissions } from 'fieldtags/macro'
    export interface Employee {
      /** @pex admin:rw,user:r @json full_name */
      name: string
      /** @pex admin:rw */
      income: number
    }
    export const seen = permissions<Employee>().stringify({ name: 'Ada', income: 1000 }, 'user')`,
  'src/main.ts': "import { seen } from './seen'\nconsole.log(seen)",
}

/** A project below one of the toolchains' folders, whose packages then resolve first. */
export function projectIn(folder, files) {
  const root = mkdtempSync(join(inject('home'), folder, 'app-'))
  writeFiles(root, files)
  return root
}

/** Runs `init`, which must leave nothing to do, and nothing for a second run. */
export function init(root) {
  const { status, output } = cli(root, 'init')
  expect(status, output).toBe(0)
  expect(output).not.toContain('to do')
  expect(cli(root, 'init').stdout).toContain('Nothing was changed.')
  return root
}

/** What scripts run with. Several tools need Node 22. */
export const environment = () => ({
  PATH: [
    dirname(NODES[22]),
    join(inject('home'), 'node_modules/@oven/bun-linux-x64/bin'),
    process.env.PATH,
  ].join(delimiter),
  DO_NOT_TRACK: '1',
  npm_config_update_notifier: 'false',
})

/** Runs a script, which must succeed, and gives what it prints. */
export function runScript(root, name = 'go', env = {}) {
  const { status, output } = exec(root, 'npm', ['run', name], { ...environment(), ...env })
  expect(status, output).toBe(0)
  return output
}
