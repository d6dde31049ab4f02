// Runs `fieldtags check` in a project, and after its output prints the peak memory of the process.
import { writeSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const [root] = process.argv.slice(2) as [string]
const bin = join(import.meta.dirname, 'node_modules/fieldtags/dist/bin.mjs')
process.chdir(root)
process.argv.splice(1, Infinity, bin, 'check')

// The findings are counted in the place of being shown.
let findings = 0
for (const stream of [process.stdout, process.stderr])
  stream.write = (text: string | Uint8Array) => {
    findings += String(text).match(/:\d+ (warning )?unfiltered-(read|write):/g)?.length ?? 0
    return true
  }
process.on('exit', () =>
  writeSync(1, JSON.stringify({ findings, memory: process.resourceUsage().maxRSS / 1024 })),
)

await import(pathToFileURL(bin).href)
