import { existsSync } from 'node:fs'
import { type Diagnostic, FieldtagsError, type Project } from '@fieldtags/core'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import type { SearchOptions } from '@fieldtags/core/expand/exits'
import { createProject, readText } from '@fieldtags/core/node'
import { atOneMoment, byContent } from '@fieldtags/core/node/changes'
import { search } from '../exits/search.ts'
import type { Roles } from '../reports/findings.ts'
import type { LintedFile } from './linted-file.ts'
import { PackageFiles, packageFolderOf } from './package-files.ts'
import { RoleIndex } from './role-index.ts'
import { Run } from './run.ts'
import { tagProblems } from './tags.ts'

/** What holds for all files of a package, until one of them changes. */
interface Package {
  files: PackageFiles
  roles?: Map<string, Roles>
  /** The findings of one search of all its files. */
  findings?: Diagnostic[]
}

/**
 * Answers a linter, file by file. For an editor each answer is worked out anew, and the project
 * compares all that it has kept with the disk. In a run over many files, each package is searched once.
 */
export class Session {
  readonly #project: Project
  readonly #run = new Run()
  readonly #roles: RoleIndex
  readonly #packages = new Map<string, Package>()
  #isAtNewFile = true
  #hasSeenUnsaved = false

  constructor(root: string) {
    this.#project = createProject({ cache: false }, root)
    // Each answer goes through all files, of which at most a few have changed.
    this.#project.host.readFile = byContent(readText)
    this.#roles = new RoleIndex(this.#project)
  }

  /** The questions that follow are about another file, or another text of the same one. */
  expectFile(): void {
    this.#isAtNewFile = true
  }

  tags(file: LintedFile): Diagnostic[] {
    return this.#answer(file, () => {
      const elsewhere = (): Roles[] => {
        const known = this.#packageOf(file.path)
        known.roles ??= this.#roles.of(known.files)
        return [...known.roles].flatMap(([path, roles]) => (path === file.path ? [] : roles))
      }
      return diagnose(tagProblems(this.#project, file, elsewhere), this.#project.host.root)
    })
  }

  unfiltered(file: LintedFile): Diagnostic[] {
    const { path, text, isSaved } = file
    return this.#answer(file, () => {
      const known = this.#packageOf(path)
      const { paths } = known.files
      const isListed = paths.includes(path)
      // It is build output, or in a hidden folder.
      if (!isListed && existsSync(path)) return []
      const found =
        isSaved && this.#run.isUnderWay
          ? (known.findings ??= this.#search(paths))
          : this.#search(isListed ? paths : [...paths, path], {
              only: path,
              ...(!isSaved && { unsaved: { path, text } }),
            })
      return found.filter((diagnostic) => diagnostic.file === path)
    })
  }

  #answer(file: LintedFile, work: () => Diagnostic[]): Diagnostic[] {
    if (this.#isAtNewFile) this.#forgetWhatMayHaveChanged(file)
    this.#isAtNewFile = false
    try {
      return atOneMoment(work)
    } finally {
      this.#run.noteAnswer()
    }
  }

  #forgetWhatMayHaveChanged({ path, isSaved }: LintedFile): void {
    this.#run.begin(path, isSaved)
    if (this.#run.isUnderWay && this.#packages.get(packageFolderOf(path))?.files.haveChanged())
      this.#run.interrupt()
    if (!this.#run.isUnderWay) this.#packages.clear()
    if (!this.#run.isUnderWay || !isSaved || this.#hasSeenUnsaved) this.#project.refresh()
    this.#hasSeenUnsaved = !isSaved
  }

  #packageOf(path: string): Package {
    const folder = packageFolderOf(path)
    if (!this.#packages.has(folder)) this.#packages.set(folder, { files: new PackageFiles(folder) })
    return this.#packages.get(folder)!
  }

  #search(paths: readonly string[], options?: SearchOptions): Diagnostic[] {
    try {
      return search(this.#project, paths, options)?.diagnostics ?? []
    } catch (error) {
      // A wrong tag or setting is for the other rule to report.
      if (error instanceof FieldtagsError) return []
      throw error
    }
  }
}
