import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { expect, test } from 'vitest'
import { cli } from '../../support/installed.ts'
import { ADMITS_ANY_KEY, modelProject, READ_ALL, withModel } from '../../support/model-projects.ts'

test.each(withModel)(
  '$name gives each role what passes its schema, and what fails the schema of no role',
  async ({ name, files, main }) => {
    const { root, model, sample, roles } = await modelProject(files, main)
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
  },
)
