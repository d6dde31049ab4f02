import { join } from 'node:path'
import { expect } from 'vitest'
import { tsconfig } from './compilers.ts'
import { ENGINES, execute } from './engines.ts'
import { fixtures } from './fixtures.ts'
import { cli, userProject } from './installed.ts'

export const READ_ALL = Symbol.for('fieldtags.ReadAll')

// An index signature admits any key, so under one a further key proves nothing. The same holds
// for what an instance's own rules hide inside free-form data.
export const ADMITS_ANY_KEY = ['classes', 'own-rules']

export const withModel = fixtures('run').filter(({ files, main }) =>
  /export const model\b/.test(files[main]),
)

/** A fixture as a user's project, with its `model` and `sample`, and the roles that a caller can name. */
export async function modelProject(files, main) {
  const options = { jsx: 'preserve', allowImportingTsExtensions: true }
  const root = userProject({ 'tsconfig.json': tsconfig('bundler', options), ...files })
  const { model, sample } = execute(await ENGINES.swc(join(root, main), root), join(root, main))
  const audit = JSON.parse(cli(root, 'audit', main, '--format', 'json').stdout)
  const own = audit.types.filter(({ type }) => type === 'Model')
  const roles = own[0].roles.filter((role) => !own.some(({ derived }) => derived.includes(role)))
  expect(roles.length).toBeGreaterThan(0)
  return { root, model, sample, roles }
}
