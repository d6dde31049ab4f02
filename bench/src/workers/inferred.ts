// Expands every call of a project once, and prints the time and memory that this adds.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'fieldtags'

const [root, mode] = process.argv.slice(2) as [string, 'cached' | 'uncached']
const paths = readdirSync(join(root, 'src')).map((name) => join(root, 'src', name))
process.chdir(root)

const before = process.memoryUsage.rss()
const start = performance.now()
for (const path of paths)
  await transform(readFileSync(path, 'utf8'), path, { cache: mode === 'cached' })
const time = performance.now() - start

// TypeScript 7 answers from a process of its own.
const children = execFileSync('ps', ['-eo', 'ppid=,rss='], { encoding: 'utf8' })
  .trim()
  .split('\n')
  .map((line) => line.trim().split(/\s+/).map(Number))
  .reduce((sum, [parent, kilobytes]) => sum + (parent === process.pid ? kilobytes! : 0), 0)
const memory = (process.resourceUsage().maxRSS + children) / 1024 - before / 2 ** 20
console.log(JSON.stringify({ time, memory }))
