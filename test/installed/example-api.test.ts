import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { beforeAll, expect, inject, test } from 'vitest'
import { CLEAN, tsc } from '../support/compilers.ts'
import { exec, node, userProject } from '../support/installed.ts'
import { REPO } from '../support/scratch.ts'

let example, tour

beforeAll(() => {
  const root = userProject({ 'node_modules/.keep': '' })
  const source = join(REPO, 'examples/api')
  example = join(root, 'examples/api')
  const filter = (path) => !/^(?:node_modules|dist|fieldtags\.d\.ts)$/.test(basename(path))
  cpSync(source, example, { recursive: true, filter })
  // Without these, the example installs its own.
  if (existsSync(join(source, 'node_modules')))
    symlinkSync(join(source, 'node_modules'), join(example, 'node_modules'))
  symlinkSync(join(inject('home'), 'node_modules/fieldtags/dist'), join(root, 'dist'))
  symlinkSync(join(REPO, 'node_modules/typescript'), join(root, 'node_modules/typescript'))

  const { status, output } = node(example, 'demo.mjs')
  expect(status, output).toBe(0)
  tour = output
})

test('each reader gets the emails that are theirs to see, and nobody a hash', () => {
  const lines = tour.split('PATCH')[0].split('\n')
  const emails = [0, 33, 66].map(
    (at) =>
      lines
        .map((line) => line.slice(at, at + 33))
        .join()
        .match(/\w+(?=@)/g) ?? [],
  )
  expect(emails).toEqual([['ada', 'alan'], ['ada'], []])
  expect(tour).not.toMatch(/passwordHash|a1f3/)
})

test('a write keeps what its sender may not change, and must fit the type', () => {
  const ada = '"id":1,"full_name":"Ada","email":"ada@example.com"'
  expect(tour.match(/\b\d{3} \{.*/g)).toEqual([
    `200 {${ada},"settings":{"theme":"dark","quota":5}}`,
    '403 {"error":"FIELD_DENIED","fields":["settings.quota"]}',
    '400 {"error":"FIELD_SHAPE","path":"settings.theme"}',
    '403 {"error":"FIELD_DENIED","fields":["full_name"]}',
    `200 {${ada},"settings":{"theme":"dark","quota":10}}`,
    '400 {"error":"FIELD_SHAPE","path":"title"}',
    '403 {"error":"FIELD_DENIED","fields":["authorId"]}',
    '201 {"id":3,"title":"Notes","authorId":1}',
  ])
})

test('the bundle holds no macro, and the source passes tsc', () => {
  expect(readFileSync(join(example, 'dist/tour.js'), 'utf8')).not.toContain('fieldtags/macro')
  expect(tsc('typescript', example)).toEqual(CLEAN)
})

test('check passes, and fails once a route forgets its call', () => {
  const check = () => exec(example, 'npm', ['run', '--silent', 'check'])
  const clean = check()
  expect(clean.output).toMatch(/^[1-9]\d* exits seen, .*\n0 errors in \d+ files\n$/)
  expect(clean.status).toBe(0)
  const routes = join(example, 'src/app.ts')
  writeFileSync(routes, readFileSync(routes, 'utf8').replace('Feed.extract(feed, who)', 'feed'))
  expect(check()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^src\/app\.ts:\d+:\d+ unfiltered-read: "passwordHash"/),
  })
})
