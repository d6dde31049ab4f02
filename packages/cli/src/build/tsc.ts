import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { readText } from '@fieldtags/core/node'
import { findTypeScript } from '@fieldtags/core/node/compiler/find'
import {
  generationOf,
  INSTALL_TYPESCRIPT,
  type TypeScriptManifest,
} from '@fieldtags/core/node/compiler/versions'
import { forPackageManager } from '@fieldtags/core/node/package-manager'
import { dirname, join } from 'pathe'
import { UsageError } from '../usage.ts'

/** The TypeScript whose `tsc` a project's scripts run. */
export class Tsc {
  /** The path of its package.json. */
  readonly manifest: string
  readonly isNative: boolean
  readonly #script: string

  constructor(directory: string) {
    const install = (): string => forPackageManager(INSTALL_TYPESCRIPT, directory)
    const found = findTypeScript(directory)
    if (!found) throw new UsageError(`TypeScript is not installed. ${install()}`)
    this.manifest = readManifest(found).bin?.tsc ? found : behindWrapper(found, directory)
    const { version, bin } = readManifest(this.manifest)
    const generation = generationOf(version)
    if (generation === 'too-old')
      throw new UsageError(`TypeScript ${version} is too old for this command. ${install()}`)
    this.isNative = generation === 'native'
    this.#script = join(dirname(this.manifest), bin?.tsc ?? 'bin/tsc')
  }

  /** Lets it print, and gives its exit status. */
  run(words: readonly string[]): number {
    return this.#spawn(words, { stdio: 'inherit' }).status
  }

  /** Gives what it would print. */
  capture(words: readonly string[], cwd?: string): { status: number; output: string } {
    return this.#spawn(words, { cwd, maxBuffer: Infinity })
  }

  #spawn(words: readonly string[], options: SpawnSyncOptions): { status: number; output: string } {
    const result = spawnSync(process.execPath, [this.#script, ...words], options)
    if (result.error) throw result.error
    return { status: result.status ?? 1, output: `${result.stdout ?? ''}${result.stderr ?? ''}` }
  }
}

/**
 * `typescript` may be an alias of `@typescript/typescript6`, which has no `tsc`. That then comes from
 * a TypeScript 7 that the project has under another name, or from the version 6 inside the wrapper.
 */
function behindWrapper(wrapper: string, directory: string): string {
  for (let folder = directory; dirname(folder) !== folder; folder = dirname(folder)) {
    const manifest = join(folder, 'package.json')
    const { dependencies, devDependencies } = readManifest(manifest)
    for (const [name, range] of Object.entries({ ...dependencies, ...devDependencies })) {
      const aliased = range.startsWith('npm:typescript@') && resolveManifest(name, manifest)
      if (aliased && generationOf(readManifest(aliased).version) === 'native') return aliased
    }
  }
  return resolveManifest('@typescript/old', wrapper) ?? wrapper
}

function resolveManifest(name: string, from: string): string | undefined {
  try {
    return realpathSync(createRequire(from).resolve(`${name}/package.json`))
  } catch {
    return undefined
  }
}

function readManifest(
  path: string,
): TypeScriptManifest & { devDependencies?: Record<string, string> } {
  return JSON.parse(readText(path)?.replace(/^\uFEFF/, '') ?? '{}')
}
