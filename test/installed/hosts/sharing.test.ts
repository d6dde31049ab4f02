import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { node } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { built } from './support/builds.ts'
import { esbuild, vite, webpack } from './support/hosts.ts'
import { edited } from './support/manual.ts'
import { APART, copiesFrom, copiesIn, ROUTES } from './support/sharing.ts'

test('webpack gives each file its own code for a target that needs older syntax', () => {
  expect(copiesFrom(webpack({ target: 'node12' }))).toEqual(APART)
})

test('webpack makes a shared module again when its own cache has only the files that import it', () => {
  const host = webpack({ cache: { type: 'filesystem' } })
  const uncached = `{ apply: (compiler) => compiler.hooks.compilation.tap('forget', ({ hooks }) =>
    hooks.succeedModule.tap('forget', (module) => { if (module.identifier().includes('?shared=')) module.buildInfo.cacheable = false })) }`
  const { root } = built(host, {
    ...ROUTES,
    ...edited(host.files, 'fieldtags()', `fieldtags({ cache: false }), ${uncached}`),
  })
  rmSync(join(root, 'dist'), { recursive: true })

  const { output } = node(root, ...host.build)
  expect(output.match(/^built .*/gm)).toEqual([
    expect.stringContaining('loader'),
    expect.stringContaining('loader'),
  ])
  expect(copiesIn(root, host.bundle)).toEqual([1, 1])
})

test('esbuild without bundle writes files that import no shared module', () => {
  const host = esbuild()
  const files = edited(host.files, 'bundle: true', 'bundle: false')
  const { root } = built(host, {
    ...ROUTES,
    ...edited(files, 'src/main.ts', 'src/route0/index.ts'),
  })
  writeFiles(root, {
    'use.js': "import rules from './dist/index.js'\nconsole.log(rules.fields('user').join())",
  })
  expect(node(root, 'use.js').output).toBe('id,name,next\n')
})

test('a library that keeps its modules apart gets the shared ones beside them, and imports no package', () => {
  const host = vite()
  const options =
    'build: { rollupOptions: { external: [/^[a-z@]/], output: { preserveModules: true } } }, plugins:'
  const { root, status, output } = built(host, {
    ...ROUTES,
    ...edited(host.files, 'plugins:', options),
  })
  expect(status, output).toBe(0)
  expect(
    readdirSync(join(root, 'dist/_virtual')).filter((name) => name.endsWith('.js')),
  ).toHaveLength(2)
  expect(node(root, host.bundle).output).toBe('{"id":1,"name":"a","next":{"id":3,"name":"b"}}\n')
})
