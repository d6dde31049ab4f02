import { existsSync, realpathSync, statSync } from 'node:fs'
import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig'
import { dirname, join, normalize, relative, resolve } from 'pathe'
import { declarationsFor, type Each, isKnownPlain } from '../declare/index.ts'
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

/** The tsconfig that the setting names, or the nearest within the package. */
function mainConfig(project: Project, root: string): string | undefined {
  const named = project.namedConfigFor(join(root, NAME))
  if (named !== undefined) return configAt(named)
  let directory = root
  while (!existsSync(join(directory, 'tsconfig.json'))) {
    if (existsSync(join(directory, 'package.json')) || dirname(directory) === directory)
      return undefined
    directory = dirname(directory)
  }
  return join(directory, 'tsconfig.json')
}

function configAt(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory()
    ? join(path, 'tsconfig.json')
    : path
}

function load(path: string): Config {
  const found = { path, config: parseTsconfig(path) }
  const matches = createFilesMatcher(found)
  return { ...found, includes: (file) => matches(file) !== undefined }
}

/** Nest builds with a tsconfig of its own, which sees fewer files than the editor's. */
function nestConfig(directory: string): Config | undefined {
  const path = join(directory, 'tsconfig.build.json')
  return existsSync(join(directory, 'nest-cli.json')) && existsSync(path) ? load(path) : undefined
}

/** A tsconfig, and those beside it that it refers to. */
function configsFrom(first: string | undefined): Config[] {
  if (first === undefined) return []
  const directory = dirname(first)
  const main = load(first)
  const referenced = (main.config.references ?? [])
    .map(({ path }) => configAt(resolve(directory, path)))
    .filter((path) => dirname(path) === directory && existsSync(path))
  return [main, ...referenced.map(load)]
}

/** What the declaration file of a project should hold. Without a tsconfig there is none, unless `output` asks for it. */
export function planDeclarationFile(
  project: Project,
  directory: string,
  output?: string,
  each?: Each,
): DeclarationFile | undefined {
  const root = normalize(realpathSync(directory))
  const configs = configsFrom(mainConfig(project, root))
  if (configs.length === 0 && output === undefined) return undefined
  // A named tsconfig may lie in a folder of its own, away from the sources.
  const above = configs[0] && `${root}/`.startsWith(`${dirname(configs[0].path)}/`)
  const home = above ? dirname(configs[0]!.path) : root
  const nest = nestConfig(home)
  const seenBy = (file: string): Config | undefined =>
    nest?.includes(file) ? nest : configs.find((config) => config.includes(file))
  const places = [join(home, NAME), join(home, 'src', NAME)].filter((file) =>
    existsSync(dirname(file)),
  )
  const path =
    output === undefined
      ? (places.find(existsSync) ??
        places.find((file) => nest?.includes(file)) ??
        places.find(seenBy) ??
        places[0]!)
      : resolve(root, output)

  const config = seenBy(path)
  // Naming a file from outside the tsconfig would pull it into the compilation.
  const compiled = (file: string): boolean => {
    const probe = isComponentFile(file) ? `${file}.ts` : file
    return configs.length === 0 || (config ? config.includes(probe) : seenBy(probe) !== undefined)
  }
  const files = sourceFiles(home).filter(
    (file) => !isDeclarationFile(file) && !isKnownPlain(project, file) && compiled(file),
  )
  const { text, diagnostics } = declarationsFor(project, files, path, each)
  const blind = config ? config !== nest && nest : configs[0]
  if (blind) {
    const file = { path: blind.path, text: '' }
    const found = problem('dts-not-included', { file, start: 0, end: 0 }, relative(home, path))
    diagnostics.push(...diagnose([found], project.host.root))
  }
  return {
    path,
    text,
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
    errors: diagnostics.filter(({ severity }) => severity === 'error'),
  }
}
