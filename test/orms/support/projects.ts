import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createProject, readText } from '@fieldtags/core/node'
import { buildSync } from 'esbuild'
import { node } from '../../support/installed.ts'
import { writeFiles } from '../../support/scratch.ts'

export const HOME = join(import.meta.dirname, '..')
export const COMPILERS = ['typescript5', 'typescript', 'typescript7']

export const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2023',
    module: 'preserve',
    skipLibCheck: true,
    experimentalDecorators: true,
    useDefineForClassFields: false,
    allowImportingTsExtensions: true,
    noEmit: true,
    types: ['node'],
  },
}

/** A project below this package, so that it finds the libraries, with one of the compilers as its own. */
export function projectWith(compiler, files) {
  mkdirSync(join(HOME, '.tmp'), { recursive: true })
  const root = mkdtempSync(join(HOME, '.tmp/app-'))
  writeFiles(root, {
    'package.json': '{ "name": "app", "private": true, "type": "module" }',
    'tsconfig.json': JSON.stringify(TSCONFIG),
    ...files,
  })
  useCompiler(root, compiler)
  return root
}

export function useCompiler(root, compiler) {
  const link = join(root, 'node_modules/typescript')
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  rmSync(link, { force: true })
  symlinkSync(join(HOME, 'node_modules', compiler), link)
}

export function expand(root, name = 'main.ts', options = {}) {
  const project = createProject(options, root)
  try {
    return project.transformSync(readText(join(root, name)), join(root, name)).code
  } finally {
    project.close()
  }
}

/** The diagnostics that expanding gives, or none. */
export function refusals(root, name, options) {
  try {
    expand(root, name, options)
    return []
  } catch (error) {
    if (!error.diagnostics) throw error
    return error.diagnostics
  }
}

let loads = 0

/** Runs expanded code inside its project, and gives its exports. */
export function load(root, contents) {
  const outfile = join(root, `out-${loads++}.mjs`)
  buildSync({
    stdin: { contents, loader: 'ts', resolveDir: root },
    bundle: true,
    packages: 'external',
    external: ['../../support/*'],
    format: 'esm',
    platform: 'node',
    target: 'node20',
    tsconfigRaw: TSCONFIG,
    outfile,
  })
  return import(pathToFileURL(outfile).href)
}

export function caseText(name) {
  return readText(join(HOME, 'cases', name))
}

export function generateClient(root, home = HOME) {
  const { status, output } = node(
    root,
    join(home, 'node_modules/prisma/build/index.js'),
    'generate',
    '--schema',
    'schema.prisma',
  )
  if (status !== 0) throw new Error(output)
}
