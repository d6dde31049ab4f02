import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { APP, PRINTED, THROWING_LINE } from '../installed/hosts/support/app.ts'
import { background, PATIENCE } from '../installed/hosts/support/background.ts'
import { command } from '../installed/hosts/support/hosts.ts'
import { edited, samples } from '../installed/hosts/support/manual.ts'
import {
  changeQuietly,
  model,
  OPEN,
  seenIn,
  staleProject,
  TIGHT,
} from '../installed/hosts/support/stale-project.ts'
import { exec, node, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { NODES } from './support/nodes.ts'

const FILES = {
  ...samples('Vitest'),
  'src/seen.test.ts': `import { test } from 'vitest'
    import seen from './seen'
    test('prints', () => void process.stdout.write(seen + '\\n'))`,
}

test.each(Object.entries(NODES))('Vitest runs macros on Node %s, with right lines', (_, binary) => {
  const root = userProject({
    ...APP,
    ...FILES,
    'src/seen.test.ts': `import { test } from 'vitest'
      process.argv.push('fail')
      test('runs', () => import('./main'))`,
  })
  const { output } = exec(root, binary, [command('vitest'), 'run'])
  expect(output).toContain(JSON.stringify(PRINTED))
  expect(output).toContain(`src/main.ts:${THROWING_LINE}:`)
})

test('watch mode runs a test again when a tag that it reaches has changed', async () => {
  const root = staleProject(FILES)
  const running = background(root, [command('vitest'), '--watch'])
  onTestFinished(() => running.stop())
  await running.printed(new RegExp(`"typeOnly":"${OPEN}"[^]*Waiting for file changes`))
  writeFiles(root, { 'src/models/type-only.ts': model('boss') })
  await expect.poll(() => running.output, PATIENCE).toContain(`"typeOnly":"${TIGHT}"`)
  writeFiles(root, { 'src/models/imported.ts': `${model('boss')}export const nothing = () => ''` })
  await expect.poll(() => running.output, PATIENCE).toContain(`"imported":"${TIGHT}"`)
  const tight = changeQuietly(root)
  await expect.poll(() => seenIn(running.output), PATIENCE).toMatchObject(tight)
})

test('the module cache on disk keeps no old rule', () => {
  const cache = "test: { experimental: { fsModuleCache: true, fsModuleCachePath: '.cache' } },"
  const root = staleProject(edited(FILES, 'plugins:', `${cache} plugins:`))
  expect(node(root, command('vitest'), 'run').output).toContain(`"typeOnly":"${OPEN}"`)
  expect(readdirSync(join(root, '.cache')).length).toBeGreaterThan(1)
  writeFiles(root, { 'src/models/type-only.ts': model('boss') })
  expect(node(root, command('vitest'), 'run').output).toContain(`"typeOnly":"${TIGHT}"`)
})
