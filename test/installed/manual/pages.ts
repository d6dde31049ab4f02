import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from '../../support/scratch.ts'

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(REPO, 'docs')).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith('.md'))
  .map((name) => {
    const text = readFileSync(join(REPO, name), 'utf8')
    const fences = [...text.matchAll(/^```(\w*)(?: title="(.+)")?\n([^]*?)^```/gm)]
    return {
      name,
      text,
      blocks: fences.map(([, language, title, code]) => ({ language, title, code })),
    }
  })

export function page(name) {
  return PAGES.find((one) => one.name === name)
}
