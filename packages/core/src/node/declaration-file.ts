import { existsSync, realpathSync, statSync } from 'node:fs'
import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig'
import { dirname, join, normalize, relative, resolve } from 'pathe'
import { declarationsFor } from '../declare/index.ts'
import { type Diagnostic, diagnose } from '../diagnostics/diagnostic.ts'
import { problem } from '../diagnostics/problem.ts'
import type { Project } from '../project.ts'
import { isComponentFile, isDeclarationFile } from '../read/script.ts'
import { sourceFiles } from './files.ts'

export interface DeclarationFile {
  path: string
  text: string
  warnings: Diagnostic[]
  /** Errors in macro calls, whose types are then left out. */
  errors: Diagnostic[]
}

interface Config extends TsConfigResult {
  includes(path: string): boolean
}

const NAME = 'fieldtags.d.ts'

/** The nearest tsconfig within the package, and those that it refers to. */
function configsFor(root: string): Config[] {
  let directory = root
  while (!existsSync(join(directory, 'tsconfig.json'))) {
    if (existsSync(join(directory, 'package.json')) || dirname(directory) === directory) return []
    directory = dirname(directory)
  }
  const load = (path: string): Config => {
    const found = { path, config: parseTsconfig(path) }
    const matches = createFilesMatcher(found)
    return { ...found, includes: (file) => matches(file) !== undefined }
  }
  const main = load(join(directory, 'tsconfig.json'))
  const referenced = (main.config.references ?? [])
    .map(({ path }) => resolve(directory, path))
    .map((path) =>
      statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'tsconfig.json') : path,
    )
    .filter((path) => dirname(path) === directory && existsSync(path))
  return [main, ...referenced.map(load)]
}

/** What the declaration file of a project should hold. Without a tsconfig there is none, unless `output` asks for it. */
export function planDeclarationFile(
  project: Project,
  directory: string,
  output?: string,
  each: (files: readonly string[]) => Iterable<string> = (files) => files,
): DeclarationFile | undefined {
  const root = normalize(realpathSync(directory))
  const configs = configsFor(root)
  if (configs.length === 0 && output === undefined) return undefined
  const home = configs[0] ? dirname(configs[0].path) : root
  const seenBy = (file: string): Config | undefined =>
    configs.find((config) => config.includes(file))
  const places = [join(home, NAME), join(home, 'src', NAME)].filter((file) =>
    existsSync(dirname(file)),
  )
  const path =
    output === undefined
      ? (places.find(existsSync) ?? places.find(seenBy) ?? places[0]!)
      : resolve(root, output)

  const config = seenBy(path)
  // Naming a file from outside the tsconfig would pull it into the compilation.
  const compiled = (file: string): boolean => {
    const probe = isComponentFile(file) ? `${file}.ts` : file
    return configs.length === 0 || (config ? config.includes(probe) : seenBy(probe) !== undefined)
  }
  const files = sourceFiles(home).filter((file) => !isDeclarationFile(file) && compiled(file))
  const { text, problems } = declarationsFor(project, each(files), path)
  if (configs[0] && !config) {
    const file = { path: configs[0].path, text: '' }
    problems.push(problem('dts-not-included', { file, start: 0, end: 0 }, relative(home, path)))
  }
  const diagnostics = diagnose(problems, project.host.root)
  return {
    path,
    text,
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
    errors: diagnostics.filter(({ severity }) => severity === 'error'),
  }
}
