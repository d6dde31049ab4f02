import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { writeFiles } from '../support/scratch.ts'
import { removeApp } from './support/apps.ts'
import * as core from './support/core.ts'
import { search } from './support/findings.ts'
import { createSampleApp } from './support/sample-app.ts'

test("a client that has lost its schema's text, as a bundled one has, takes the rules of its package's schema", () => {
  const root = createSampleApp('models')
  onTestFinished(() => removeApp(root))
  const holder = 'models/generated/internal/class.ts'
  const text = readFileSync(join(root, holder), 'utf8')
  expect(text).toContain('"inlineSchema"')
  writeFiles(root, {
    [holder]: text.replace('"inlineSchema"', '"gone"'),
    'route.ts': `import { prisma } from './models/prisma'
export const GET = async () => Response.json(await prisma.user.findMany())
export const POST = async () => Response.json(await prisma.user.findMany({ select: { id: true } }))
`,
  })
  expect(search(core, root, ['route.ts'])).toMatchObject([
    { line: 2, message: expect.stringContaining('"passwordHash" of User') },
  ])
})
