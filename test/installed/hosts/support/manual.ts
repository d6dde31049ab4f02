import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from '../../../support/scratch.ts'

export const PAGE = readFileSync(join(REPO, 'docs/toolchains.md'), 'utf8')

/** The text below each heading of the page. */
export const SECTIONS = new Map(
  PAGE.split(/^## /m)
    .slice(1)
    .map((text) => [text.slice(0, text.indexOf('\n')), text]),
)

/** The files that a section shows, by the names in their fences. */
export function samples(heading) {
  const fences = [...SECTIONS.get(heading).matchAll(/^```\w+ title="(.+)"\n([^]*?)^```/gm)]
  if (fences.length === 0) throw new Error(`"${heading}" has no sample.`)
  return Object.fromEntries(fences.map(([, name, text]) => [name, text]))
}

/** The commands that a section shows. */
export function commands(heading) {
  return /^```sh\n([^]*?)\n```/m.exec(SECTIONS.get(heading))[1].split('\n')
}

/** The same files with one piece of text replaced. */
export function edited(files, from, to) {
  const result = Object.entries(files).map(([name, text]) => [name, text.replace(from, to)])
  if (result.every(([name, text]) => text === files[name])) throw new Error(`${from} is not there.`)
  return Object.fromEntries(result)
}
