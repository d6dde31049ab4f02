import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { dirname } from 'pathe'
import type ts from 'typescript'
import type { Unavailable } from '../../resolve/compiler/compiler.ts'
import { forPackageManager } from '../package-manager.ts'
import { classicEngine } from './classic.ts'
import type { Engine } from './dialect.ts'
import { CompilerDisk } from './disk.ts'
import { nativeEngine } from './native.ts'
import { standInEngine } from './stand-in.ts'
import { generationOf, INSTALL_TYPESCRIPT, type TypeScriptManifest } from './versions.ts'

/** `@typescript/typescript6` only hands on this package, whose version differs from its own. */
const WRAPPED = '@typescript/old'

/** Starts the project's own TypeScript, or ours if that one can't be asked about types. */
export function loadEngine(directory: string): Engine | Unavailable {
  const disk = new CompilerDisk()
  const install = (): string => forPackageManager(INSTALL_TYPESCRIPT, directory)
  const manifest = disk.ask('findTypeScript', directory)
  if (!manifest) return { reason: 'TypeScript is not installed', mend: install() }
  try {
    const { version, exports } = readManifest(manifest, disk)
    const generation = generationOf(version)
    if (generation === 'too-old')
      return { reason: `TypeScript ${version} is too old to be asked`, mend: install() }
    if (generation === 'classic') return classicEngine(loadClassic(manifest, disk), disk)
    if (!exports?.['./sync']) return loadStandIn(version, disk)
    const load = createRequire(manifest)
    return nativeEngine((name) => load(`typescript/${name}`), directory, disk)
  } catch (error) {
    const [reason] = (error as Error).message.split('\n')
    return { reason: `TypeScript failed to start (${reason})`, mend: install() }
  }
}

/**
 * Our own TypeScript, for a project whose own is missing or too old. It only serves the search for exits,
 * which emits nothing and may be wrong. Before version 6, all of `@types` counted without being named.
 */
export function loadOurEngine(): Engine | Unavailable {
  const engine = loadStandIn('before 5.4', new CompilerDisk())
  if ('reason' in engine) return engine
  return {
    ...engine,
    readConfig(path) {
      const config = engine.readConfig(path)
      return {
        ...config,
        options: Object.assign(config.options, { types: config.options.types ?? ['*'] }),
      }
    },
  }
}

/**
 * We depend on `typescript` under its own name. Under any other, as in `@typescript/typescript6`, npm
 * would hoist it beside the project's, and give it the project's `tsc` command.
 */
function loadStandIn(version: string, disk: CompilerDisk): Engine | Unavailable {
  const ours = disk.ask('findTypeScript', dirname(fileURLToPath(import.meta.url)))
  if (ours && readManifest(ours, disk).version.startsWith('6.'))
    return standInEngine(loadClassic(ours, disk), disk)
  return {
    reason: `TypeScript ${version} can't be asked, and the version 6 that fieldtags depends on is not installed`,
    mend: 'Keep overrides of "typescript" away from fieldtags, or install TypeScript 7.1 or later.',
  }
}

function loadClassic(manifest: string, disk: CompilerDisk): typeof ts {
  const load = createRequire(manifest)
  const { version, dependencies } = readManifest(manifest, disk)
  if (dependencies?.[WRAPPED]) return loadClassic(load.resolve(`${WRAPPED}/package.json`), disk)
  const typescript = load(dirname(manifest)) as typeof ts
  // After an upgrade, Node still gives the code that it loaded before.
  if (typescript.version !== version) disk.reads.spoiled = true
  return typescript
}

function readManifest(path: string, disk: CompilerDisk): TypeScriptManifest {
  return JSON.parse(disk.source(path)!) as TypeScriptManifest
}
