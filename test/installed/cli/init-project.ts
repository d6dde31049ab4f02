import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { planInit } from '@fieldtags/cli/init/index'
import { globSync } from 'tinyglobby'
import { expect } from 'vitest'
import { userProject } from '../../support/installed.ts'

export const manifest = (rest = {}) => JSON.stringify({ type: 'module', ...rest }, null, 2)

export const filesOf = (root) =>
  Object.fromEntries(
    globSync('**', { cwd: root, dot: true }).map((name) => [
      name,
      readFileSync(join(root, name), 'utf8'),
    ]),
  )

/** Runs in a folder of a new project. It runs twice, since the second run must change nothing, whatever the first one met. */
export async function init(files, folder = '.') {
  const root = userProject(files)
  const first = await planInit(join(root, folder))
  first.save()
  expect([...(await planInit(join(root, folder))).changes.keys()]).toEqual([])
  const after = filesOf(root)
  return {
    after,
    changed: [...first.changes.keys()].sort(),
    steps: [...first.steps].join('\n'),
    notes: [...first.notes].join('\n'),
    manifest: JSON.parse(after['package.json']),
  }
}

/** In a sample, «…» is what init inserts. */
export const without = (sample) => sample.replace(/«[^»]*»/g, '')
export const edited = (sample) => sample.replace(/[«»]/g, '')
