import { realpathSync, statSync } from 'node:fs'
import { mayUseMacros, type Project } from '@fieldtags/core'
import { NOTICE } from '@fieldtags/core/declare/notice'
import { suggestion } from '@fieldtags/core/diagnostics/suggest'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { type DeclaredType, declaredTypes } from '@fieldtags/core/expand/survey'
import { mayHaveRules } from '@fieldtags/core/resolve/tags/hints'
import { absolutePath, createProject } from '@fieldtags/core/node'
import { sourceFiles } from '@fieldtags/core/node/files'
import { isInstalled, type Workspace } from '@fieldtags/core/resolve/modules/workspace'
import { dirname, join, normalize, relative } from 'pathe'
import { UsageError } from './usage.ts'

const BUILD_OUTPUT = ['**/dist/**', 'build/**', 'out/**', 'coverage/**']

/** The source files that a folder stands for. */
export function filesBelow(folder: string): string[] {
  return sourceFiles(folder, BUILD_OUTPUT)
}

/** A file as an editor has it, in a project that outlives the scan. */
interface Opened {
  project: Project
  file: { path: string; text: string }
}

/** The source files that paths stand for. Each is a file, a folder or a package. */
export class Scan {
  /** What checks and reports say always comes from the sources themselves. */
  readonly project: Project
  readonly paths: readonly string[]
  readonly files: string[]
  /** Every other file that was read, for `--watch`. */
  readonly dependencies = new Set<string>()
  /** The files that were reached by a package's name. */
  readonly #packaged = new Set<string>()
  readonly #each: (files: readonly string[]) => Iterable<string>
  readonly #opened: Opened['file'] | undefined

  constructor(
    paths: string | readonly string[],
    each: (files: readonly string[]) => Iterable<string> = (files) => files,
    opened?: Opened,
  ) {
    this.project = opened?.project ?? createProject({ cache: false })
    this.#opened = opened?.file
    this.#each = each
    this.paths = paths.length > 0 || typeof paths === 'string' ? [paths].flat() : ['.']
    this.files = [...new Set(this.paths.flatMap((path) => this.#filesOf(path)))]
  }

  /** Where a file that is generated from this one goes: beside it, but never into a package. */
  folderFor(file: string): string {
    return this.#packaged.has(file) || isInstalled(file) ? absolutePath('.') : dirname(file)
  }

  /** Works on each file that `wanted` picks by its text. Generated files are passed over. */
  *visit(
    wanted: (text: string, path: string) => boolean,
  ): Generator<{ path: string; text: string }> {
    for (const path of this.#each(this.files)) {
      const text = this.#openedText(path) ?? this.project.host.readFile(path) ?? ''
      if (!text.slice(0, 100).includes(NOTICE) && wanted(text, path)) yield { path, text }
    }
  }

  /** The files that may have macro calls or permission tags. */
  visitTagged(): Generator<{ path: string; text: string }> {
    return this.visit(
      (text, path) => mayUseMacros(text) || mayHaveRules(text, ...this.project.tagNamesFor(path)),
    )
  }

  inspect<T>(path: string, work: (workspace: Workspace, resolvers: Resolvers) => T): T {
    return this.project.inspect(
      path,
      (workspace) => {
        try {
          return work(workspace, new Resolvers(workspace))
        } finally {
          for (const file of workspace.dependencies) this.dependencies.add(file)
        }
      },
      this.#openedText(path),
    )
  }

  /** Works on the types with these names, in that order, or on all types. */
  mapTypes<T>(
    names: readonly string[] | undefined,
    work: (type: DeclaredType, resolvers: Resolvers) => T,
  ): T[] {
    const found: { type: DeclaredType; result: T }[] = []
    const words = names?.map((name) => name.split('.').at(-1)!)
    for (const { path } of this.visit(
      (text) => words?.some((word) => text.includes(word)) ?? DECLARES.test(text),
    )) {
      this.inspect(path, (_, resolvers) => {
        for (const type of declaredTypes(resolvers.with())) {
          if (!names || names.includes(type.name))
            found.push({ type, result: work(type, resolvers) })
        }
      })
    }
    if (!names) return found.map(({ result }) => result)
    return names.map((name) => {
      const matches = found.filter(({ type }) => type.name === name)
      if (matches.length === 1) return matches[0]!.result
      if (matches.length === 0)
        throw new UsageError(
          `There is no type ${JSON.stringify(name)} here.${suggestion(name, this.#typeNames())}`,
        )
      const files = matches.map(({ type }) => relative(process.cwd(), type.binding.file.path))
      throw new UsageError(
        `${name} is declared in ${files.join(' and ')}. Give one of them as the path.`,
      )
    })
  }

  /** From the text alone, since it is only for a suggestion. */
  #typeNames(): string[] {
    return [...this.visit(() => true)].flatMap(({ text }) =>
      [...text.matchAll(new RegExp(DECLARES, 'gu'))].map((found) => found[1]!),
    )
  }

  #openedText(path: string): string | undefined {
    return path === this.#opened?.path ? this.#opened.text : undefined
  }

  #filesOf(path: string): string[] {
    if (path === this.#opened?.path) return [path]
    const stats = statSync(path, { throwIfNoEntry: false })
    const real = stats && normalize(realpathSync(path))
    if (real) return stats.isDirectory() ? filesBelow(real) : [real]
    const entry = /^[./]/.test(path)
      ? undefined
      : this.project.host.resolve(path, join(absolutePath('.'), 'index.ts'))
    if (!entry)
      throw new UsageError(`${JSON.stringify(path)} is no file, folder or installed package.`)
    // A package often has each type again in another format.
    const format = /(?:\.d)?\.\w+$/.exec(entry)![0]
    const files = sourceFiles(dirname(entry)).filter(
      (file) => file.endsWith(format) || (format === '.ts' && file.endsWith('.tsx')),
    )
    for (const file of files) this.#packaged.add(file)
    return files
  }
}

const DECLARES = /\b(?:class|interface|type|enum)\s+([\p{ID_Start}$_][\p{ID_Continue}$]*)/u
