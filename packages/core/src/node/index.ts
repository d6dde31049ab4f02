import { createRequire } from 'node:module'
import { join, resolve } from 'pathe'
import { globSync } from 'tinyglobby'
import { FieldtagsError } from '../diagnostics/diagnostic.ts'
import { Fatal } from '../diagnostics/problem.ts'
import { Project } from '../project.ts'
import { babelReader, parseWithCore } from '../read/babel.ts'
import type { Reader } from '../read/reader.ts'
import { type Swc, swcReader } from '../read/swc.ts'
import type { InferringHost } from '../resolve/inferred/compiler.ts'
import { oneOf, SETTINGS, type Settings, validateSettings, type Validator } from '../settings.ts'
import { sharedCompilers } from './compiler/index.ts'
import { NodeHost } from './host.ts'

export { NodeHost, readText } from './host.ts'

export interface TransformOptions extends Settings {
  /** The parser. `'babel'` needs `@babel/core`. Default: `'swc'`. */
  engine?: 'swc' | 'babel'
}

export const TRANSFORM_OPTIONS = { ...SETTINGS, engine: oneOf('swc', 'babel') }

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

/** A project on the real disk. A parser is loaded only when a file needs it. */
export function createProject(
  options: TransformOptions = {},
  root?: string,
  reader = readerFor(options.engine),
): Project {
  const settings: Settings = Object.fromEntries(
    Object.entries(options).filter(([key]) => Object.hasOwn(SETTINGS, key)),
  )
  return new Project(inferringHost(root), reader, settings, warnOnce())
}

function inferringHost(root: string | undefined): InferringHost {
  const host = new NodeHost(root)
  return Object.assign(host, { compilers: sharedCompilers(), prismaFiles })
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

function readerFor(engine: TransformOptions['engine']): Reader {
  const load = createRequire(import.meta.url)
  if (engine === 'babel') return babelReader(parseWithCore(loadBabel(load)))
  let swc: Swc | undefined
  const parser = (): Swc => (swc ??= load('@swc/core') as Swc)
  return swcReader({
    parse: (text, options) => parser().parse(text, options),
    parseSync: (text, options) => parser().parseSync(text, options),
  })
}

function loadBabel(load: NodeJS.Require): Parameters<typeof parseWithCore>[0] {
  try {
    return load('@babel/core')
  } catch (cause) {
    throw new Error(
      "fieldtags: engine 'babel' needs @babel/core. Install it, or leave the option out.",
      { cause },
    )
  }
}
