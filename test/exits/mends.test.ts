import { join } from 'node:path'
import { planDeclarationFile } from '@fieldtags/core/node/declaration-file'
import { beforeAll, expect, test } from 'vitest'
import { writeFiles } from '../support/scratch.ts'
import { removeApp, typeErrors } from './support/apps.ts'
import * as core from './support/core.ts'
import { search } from './support/findings.ts'
import { MENDS } from './support/mends.ts'
import { createSampleApp } from './support/sample-app.ts'

const CASES = Object.entries(MENDS).map(([what, mend], at) => ({
  what,
  file: `mend${at}.ts`,
  ...mend,
}))
const FILES = CASES.map(({ file }) => file)

let root, before, after, errors, project
const pasted = {}
const of = (file, findings) => findings.filter((one) => one.file === file)

beforeAll(() => {
  root = createSampleApp('models')
  writeFiles(root, Object.fromEntries(CASES.map(({ file, text }) => [file, text])))
  before = search(core, root, FILES)
  for (const { file, text, form, paste } of CASES) {
    const parts = form.exec(of(file, before)[0]?.mend ?? '')
    if (parts) pasted[file] = paste(text, ...parts.slice(1))
  }
  writeFiles(root, pasted)
  after = search(core, root, FILES)
  project = core.createProject({ cache: false }, root)
  // A build writes this file, and without it every field of a result is optional.
  writeFiles(root, { 'fieldtags.d.ts': planDeclarationFile(project, root).text })
  errors = typeErrors(root, FILES)
  return () => {
    project.close()
    removeApp(root)
  }
})

test.each(CASES)(
  'the mend for $what type-checks, builds and silences the finding',
  ({ file, form }) => {
    expect(of(file, before).map(({ mend }) => mend)).toEqual([expect.stringMatching(form)])
    const [{ mend }] = of(file, before)
    expect.soft(errors.filter((error) => error.startsWith(file)).join('\n'), mend).toBe('')
    expect
      .soft(
        of(file, after)
          .map(({ message }) => message)
          .join('\n'),
        mend,
      )
      .toBe('')
    expect.soft(() => project.transformSync(pasted[file], join(root, file)), mend).not.toThrow()
  },
)
