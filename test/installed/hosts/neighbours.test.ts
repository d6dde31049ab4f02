import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { node, userProject } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'
import { APP, PRINTED } from './support/app.ts'
import { background, PATIENCE } from './support/background.ts'
import { built } from './support/builds.ts'
import { devServer, listenForUpdates } from './support/dev-server.ts'
import { command, esbuild, vite, webpack } from './support/hosts.ts'
import { edited } from './support/manual.ts'
import { model } from './support/stale-project.ts'

// How the plugins get on with their hosts' other features and plugins.

test('Vite expands macros in a web worker', () => {
  const root = userProject({
    ...APP,
    ...vite().files,
    'index.html': '<script type="module" src="/src/page.ts"></script>',
    'src/page.ts': "new Worker(new URL('./main.ts', import.meta.url), { type: 'module' })",
  })
  node(root, command('vite'), 'build')
  const worker = readdirSync(join(root, 'dist/assets')).find((name) => name.startsWith('main'))
  expect(JSON.parse(node(root, `dist/assets/${worker}`).stdout)).toEqual(PRINTED)
})

test('Vite gives the text of a ?raw import as it is written', () => {
  const { root } = built(vite(), {
    'src/source.ts': APP['src/main.ts'],
    'src/main.ts': "import text from './source.ts?raw'\nprocess.stdout.write(text)",
  })
  expect(node(root, 'dist/main.js').stdout).toBe(APP['src/main.ts'])
})

test("Vite's dev server tells the page of an edited tag, and of an error with its place", async () => {
  const root = userProject({
    ...vite().files,
    'src/model.ts': model(),
    'src/view.ts': `import { permissions } from 'fieldtags/macro'
      import type { Model } from './model'
      export const Models = permissions<Model>()
      import.meta.hot.accept()`,
  })
  const server = await devServer(root)
  onTestFinished(() => server.running.stop())
  const page = await listenForUpdates(root, server)
  onTestFinished(() => page.stop())
  expect(await server.get('/src/view.ts')).toContain('sourceMappingURL')

  writeFiles(root, { 'src/model.ts': model('boss:x,user') })
  await page.printed(/"type":"update".*"path":"\/src\/view.ts"/)
  await server.get('/src/view.ts')
  const [message] = await page.printed(/^\{"type":"error".*$/m)
  expect(JSON.parse(message).err).toMatchObject({
    plugin: 'fieldtags',
    loc: { file: join(root, 'src/model.ts'), line: 4 },
  })

  page.output = ''
  writeFiles(root, { 'src/model.ts': model('boss') })
  await page.printed(/"type":"(update|full-reload)"/)
  expect(await server.get('/src/view.ts')).toContain('boss')
})

test('webpack leaves a binary asset whole, though its name ends in .ts', () => {
  const host = webpack()
  const video = Buffer.from([0x47, 0xff, 0xfe, 0x00, 0x80, 0xc3])
  const rule = "{ test: /clip/, type: 'asset/resource', generator: { filename: 'clip.ts' } }"
  const { root } = built(host, {
    ...edited(host.files, 'rules: [{ test: /\\.ts$/', `rules: [${rule}, { test: /main\\.ts$/`),
    'src/clip.ts': video,
    'src/main.ts': "import clip from './clip.ts'\nconsole.log(clip)",
  })
  expect(readFileSync(join(root, 'dist/clip.ts'))).toEqual(video)
})

test('the plain loader works in webpack, with options', () => {
  const host = webpack()
  const rule = "{ enforce: 'pre', loader: 'fieldtags/loader', options: { engine: 'babel' } }"
  const files = edited(edited(host.files, /plugins: .*/, ''), 'rules: [', `rules: [${rule}, `)
  expect(JSON.parse(node(built(host, files).root, host.bundle).stdout)).toEqual(PRINTED)
})

const OTHER_LOADER = `{ name: 'other', setup: (build) => build.onLoad({ filter: /\\.ts$/ }, async ({ path }) => {
  console.log('other loads', path)
  return { contents: (await import('node:fs')).readFileSync(path), loader: 'ts' }
}) }`

test('esbuild leaves files without macros to the next plugin', () => {
  const host = esbuild()
  const { stdout } = built(host, {
    ...edited(host.files, 'fieldtags()', () => `fieldtags(), ${OTHER_LOADER}`),
    'src/main.ts': `${APP['src/main.ts']}import './plain.ts'`,
    'src/plain.ts': '',
  })
  expect(stdout).toMatch(/^other loads \S+plain\.ts\n$/)
})

test('esbuild fails when an earlier plugin takes a file with macros', () => {
  const host = esbuild()
  const files = edited(host.files, 'fieldtags()', () => `${OTHER_LOADER}, fieldtags()`)
  const { status, stderr } = built(host, files)
  expect(status).toBe(1)
  expect(stderr).toMatch(/List fieldtags before any other plugin[^]*src\/main\.ts:1:/)
})

test("Vite's dev server still follows a tag after a restart with the same plugin object", async () => {
  const root = userProject({
    'src/model.ts': model(),
    'src/view.ts': `import { permissions } from 'fieldtags/macro'
      import type { Model } from './model'
      export default permissions<Model>().fields('user').join()`,
    'serve.js': `import { writeFileSync } from 'node:fs'
      import { setTimeout } from 'node:timers/promises'
      import fieldtags from 'fieldtags/vite'
      import { createServer } from 'vite'
      const server = await createServer({ plugins: [fieldtags()], server: { host: '127.0.0.1', port: 0 } })
      const seen = async () => (await server.ssrLoadModule('/src/view.ts')).default
      await server.listen()
      await server.restart()
      console.log(await seen())
      while ((await seen().catch(() => {})) !== 'id') {
        writeFileSync('src/model.ts', ${JSON.stringify(model('boss'))})
        await setTimeout(500)
      }
      console.log(await seen())`,
  })
  const running = background(root, ['serve.js'])
  onTestFinished(() => running.stop())
  await expect.poll(() => running.output, PATIENCE).toMatch(/^id,netPay$[^]*^id$/m)
})
