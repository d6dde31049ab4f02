import { join } from 'node:path'
import { link } from '../../installed/cache/support.ts'
import { userProject } from '../../support/installed.ts'
import { REPO } from '../../support/scratch.ts'

/** `typescript` is the checkout's version 6. The other names are those of test/compilers/package.json. */
export const packageAt = (name) =>
  join(REPO, name === 'typescript' ? '' : 'test/compilers', 'node_modules', name)

/** A user's project whose `typescript` is that package. */
export function projectOn(name, files) {
  const root = userProject(files)
  link(join(root, 'node_modules/typescript'), packageAt(name))
  return root
}
