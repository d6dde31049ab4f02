import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'pathe'
import type { Unavailable } from '../../resolve/inferred/compiler.ts'
import { readText } from '../host.ts'
import { classicEngine } from './classic.ts'
import type { Engine } from './dialect.ts'
import { nativeEngine } from './native.ts'

const MEND = 'Install TypeScript 5.9, 6, or 7.1 or later: npm install --save-dev typescript'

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

/** Starts the project's own TypeScript. */
export function loadEngine(directory: string): Engine | Unavailable {
  const manifest = findTypeScript(directory)
  if (!manifest) return { reason: 'TypeScript is not installed', mend: MEND }
  const load = createRequire(manifest)
  try {
    const { version } = JSON.parse(readText(manifest)!) as { version: string }
    const [major = 0, minor = 0] = version.split('.').map(Number)
    if (major > 7 || (major === 7 && minor >= 1))
      return nativeEngine((name) => load(`typescript/${name}`), directory)
    if (major === 6 || (major === 5 && minor >= 9)) return classicEngine(load(dirname(manifest)))
    return { reason: `TypeScript ${version} is too old to be asked`, mend: MEND }
  } catch (error) {
    const [reason] = (error as Error).message.split('\n')
    return { reason: `TypeScript failed to start (${reason})`, mend: MEND }
  }
}
