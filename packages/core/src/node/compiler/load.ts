import { createRequire } from 'node:module'
import { dirname } from 'pathe'
import type { Unavailable } from '../../resolve/inferred/compiler.ts'
import { classicEngine } from './classic.ts'
import type { Engine } from './dialect.ts'
import { CompilerDisk } from './disk.ts'
import { nativeEngine } from './native.ts'

const MEND = 'Install TypeScript 5.9, 6, or 7.1 or later: npm install --save-dev typescript'

/** Starts the project's own TypeScript. */
export function loadEngine(directory: string): Engine | Unavailable {
  const disk = new CompilerDisk()
  const manifest = disk.ask('findTypeScript', directory)
  if (!manifest) return { reason: 'TypeScript is not installed', mend: MEND }
  const load = createRequire(manifest)
  try {
    const { version } = JSON.parse(disk.source(manifest)!) as { version: string }
    const [major = 0, minor = 0] = version.split('.').map(Number)
    if (major > 7 || (major === 7 && minor >= 1))
      return nativeEngine((name) => load(`typescript/${name}`), directory, disk)
    if (major === 6 || (major === 5 && minor >= 9)) {
      const typescript = load(dirname(manifest)) as Parameters<typeof classicEngine>[0]
      // After an upgrade, Node still gives the code that it loaded before.
      if (typescript.version !== version) disk.reads.spoiled = true
      return classicEngine(typescript, disk)
    }
    return { reason: `TypeScript ${version} is too old to be asked`, mend: MEND }
  } catch (error) {
    const [reason] = (error as Error).message.split('\n')
    return { reason: `TypeScript failed to start (${reason})`, mend: MEND }
  }
}
