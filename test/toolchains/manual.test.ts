import { readFileSync } from 'node:fs'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { PAGE, SECTIONS } from '../installed/hosts/support/manual.ts'
import { REPO } from '../support/scratch.ts'

const TESTS = globSync(['test/installed/hosts/**/*.ts', 'test/toolchains/{,support/}*.ts'], {
  cwd: REPO,
  absolute: true,
  ignore: ['**/manual.test.ts'],
})
  .map((path) => readFileSync(path, 'utf8'))
  .join('\n')

test('every fence on the page is a named file or a list of commands, one to a section', () => {
  for (const [heading, text] of SECTIONS) {
    const fences = text.match(/^```.+/gm) ?? []
    expect(fences.length, heading).toBeLessThan(2)
    for (const fence of fences) expect(fence, heading).toMatch(/^```(sh|\w+ title=".+")$/)
  }
})

test('every section with a sample is named by a test', () => {
  const headings = [...SECTIONS].filter(([, text]) => text.includes('```')).map(([name]) => name)
  expect(headings.length).toBeGreaterThan(10)
  for (const heading of headings)
    expect(TESTS, heading).toMatch(new RegExp(`(\\(|name: )['"]${heading}['"]`))
})

test('every link within the page leads to a heading', () => {
  const anchors = [...PAGE.matchAll(/^##+ (.+)/gm)].map(([, heading]) =>
    heading.toLowerCase().replaceAll(' ', '-').replace(/[.']/g, ''),
  )
  for (const [, anchor] of PAGE.matchAll(/\]\(#(.+?)\)/g)) expect(anchors).toContain(anchor)
})
