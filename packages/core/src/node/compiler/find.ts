import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'pathe'
import { readText } from '../host.ts'

/** The manifest of the TypeScript that a folder's code would get. */
export function findTypeScript(directory: string): string | undefined {
  // Node remembers where a package was, so it would miss one that is installed while we run.
  for (let folder = directory; ; folder = dirname(folder)) {
    const manifest = join(folder, 'node_modules/typescript/package.json')
    if (readText(manifest) !== undefined) return realpathSync(manifest)
    if (dirname(folder) === folder) break
  }
  if (!process.versions.pnp) return undefined
  try {
    return createRequire(join(directory, 'package.json')).resolve('typescript/package.json')
  } catch {
    return undefined
  }
}
