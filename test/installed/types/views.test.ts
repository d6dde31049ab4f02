import { join } from 'node:path'
import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { beforeAll, describe, expect, test } from 'vitest'
import { CLEAN, COMPILERS, literal, tsc, tsconfig } from '../../support/compilers.ts'
import { ENGINES, execute } from '../../support/engines.ts'
import { fixtures } from '../../support/fixtures.ts'
import { cli, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'

const READ_ALL = Symbol.for('fieldtags.ReadAll')

/** The way to each key that the full value has and the seen one lacks, as in `["a"]![0]!["b"]`. */
function hiddenPaths(seen, full) {
  if (typeof seen !== 'object' || seen === null) return []
  return Object.keys(full).flatMap((key) => {
    const step = `[${Array.isArray(seen) ? key : JSON.stringify(key)}]`
    if (key in Object.prototype) return []
    return key in seen ? hiddenPaths(seen[key], full[key]).map((rest) => `${step}!${rest}`) : [step]
  })
}

// An index signature admits any key, so under one a further key proves nothing. The same holds
// for what an instance's own rules hide inside free-form data.
const ADMITS_ANY_KEY = ['classes', 'own-rules']

const withModel = fixtures('run').filter(({ files, main }) =>
  /export const model\b/.test(files[main]),
)

describe.each(withModel)('$name', ({ name, files, main }) => {
  let root, model, sample, roles
  beforeAll(async () => {
    const base = {
      'tsconfig.json': tsconfig('bundler', { jsx: 'preserve', allowImportingTsExtensions: true }),
    }
    root = userProject({ ...base, ...files })
    ;({ model, sample } = execute(await ENGINES.swc(join(root, main), root), join(root, main)))
    const audit = JSON.parse(cli(root, 'audit', main, '--format', 'json').stdout)
    const own = audit.types.filter(({ type }) => type === 'Model')
    roles = own[0].roles.filter((role) => !own.some(({ derived }) => derived.includes(role)))
    expect(roles.length).toBeGreaterThan(0)
  })

  test.each(COMPILERS)('declares exactly the keys that each role gets, for %s', (compiler) => {
    const checks = [...roles, null].flatMap((role) => {
      const seen = model.extract(sample, role)
      const view = `View<Model, ${JSON.stringify(role)}>`
      const hidden = ADMITS_ANY_KEY.includes(name)
        ? []
        : hiddenPaths(seen, model.extract(sample, READ_ALL))
      return [
        `check<${view}>(${literal(seen)})`,
        ...hidden.map((path) => `// @ts-expect-error\nvoid (leaf as ${view})${path}`),
      ]
    })
    const head = `import type { View } from 'fieldtags/macro'\nimport type { Model } from './main.js'\ndeclare const leaf: never\ndeclare function check<T>(value: T): void\n`
    writeFiles(root, { 'views.ts': head + checks.join('\n') })
    expect(cli(root, 'types').status).toBe(0)
    // The fixtures misuse types on purpose, so only what is generated from them is judged.
    const { output } = tsc(
      compiler,
      root,
      ...(name === 'imports' ? ['-p', 'tsconfig.app.json', '--noEmit', '--strict'] : []),
    )
    expect({ ...CLEAN, output: output.match(/^(?!main\.| ).+/gm)?.join('\n') ?? '' }).toEqual(CLEAN)
  })

  test('gives each role what passes its schema, and what fails the schema of no role', () => {
    const validator = (...flags) => {
      const schema = JSON.parse(cli(root, 'schema', main, '--type', 'Model', ...flags).stdout)
      return addFormats(new Ajv({ strictTuples: false, ownProperties: true })).compile(schema)
    }
    const sent = (role) => JSON.parse(model.stringify(sample, role))
    for (const role of roles) {
      const validate = validator('--role', role)
      expect(validate(sent(role)), JSON.stringify(validate.errors)).toBe(true)
    }
    if (!ADMITS_ANY_KEY.includes(name)) expect(validator()(sent(READ_ALL))).toBe(false)
  })
})
