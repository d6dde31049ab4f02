import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'

export const REPO = join(import.meta.dirname, '../..')

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
}

/** A folder outside the checkout with these files in it. It is removed when the test ends. */
export function scratch(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'fieldtags-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  writeFiles(root, { 'package.json': '{ "name": "app", "type": "module" }', ...files })
  return root
}
