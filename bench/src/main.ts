import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { format } from 'prettier'
import { chart } from './chart.ts'
import { asMarkdown, type Section } from './results.ts'
import { builds } from './suites/builds.ts'
import { exits } from './suites/exits.ts'
import { expand } from './suites/expand.ts'
import { flow } from './suites/flow.ts'
import { inferred } from './suites/inferred.ts'
import { runtime } from './suites/runtime.ts'
import { scale } from './suites/scale.ts'
import { size } from './suites/size.ts'
import { types } from './suites/types.ts'

const SUITES: Record<string, () => Section | Promise<Section>> = {
  runtime,
  size,
  expand,
  builds,
  inferred,
  flow,
  exits,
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
  'typia',
]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' } },
})
const [docs, ...chosen] = positionals as [string, ...string[]]
if (chosen.some((name) => !Object.hasOwn(SUITES, name))) {
  console.error(
    `Give any of ${Object.keys(SUITES).join(', ')}, and --write to update docs/performance.md.`,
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

/** Replaces what stands between `<!-- name -->` and `<!-- end -->` on the page. */
async function record(name: string, text: string): Promise<void> {
  const page = join(docs, 'performance.md')
  const marked = new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- end -->)`)
  writeFileSync(
    page,
    await format(
      readFileSync(page, 'utf8').replace(marked, () => `\n\n${text}\n`),
      { parser: 'markdown' },
    ),
  )
}

if (values.write) await record('setting', setting)
for (const name of chosen.length > 0 ? chosen : Object.keys(SUITES)) {
  const section = await SUITES[name]!()
  console.log(await format(asMarkdown(section, true), { parser: 'markdown' }))
  if (values.write) await record(name, asMarkdown(section, false))
  if (values.write && section.bars)
    writeFileSync(join(docs, 'performance.svg'), chart(section.bars))
}
