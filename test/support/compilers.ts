import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { node } from './installed.ts'
import { REPO } from './scratch.ts'

/** The checkout's TypeScript 6, or the packages of test/compilers that FIELDTAGS_COMPILERS names. */
export const COMPILERS = process.env.FIELDTAGS_COMPILERS?.split(',') ?? ['typescript']

export function tsc(compiler, root, ...args) {
  // The declaration file tells tsc not to check it, but here it must stand up to that too.
  const declarations = join(root, 'fieldtags.d.ts')
  if (existsSync(declarations))
    writeFileSync(declarations, readFileSync(declarations, 'utf8').replace('@ts-nocheck', ''))
  const home = compiler === 'typescript' ? REPO : join(REPO, 'test/compilers')
  const { status, output } = node(
    root,
    join(home, 'node_modules', compiler, 'bin/tsc'),
    '-p',
    '.',
    ...args,
  )
  return { status, output }
}

export const CLEAN = { status: 0, output: '' }

export function tsconfig(resolution = 'bundler', more = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: false,
    // TypeScript's own libraries need no check, and it would be half of each run.
    skipDefaultLibCheck: true,
    target: 'es2023',
    lib: ['es2023'],
    types: [],
    module: resolution === 'bundler' ? 'esnext' : 'nodenext',
    moduleResolution: resolution,
    ...more,
  }
  return JSON.stringify({ compilerOptions })
}

/** A value as an expression. What has no literal form is `leaf`, since only keys are at stake. */
export function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal)}]`
  if (value instanceof Map) return `new Map<never, never>()`
  if (value instanceof Set) return `new Set<never>()`
  if (value?.constructor === Date || typeof value !== 'object' || value === null) return 'leaf'
  return `{ ${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${literal(item)}`)} }`
}

/** A module that compiles only if each of main's `results` has the keys that its type promises, and no others. */
export function heldAgainstTypes(results) {
  return `import type { results } from './main.js'
declare const leaf: never
export const returned: typeof results = ${literal(results)}\n`
}
