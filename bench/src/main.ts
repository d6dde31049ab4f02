import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { format } from 'prettier'
import { chart } from './chart.ts'
import { asMarkdown, type Section } from './results.ts'
import { builds, scale } from './suites/builds.ts'
import { expand } from './suites/expand.ts'
import { runtime, size } from './suites/runtime.ts'
import { types } from './suites/types.ts'

const SUITES: Record<string, () => Section | Promise<Section>> = {
  runtime,
  size,
  expand,
  builds,
  scale,
  types,
}
const PACKAGES = [
  '@swc/core',
  '@babel/core',
  'vite',
  'webpack',
  'esbuild',
  'typescript',
  'zod',
  '@casl/ability',
  'class-transformer',
  'fast-json-stringify',
]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' } },
})
const [docs, ...chosen] = positionals as [string, ...string[]]
if (chosen.some((name) => !Object.hasOwn(SUITES, name)) || (values.write && chosen.length > 0)) {
  console.error(
    `Give any of ${Object.keys(SUITES).join(', ')}, or --write to run all and update docs/performance.md.`,
  )
  process.exit(2)
}

const versions = PACKAGES.map(
  (name) =>
    `${name} ${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
)
const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}`
const setting = `Measured on ${machine}, with Node ${process.versions.node}, ${versions.join(', ')}.\n`
console.log(setting)

const sections: Section[] = []
for (const name of chosen.length > 0 ? chosen : Object.keys(SUITES)) {
  sections.push(await SUITES[name]!())
  console.log(await format(asMarkdown(sections.at(-1)!), { parser: 'markdown' }))
}

if (values.write) {
  const page = join(docs, 'performance.md')
  const figures = [
    '<!-- figures -->\n',
    setting,
    ...sections.map(asMarkdown),
    '<!-- end of figures -->',
  ].join('\n')
  const text = readFileSync(page, 'utf8').replace(
    /<!-- figures -->[^]*<!-- end of figures -->/,
    () => figures,
  )
  writeFileSync(page, await format(text, { parser: 'markdown' }))
  writeFileSync(join(docs, 'performance.svg'), chart(sections.find(({ bars }) => bars)!.bars!))
}
