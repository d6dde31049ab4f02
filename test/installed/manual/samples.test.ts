import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLEAN, tsc, tsconfig } from '../../support/compilers.ts'
import { binary, cli, exec, node, userProject } from '../../support/installed.ts'
import { REPO, writeFiles } from '../../support/scratch.ts'
import { withAssertions } from './assertions.ts'
import { page, PAGES } from './pages.ts'

const BUILD = `import { build } from 'esbuild'
import fieldtags from 'fieldtags/esbuild'
await build({ entryPoints: ['checked.ts'], outfile: 'checked.js', bundle: true, packages: 'external', platform: 'node', format: 'esm', target: 'node20', plugins: [fieldtags({ dts: false })] })`

const untitled = (blocks) =>
  blocks
    .filter(({ language, title }) => language === 'ts' && !title)
    .map(({ code }) => code)
    .join('\n')
const titled = (blocks) =>
  Object.fromEntries(blocks.filter(({ title }) => title).map(({ title, code }) => [title, code]))

// The host tests build the samples of toolchains.md and compilers.md, test/orms those of orm.md,
// test/scaffolds that of nest.md, and reference.test.ts checks that of diagnostics.md.
const pages = PAGES.filter(
  ({ name, blocks }) =>
    blocks.length > 0 && !/toolchains|compilers|diagnostics|orm|nest/.test(name),
)

test.each(pages)('the samples of $name compile, and do what they say', ({ blocks }) => {
  expect(
    blocks.filter(({ language, title }) => !title && !['ts', 'sh', 'text'].includes(language)),
  ).toEqual([])
  const main = untitled(blocks)
  const root = userProject({
    ...titled(blocks),
    'main.ts': `${main}\nexport {}`,
    'tsconfig.json': tsconfig('nodenext', { types: ['node'], skipLibCheck: true }),
  })
  // Inferred types need the project's own compiler.
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  symlinkSync(join(REPO, 'node_modules/typescript'), join(root, 'node_modules/typescript'))

  const { scripts } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))
  blocks.forEach(({ language, code }, position) => {
    if (language === 'text') expect(blocks[position - 1].language).toBe('sh')
    for (const line of language === 'sh' ? code.trim().split('\n') : []) {
      if (line.startsWith('npx fieldtags')) {
        const { status, stdout, output } = exec(root, 'sh', [
          '-c',
          line.replace('npx fieldtags', binary()),
        ])
        expect(status, output).toBe(0)
        if (blocks[position + 1]?.language === 'text')
          expect(stdout).toContain(blocks[position + 1].code)
      }
      // The tests of the package install it in both ways.
      else if (!line.startsWith('npm install'))
        expect(scripts).toHaveProperty(/^npm ci && npm (?:run )?(\w+)/.exec(line)[1])
    }
  })

  expect(cli(root, 'types').status).toBe(0)
  expect(tsc('typescript', root)).toEqual(CLEAN)
  writeFiles(root, { 'checked.ts': withAssertions(main), 'build.js': BUILD })
  expect(node(root, 'build.js').output + node(root, 'checked.js').output).toBe('done\n')
})

test("the README's example builds with Vite after init", () => {
  const { blocks } = page('README.md')
  const root = userProject({
    'package.json': '{ "name": "app", "type": "module", "scripts": { "build": "vite build" } }',
    'main.ts': withAssertions(untitled(blocks)),
  })
  expect(cli(root, 'init').status).toBe(0)
  const { status, output } = node(
    root,
    join(REPO, 'node_modules/vite/bin/vite.js'),
    'build',
    '--ssr',
    'main.ts',
  )
  expect(status, output).toBe(0)
  expect(node(root, 'dist/main.js').output).toBe('done\n')
})
