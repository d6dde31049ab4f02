import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { page } from '../installed/manual/pages.ts'
import { withAssertions } from '../installed/manual/assertions.ts'
import { cli, node } from '../support/installed.ts'
import { generateClient, HOME, projectWith } from './support/projects.ts'

test("each library's sample in the manual compiles, and does what it says", () => {
  const { blocks } = page('docs/orm.md')
  const samples = blocks
    .filter(({ language }) => language === 'ts')
    .map(({ code }, at) => [`sample-${at}.ts`, withAssertions(code)])
  const root = projectWith('typescript7', {
    ...Object.fromEntries([
      ...samples,
      ...blocks.filter(({ title }) => title).map(({ title, code }) => [title, code]),
    ]),
    'build.js': `import { build } from 'esbuild'
import fieldtags from 'fieldtags/esbuild'
await build({ entryPoints: ['sample-*.ts'], outdir: 'out', bundle: true, packages: 'external', platform: 'node', format: 'esm', plugins: [fieldtags()] })
for (let at = 0; at < ${samples.length}; at++) await import(\`./out/sample-\${at}.js\`)`,
  })
  symlinkSync(inject('package'), join(root, 'node_modules/fieldtags'))
  generateClient(root)

  expect(node(root, 'build.js').output).toBe('done\n'.repeat(samples.length))
  expect(node(root, join(HOME, 'node_modules/typescript7/bin/tsc'), '-p', '.').output).toBe('')
  expect(cli(root, 'check').output).toMatch(/^0 errors in /m)
})
