import { describe, expect, onTestFinished, test } from 'vitest'
import { PATIENCE } from '../installed/hosts/support/background.ts'
import { built } from '../installed/hosts/support/builds.ts'
import { devServer, listenForUpdates } from '../installed/hosts/support/dev-server.ts'
import { vite } from '../installed/hosts/support/hosts.ts'
import { edited } from '../installed/hosts/support/manual.ts'
import { model, OPEN, TIGHT } from '../installed/hosts/support/stale-project.ts'
import { exec, userProject } from '../support/installed.ts'
import { writeFiles } from '../support/scratch.ts'
import { NODES } from './support/nodes.ts'

const FIRST_BLOCK = `import {
  accessors,
  permissions,
} from 'fieldtags/macro'
${model().replace('Model', 'Own').replace('user:r', 'user:r,owner:r')}
class Box {
  /** @accessor getter,setter */
  #size = 1 // A comment that nothing may be joined to.
  static {
    accessors()
  }
}
const Owns = permissions<Own>({
  // Exported whole, so that every method is emitted.
  derive: { owner: () => false },
})
export { Owns }
const own = Object.keys(Owns.extract({ id: new Box().getSize(), netPay: 2 }, 'user')).join()`

const SECOND_BLOCK = `import type { Model } from './model'
const imported = permissions<Model>().fields('user').join()
if (globalThis.process?.argv.includes('fail')) throw new Error('below the macros')`

const FRAMEWORKS = [
  {
    name: 'Vue',
    file: 'src/App.vue',
    component: `<script lang="ts">\n${FIRST_BLOCK}\n</script>
<script setup lang="ts">\n${SECOND_BLOCK}\n</script>
<template><p>own={{ own }}; imported={{ imported }};</p></template>\n`,
    page: `import { createSSRApp } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import App from './App.vue'
      export default await renderToString(createSSRApp(App))`,
  },
  {
    name: 'Svelte',
    file: 'src/App.svelte',
    component: `<script module lang="ts">\n${FIRST_BLOCK}\n</script>
<script lang="ts">\n${SECOND_BLOCK}\n</script>
<p>own={own}; imported={imported};</p>\n`,
    page: `import { render } from 'svelte/server'
      import App from './App.svelte'
      export default render(App).body`,
  },
]

describe.each(FRAMEWORKS)('$name', ({ name, file, component, page }) => {
  const host = vite(name)
  const files = {
    ...host.files,
    [file]: component,
    'src/model.ts': model(),
    'src/page.ts': page,
    'src/main.ts': "import page from './page'\nconsole.log(page)",
  }
  const lineOf = (text) => component.split('\n').findIndex((line) => line.includes(text)) + 1

  test.each(Object.entries(NODES))(
    'expands both script blocks in a build on Node %s',
    (_, node) => {
      const { root, output } = built({ ...host, node }, files)
      const run = (...args) => exec(root, node, ['--enable-source-maps', host.bundle, ...args])
      expect(run().output, output).toContain(`own=${OPEN}; imported=${OPEN};`)
      expect(run('fail').stderr).toContain(`${file}:${lineOf('below the macros')}:`)
    },
  )

  test('names the line of a bad tag in the component', () => {
    const { status, output } = built(host, {
      ...files,
      ...edited({ [file]: component }, ':r', ':x'),
    })
    expect(status).toBe(1)
    expect(output).toMatch(new RegExp(`${file}:${lineOf('@pex')}:\\d+ malformed-tag`))
  })

  test('the dev server sends an update for a tag, imported or in the component', async () => {
    const root = userProject(files)
    const server = await devServer(root)
    onTestFinished(() => server.running.stop())
    const browser = await listenForUpdates(root, server)
    onTestFinished(() => browser.stop())
    const render = () => server.render('/src/page.ts')
    expect(await render()).toContain(`own=${OPEN}; imported=${OPEN};`)

    const changes = [
      [{ 'src/model.ts': model('boss') }, `own=${OPEN}; imported=${TIGHT};`],
      [{ [file]: component.replace(/user(?=:r \*\/\s+netPay)/, 'boss') }, `own=${TIGHT};`],
    ]
    for (const [change, expected] of changes) {
      const before = await server.get(`/${file}`)
      browser.output = ''
      writeFiles(root, change)
      await browser.printed(new RegExp(`"type":"update".*/${file}`))
      const after = await server.get(`/${file}`)
      expect(after.split('boss').length).toBeGreaterThan(before.split('boss').length)
      await expect.poll(render, PATIENCE).toContain(expected)
    }
  })
})
