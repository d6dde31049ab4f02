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

/** Bundles the core in memory with one piece of its text replaced. Nothing is written to disk. */
export async function expandWith(patch?: Patch): Promise<Expand> {
  const patched = patch && fileURLToPath(new URL(patch.file, CORE))
  const text = patched && readFileSync(patched, 'utf8')
  if (text && !patch.find.test(text)) {
    throw new Error(`${patch.file} no longer has ${patch.find}. Update this break.`)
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
            if (text && path === patched)
              return { contents: text.replace(patch.find, patch.put), loader }
            return loader === 'text' ? { contents: readFileSync(path), loader } : undefined
          }),
      },
    ],
  })
  const module = { exports: {} as typeof import('@fieldtags/core') }
  new Function('module', 'require', outputFiles[0]!.text)(module, createRequire(CORE))
  const { host } = memoryProject()
  return (source, settings, reader) =>
    new module.exports.Project(host, READERS[reader], settings).transformSync(
      source,
      '/app/main.ts',
    )!.code
}
