import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { inject } from 'vitest'
import { REPO, scratch } from '../../support/scratch.ts'

const LEFT_BY_A_RUN = ['node_modules', 'dist', 'fieldtags.d.ts', 'package-lock.json']

export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
}

export function dependenciesOf(folder) {
  const { dependencies, devDependencies } = manifestOf(folder)
  return { ...dependencies, ...devDependencies }
}

/** A copy of an example that has just the packages it asks for, in the versions of our lock file. */
export function installExample(name) {
  const root = scratch()
  const filter = (path) => !LEFT_BY_A_RUN.includes(basename(path))
  cpSync(join(REPO, 'examples', name), root, { recursive: true, filter })
  const link = (target, path) => {
    mkdirSync(dirname(join(root, 'node_modules', path)), { recursive: true })
    symlinkSync(target, join(root, 'node_modules', path))
  }
  for (const dependency of Object.keys(dependenciesOf(root))) {
    const folder = join(inject('home'), 'node_modules', dependency)
    link(folder, dependency)
    const { bin = {} } = manifestOf(folder)
    for (const [command, script] of Object.entries(
      typeof bin === 'string' ? { [dependency]: bin } : bin,
    ))
      link(join(folder, script), `.bin/${command}`)
  }
  return root
}
