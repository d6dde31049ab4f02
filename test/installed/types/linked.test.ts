import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLEAN, COMPILERS, tsc, tsconfig } from '../../support/compilers.ts'
import { cli, userProject } from '../../support/installed.ts'
import { link } from '../cache/support.ts'

/** A package of a workspace whose entry is its source, and an app that has a `rootDir`. */
const FILES = {
  'models/package.json': '{ "name": "models", "type": "module", "exports": "./index.ts" }',
  'models/index.ts': "export * from './user.js'\nexport type { Level } from './level.js'\n",
  'models/level.ts': "export type Level = 'junior' | 'senior'\n",
  'models/user.ts': `import type { Level } from './level.js'
export interface User {
  /** @pex user:r,admin:r @accessor getter */
  level: Level
  /** @pex admin:r */
  pay: number
}`,
  'app/package.json': '{ "name": "app", "type": "module" }',
  'app/tsconfig.json': tsconfig('nodenext', {
    noEmit: false,
    rootDir: 'src',
    outDir: 'dist',
  }).replace(/\}$/, ',"include":["src"]}'),
  'app/src/main.ts': `import { accessors, permissions } from 'fieldtags/macro'
import type { Level, User } from 'models'
export interface Team {
  lead: User
}
declare const user: User
const Users = permissions<User>()
export const levels: Level[] = [
  Users.extract(user, 'user').level,
  permissions<Team>().extract({ lead: user }, 'user').lead.level,
  accessors<User>().getLevel(user),
]
// @ts-expect-error a hidden field
Users.extract(user, 'user').pay`,
}

test.each(COMPILERS)(
  "a linked package's sources have exact types, and stay outside rootDir under %s",
  (compiler) => {
    const root = userProject(FILES)
    const app = join(root, 'app')
    link(join(app, 'node_modules/models'), join(root, 'models'))
    expect(cli(app, 'types').output).toBe('wrote src/fieldtags.d.ts\n')
    expect(tsc(compiler, app)).toEqual(CLEAN)
  },
)
