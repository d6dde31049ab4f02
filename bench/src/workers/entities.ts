// Expands a project's entry file once. The time leaves out loading the package, which doesn't grow.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'fieldtags'
import { MACRO_IMPORT, flatInterface } from '../fixtures/flat.ts'

const root = process.argv[2]!
const path = join(root, 'src/index.ts')
process.chdir(root)

// Parts of the package are loaded by the first call.
await transform(`${MACRO_IMPORT}${flatInterface('Model', 1)}permissions<Model>()`, 'first.ts')
const start = performance.now()
await transform(readFileSync(path, 'utf8'), path)
const time = performance.now() - start
console.log(JSON.stringify({ time, memory: process.resourceUsage().maxRSS / 1024 }))
