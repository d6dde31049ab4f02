import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { REPO, writeFiles } from '../../support/scratch.ts'

export const HOME = join(import.meta.dirname, '..')

export const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2023',
  module: 'preserve',
  jsx: 'preserve',
  skipLibCheck: true,
  experimentalDecorators: true,
  useDefineForClassFields: false,
  noEmit: true,
  types: ['node'],
}

/** An app below this package, so that it finds the frameworks. It has the built fieldtags, for the macro's types. */
export function createApp(files = {}) {
  mkdirSync(join(HOME, '.tmp'), { recursive: true })
  const root = mkdtempSync(join(HOME, '.tmp/app-'))
  const { devDependencies } = JSON.parse(readFileSync(join(HOME, 'package.json'), 'utf8'))
  writeFiles(root, {
    'package.json': JSON.stringify({
      name: 'app',
      private: true,
      type: 'module',
      dependencies: devDependencies,
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    ...files,
  })
  for (const name of ['package.json', 'dist'])
    cpSync(join(REPO, name), join(root, 'node_modules/fieldtags', name), { recursive: true })
  symlinkSync(join(HOME, 'node_modules/typescript'), join(root, 'node_modules/typescript'))
  return root
}

export function removeApp(root) {
  if (!process.env.FIELDTAGS_KEEP) rmSync(root, { recursive: true, force: true })
}

/** What `tsc` says of these files of the app, a line for each error. */
export function typeErrors(root, names) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const program = ts.createProgram(fileNames, options)
  const host = {
    getCurrentDirectory: () => root,
    getCanonicalFileName: String,
    getNewLine: () => '',
  }
  return names
    .map((name) => program.getSourceFile(join(root, name)))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map((error) => ts.formatDiagnostic(error, host))
}
