// Expands every file with macros in a project: first in a cold process, then warm but with nothing cached.
import { createHash } from 'node:crypto'
import { macroFilesIn } from '../fixtures/projects.ts'
import { median } from '../results.ts'

const [root, side] = process.argv.slice(2) as [string, 'swc' | 'babel' | 'macro']
const files = macroFilesIn(root)

async function expandAll(round: number): Promise<string[]> {
  // Other settings mean another project in memory, so each round parses every file again.
  const settings = { opaque: [`Round${round}`], cache: false }
  if (side === 'macro') {
    const { default: babel } = await import('@babel/core')
    const plugins = [['babel-plugin-macros', { fieldtags: settings }]]
    const options = {
      plugins,
      parserOpts: { plugins: ['typescript' as const] },
      sourceMaps: true,
      configFile: false,
      babelrc: false,
    }
    return files.map(
      ({ path, text }) => babel.transformSync(text, { ...options, filename: path })!.code!,
    )
  }
  const { transform } = await import('fieldtags')
  // All at once, as a bundler asks.
  return Promise.all(
    files.map(
      async ({ path, text }) => (await transform(text, path, { ...settings, engine: side }))!.code,
    ),
  )
}

const times: number[] = []
let outputs: string[] = []
// The macro's passes are several times as long, and it has warmed up by the fourth.
for (let round = 0; round < (side === 'macro' ? 4 : 6); round++) {
  const start = performance.now()
  outputs = await expandAll(round)
  times.push(performance.now() - start)
}

// Babel prints the file anew, so the outputs are compared without their layout.
const { transformSync } = await import('esbuild')
const digest = createHash('sha1')
for (const code of outputs)
  digest.update(
    transformSync(code, { loader: 'ts', minifyWhitespace: true, legalComments: 'none' }).code,
  )
console.log(
  JSON.stringify({ cold: times[0], warm: median(times.slice(3)), digest: digest.digest('hex') }),
)
