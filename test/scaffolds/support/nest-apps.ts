import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject } from 'vitest'
import { background } from '../../installed/hosts/support/background.ts'
import { page } from '../../installed/manual/pages.ts'
import { REPO, writeFiles } from '../../support/scratch.ts'
import { clientsOf } from './nest-clients.ts'
import { edit, init, passes } from './projects.ts'

const APP = join(import.meta.dirname, '../nest-app')

export let root
const servers = []
/** The app with fieldtags, the same without it, and one that lacks FieldtagsModule. */
export let ours, plain, withoutModule

async function start(script) {
  const server = background(root, [script])
  servers.push(server)
  const [, ports] = await server.printed(/Ports (.*)\n/)
  return { ...clientsOf(JSON.parse(ports)), server }
}

/** Builds the app in `nest-app` as a user would after `init`, and starts the three. */
export async function startApps() {
  root = mkdtempSync(join(inject('home'), 'nest-app-'))
  cpSync(join(APP, 'src'), join(root, 'src'), { recursive: true })
  for (const name of ['tsconfig.json', 'tsconfig.build.json'])
    cpSync(join(REPO, 'examples/nestjs', name), join(root, name))
  writeFiles(root, {
    'nest-cli.json': '{ "sourceRoot": "src" }',
    'package.json': JSON.stringify({
      private: true,
      type: 'module',
      scripts: { build: 'nest build' },
    }),
  })
  const [sample] = page('docs/nest.md').blocks
  writeFiles(root, { [sample.title]: sample.code })
  edit(root, 'src/app.module.ts', 'Messages]', 'Messages, EmployeesController]')
  edit(
    root,
    'src/app.module.ts',
    '\n\n',
    "\nimport { EmployeesController } from './employees.controller.js'\n\n",
  )
  init(root)
  passes(root, 'build')
  cpSync(join(root, 'dist'), join(root, 'plain'), { recursive: true })
  cpSync(join(APP, 'plain'), join(root, 'plain/fieldtags'), { recursive: true })
  ;[ours, plain, withoutModule] = await Promise.all(
    ['dist/main.js', 'plain/main.js', 'dist/without-module.js'].map(start),
  )
}

export async function stopApps() {
  await Promise.all(servers.map((server) => server.stop()))
  rmSync(root, { recursive: true, force: true })
}

/** As JSON text, without the marked fields. GraphQL has `null` in their place. */
function withoutMarked(answer, transport) {
  const text = JSON.stringify(answer)
  if (transport === 'graphql') return text.replaceAll('"MARKER"', 'null')
  return text.replace(/,\\?"salary\\?":\\?"MARKER\\?"/g, '')
}

/** The admin asks first, so that a cache has the marker when the user comes. */
export async function expectFiltered(transport, setUp, ...request) {
  const expected = await plain[transport](setUp, 'admin', ...request)
  expect(JSON.stringify(expected)).toContain('MARKER')
  expect(await ours[transport](setUp, 'admin', ...request)).toEqual(expected)
  const answer = await ours[transport](setUp, 'user', ...request)
  expect(JSON.stringify(answer)).not.toContain('MARKER')
  expect(answer).toEqual(JSON.parse(withoutMarked(expected, transport)))
}

export async function expectAsWithoutUs(transport, setUp, ...request) {
  const answer = await ours[transport](setUp, 'user', ...request)
  expect(answer).toEqual(await plain[transport](setUp, 'user', ...request))
  return answer
}

export async function expectRefused(transport, setUp, ...request) {
  expect(JSON.stringify(await plain[transport](setUp, 'user', ...request))).toContain('MARKER')
  const answer = await ours[transport](setUp, 'user', ...request)
  expect(JSON.stringify(answer)).not.toContain('MARKER')
  return answer
}
