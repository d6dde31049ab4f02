import { createRequire } from 'node:module'
import { join, resolve } from 'pathe'
import { globSync } from 'tinyglobby'
import { FieldtagsError } from '../diagnostics/diagnostic.ts'
import { Fatal } from '../diagnostics/problem.ts'
import { Project } from '../project.ts'
import { babelReader, parseWithCore } from '../read/babel.ts'
import type { Reader } from '../read/reader.ts'
import { type Swc, swcReader } from '../read/swc.ts'
import {
  oneOf,
  PROJECT_SETTINGS,
  type Settings,
  validateSettings,
  type Validator,
} from '../settings.ts'
import { diskCache } from './cache/index.ts'
import { recordingHost, type WholeHost } from './cache/recording-host.ts'
import { installedVersion } from './cache/versions.ts'
import { sharedCompilers } from './compiler/index.ts'
import { verifiedCompilers } from './compiler/verified.ts'
import { NodeHost } from './host.ts'
import { hasPermissionTags } from './permission-tags.ts'
import type { CompilerFlags } from './tsconfig.ts'

export { NodeHost, readText } from './host.ts'

export interface TransformOptions extends Settings {
  /** The parser. `'babel'` needs `@babel/core`. Default: `'swc'`. */
  engine?: 'swc' | 'babel'
}

export const TRANSFORM_OPTIONS = { ...PROJECT_SETTINGS, engine: oneOf('swc', 'babel') }

/** Throws for an option that is unknown or has a wrong value. */
export function checkOptions(options: unknown, validators: Record<string, Validator>): void {
  const root = process.cwd()
  try {
    validateSettings(options, validators, () => ({
      file: { path: join(root, 'options'), text: '' },
      start: 0,
      end: 0,
    }))
  } catch (error) {
    throw error instanceof Fatal ? new FieldtagsError([error.problem], root) : error
  }
}

/** The part of `@babel/core` that we use. */
type Babel = Parameters<typeof parseWithCore>[0] & { version: string }

/** A project on the real disk. A parser is loaded only when a file needs it, unless `babel` is given. */
export function createProject(
  options: TransformOptions = {},
  root?: string,
  babel = options.engine === 'babel' ? loadBabel() : undefined,
  flags?: CompilerFlags,
): Project {
  const settings: Settings = Object.fromEntries(
    Object.entries(options).filter(([key]) => Object.hasOwn(PROJECT_SETTINGS, key)),
  )
  const host = inferringHost(new NodeHost(root, flags))
  const cache = diskCache(host, settings, () =>
    babel
      ? ['babel', babel.version, installedVersion('@babel/core', '@babel/parser')]
      : ['swc', installedVersion('@swc/core')],
  )
  const reader = babel ? babelReader(parseWithCore(babel)) : lazySwcReader()
  const seen = cache ? recordingHost(host, cache.recorder) : host
  return new Project(seen, reader, settings, warnOnce(), cache)
}

function inferringHost(host: NodeHost): WholeHost {
  return Object.assign(host, {
    compilers: verifiedCompilers(sharedCompilers()),
    prismaFiles,
    hasPermissionTags: (paths: readonly string[], unsaved?: string) =>
      hasPermissionTags(paths, unsaved, host),
  })
}

function prismaFiles(directory: string): string[] {
  const options = { cwd: directory, absolute: true, ignore: ['**/node_modules/**', '**/dist/**'] }
  return globSync('**/*.prisma', options).sort()
}

function warnOnce(): (message: string) => void {
  const said = new Set<string>()
  return (message) => {
    if (!said.has(message)) console.warn(`[fieldtags] ${message}`)
    said.add(message)
  }
}

/** A path as the pass wants it: absolute, with forward slashes. */
export function absolutePath(path: string): string {
  return resolve(path)
}

function lazySwcReader(): Reader {
  const load = createRequire(import.meta.url)
  let swc: Swc | undefined
  const parser = (): Swc => (swc ??= load('@swc/core') as Swc)
  return swcReader({
    parse: (text, options) => parser().parse(text, options),
    parseSync: (text, options) => parser().parseSync(text, options),
  })
}

function loadBabel(): Babel {
  try {
    return createRequire(import.meta.url)('@babel/core')
  } catch (cause) {
    throw new Error(
      "fieldtags: engine 'babel' needs @babel/core. Install it, or leave the option out.",
      { cause },
    )
  }
}
