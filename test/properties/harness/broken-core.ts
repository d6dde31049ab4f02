import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { memoryProject } from '../../support/memory.ts'
import { READERS } from './readers.ts'
import type { Expand } from './trial.ts'

const CORE = new URL('../../../packages/core/src/', import.meta.url)

export interface Patch {
  /** A path below packages/core/src. */
  file: string
  find: RegExp
  put: string
}

/** Generated schemas are small. With this, their types are divided into parts as a large model's are. */
const SMALL_PARTS = {
  file: 'emit/permissions/graph.ts',
  find: /LEAST_FIELDS = \d+/,
  put: 'LEAST_FIELDS = 4',
}

/** Bundles the core in memory, with a piece of its text replaced if one is given. Nothing is written to disk. */
export async function expandWith(patch?: Patch): Promise<Expand> {
  const patched = new Map<string, string>()
  for (const { file, find, put } of patch ? [SMALL_PARTS, patch] : [SMALL_PARTS]) {
    const path = fileURLToPath(new URL(file, CORE))
    const text = patched.get(path) ?? readFileSync(path, 'utf8')
    if (!find.test(text)) throw new Error(`${file} no longer has ${find}. Update this break.`)
    patched.set(path, text.replace(find, put))
  }
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('index.ts', CORE))],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    logLevel: 'silent',
    plugins: [
      {
        name: 'patch',
        setup: (bundler) =>
          bundler.onLoad({ filter: /\.[jt]s$/ }, ({ path, suffix }) => {
            const loader = suffix === '?raw' ? 'text' : 'ts'
            if (patched.has(path)) return { contents: patched.get(path), loader }
            return loader === 'text' ? { contents: readFileSync(path), loader } : undefined
          }),
      },
    ],
  })
  const module = { exports: {} as typeof import('@fieldtags/core') }
  new Function('module', 'require', outputFiles[0]!.text)(module, createRequire(CORE))
  const { host } = memoryProject()
  return (source, settings, reader, shares) =>
    Object.assign(new module.exports.Project(host, READERS[reader], settings), {
      shares,
    }).transformSync(source, '/app/main.ts')!
}
