import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { node, userProject } from '../support/installed.ts'
import { REPO } from '../support/scratch.ts'

test('the API example gives each role its fields, and refuses a raise', () => {
  const root = userProject({ 'node_modules/.keep': '' })
  const example = join(root, 'examples/api')
  cpSync(join(REPO, 'examples/api'), example, { recursive: true })
  symlinkSync(join(inject('home'), 'node_modules/fieldtags/dist'), join(root, 'dist'))
  for (const name of ['hono', '@hono'])
    symlinkSync(join(REPO, 'node_modules', name), join(root, 'node_modules', name))

  const { status, output } = node(example, 'demo.mjs')
  const column = (position) =>
    output
      .split('PATCH')[0]
      .split('\n')
      .map((line) => line.slice(position * 33, position * 33 + 33))
  const keys = (position) => [
    ...new Set(
      column(position)
        .join()
        .match(/\w+(?=":)/g),
    ),
  ]
  expect(status, output).toBe(0)
  expect([0, 1, 2].map(keys)).toEqual([
    ['id', 'full_name', 'email', 'income'],
    ['id', 'full_name', 'email'],
    ['id', 'full_name'],
  ])
  expect(output).toContain('403 {"error":"FIELD_DENIED","fields":["income"]}')
  expect(output).toContain(
    '200 {"id":1,"full_name":"Ada L.","email":"ada@example.com","income":5500}',
  )
  expect(readFileSync(join(example, 'dist/tour.js'), 'utf8')).not.toContain('fieldtags/macro')
})
