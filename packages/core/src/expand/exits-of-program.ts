import { FieldtagsError } from '../diagnostics/diagnostic.ts'
import type { Place, Problem } from '../diagnostics/problem.ts'
import type { Host } from '../host.ts'
import type { Project } from '../project.ts'
import { isComponentFile, isDeclarationFile } from '../read/script.ts'
import type { Compiler, InferringHost } from '../resolve/compiler/compiler.ts'
import { CodeIndex } from '../resolve/exits/code-index.ts'
import { searchFiles } from '../resolve/exits/search.ts'
import { Inference } from '../resolve/inferred/inference.ts'
import { isInstalled, type Workspace } from '../resolve/modules/workspace.ts'
import { Resolvers } from './calls.ts'

/** Tests call handlers with data of their own, and serve nobody. */
const TEST =
  /\.(?:test|spec|e2e|e2e-spec|stories)\.\w+$|\/__(?:tests|mocks)__\/|^\/(?:tests?|e2e|cypress|playwright)\//
/** An import of a style sheet, an image or a bundler's virtual module has no types to miss. */
const ASSET = /\.(?![cm]?[jt]sx?$)\w{2,6}$|[?:]/

export interface ExitReport {
  problems: Problem[]
  /** How many exits, and writes to types with rules, were seen. */
  exits: number
  /** Those whose value couldn't be followed. */
  unfollowed: Place[]
  /** The files that weren't searched. */
  skipped: { path: string; reason: string }[]
  /** Searched files with an import that leads nowhere, so that exits or values may have been missed. */
  illTyped: string[]
}

export interface SearchOptions {
  /** An editor's text for one of the files. */
  unsaved?: { path: string; text: string }
  /** Only the findings in this file are wanted. */
  only?: string
}

export function isSearched(path: string, host: Host): boolean {
  return (
    !isDeclarationFile(path) &&
    !isComponentFile(path) &&
    !isInstalled(path) &&
    !TEST.test(path.slice(host.packageOf(path)?.directory.length))
  )
}

/** Searches files that share a tsconfig, and adds to the report. */
export function searchProgram(
  project: Project,
  paths: string[],
  options: SearchOptions,
  report: ExitReport,
): void {
  const { unsaved } = options
  const isUnsaved = unsaved && paths.includes(unsaved.path)
  const skip = (reason: string): void =>
    void report.skipped.push(...paths.map((path) => ({ path, reason })))
  const search = (workspace: Workspace): void => {
    const { entry, tsconfig, dependencies } = workspace
    const place = { file: entry, start: 0, end: 0 }
    const configFiles = tsconfig
      ? [tsconfig, ...[...dependencies].filter((path) => path.endsWith('.json'))]
      : []
    const compiler = (workspace.host as InferringHost).compilers!.programFor(
      entry,
      configFiles,
      place,
      paths,
    )
    if ('reason' in compiler) return skip(compiler.reason)
    const inference = new Inference(compiler, new Resolvers(workspace).with(), place)
    const { tree, files } = inference
    const reached = ownFilesFrom(
      options.only ? [options.only] : paths,
      compiler,
      (path) => isSearched(path, workspace.host) && files.kindOf(path) === 'own',
    )
    // The other files may hold a class that implements an interface, or a global pipe.
    const all = [
      ...new Set([
        ...paths.filter((path) => compiler.file(path) && files.kindOf(path) === 'own'),
        ...reached,
      ]),
    ]
    const broken = all.filter((path) => compiler.failsToParse(path))
    const index = new CodeIndex(
      all.filter((path) => !broken.includes(path)),
      tree,
      files,
      (path) => workspace.host.packageOf(path),
    )
    files.takeAsImported(index.paths)
    const { problems, seen, failures } = searchFiles(
      options.only ? index.filesBehind(options.only) : index.paths,
      inference,
      index,
    )
    const own = new Set(options.only ? [options.only] : paths)
    const counted = seen.filter((one) => own.has(one.place.file.path))
    report.problems.push(...problems)
    report.exits += counted.length
    report.unfollowed.push(...counted.filter((one) => !one.isFollowed).map((one) => one.place))
    report.skipped.push(
      ...broken
        .filter((path) => own.has(path))
        .map((path) => ({ path, reason: 'it has a syntax error' })),
    )
    for (const [path, message] of failures)
      report.skipped.push({
        path,
        reason: `the search of one exit failed, which is our fault (${message})`,
      })
    report.illTyped.push(
      ...index.paths.filter(
        (path) =>
          own.has(path) &&
          compiler.importsOf(path).some((one) => !one.path && !ASSET.test(one.specifier)),
      ),
    )
  }
  // The entry only says whose settings hold, so the first file that parses will do.
  const entry = isUnsaved ? unsaved.path : paths.find((path) => parses(project, path))
  try {
    if (entry) project.inspect(entry, search, isUnsaved ? unsaved.text : undefined)
    else skip('it has a syntax error')
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    skip(error.diagnostics[0]!.message)
  }
}

function parses(project: Project, path: string): boolean {
  try {
    return project.inspect(path, () => true)
  } catch (error) {
    if (error instanceof FieldtagsError) return false
    throw error
  }
}

/** Some files, and the project's own that they import at any remove. */
function ownFilesFrom(
  paths: readonly string[],
  compiler: Compiler,
  isOwn: (path: string) => boolean,
): string[] {
  const reached = new Set(paths.filter((path) => compiler.file(path) && isOwn(path)))
  for (const path of reached)
    for (const one of compiler.importsOf(path))
      if (one.path && /\.[cm]?[jt]sx?$/.test(one.path) && isOwn(one.path)) reached.add(one.path)
  return [...reached]
}
