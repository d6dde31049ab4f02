// Builds the routes of a project with the esbuild plugin, and prints the time and memory that this takes.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const [root] = process.argv.slice(2) as [string]
const routes = readdirSync(join(root, 'src')).filter((name) => name.startsWith('route'))
process.chdir(root)

const before = process.memoryUsage.rss()
const start = performance.now()
const { default: fieldtags } = await import('fieldtags/esbuild')
await build({
  absWorkingDir: root,
  entryPoints: routes.map((name) => join(root, 'src', name)),
  outdir: 'out',
  bundle: true,
  write: false,
  plugins: [fieldtags({ dts: false, cache: false })],
})
const time = performance.now() - start
const memory = process.resourceUsage().maxRSS / 1024 - before / 2 ** 20
console.log(JSON.stringify({ time, memory }))
