import { placeIn } from '../../diagnostics/problem.ts'
import { memoized } from '../../memoized.ts'
import type { Field } from '../../model/model.ts'
import type { Mark, Outline, Span, Tag } from '../../read/outline.ts'
import type { SourceFile } from '../../sources.ts'
import { isInstalled, type Workspace } from '../modules/workspace.ts'
import { isJsdocAccess } from '../tags/grammar.ts'
import { mayHaveRules } from '../tags/hints.ts'
import type { Resolver } from '../written/resolver.ts'
import type { Compiler, Syntax } from './compiler.ts'
import { lostFromDeclarations } from './lost-comments.ts'

/** For a file that has nothing to tell us. */
export const EMPTY_OUTLINE: Outline = {
  scopes: [{ declarations: [], exports: [], stars: [], exportsAll: false }],
  macroImports: [],
  uses: [],
  marks: [],
  strays: [],
  references: [],
  script: false,
  bareImports: false,
  modes: [],
}

/**
 * `library` is a package's file without tags, or the compiler's own, and its code is not followed.
 * A `generated` file has its rules from elsewhere, as an ORM's client has them from its schema.
 */
export type FileKind = 'own' | 'library' | 'generated'

// Stricter than the hint for a project's own files, since libraries are full of prose.
const PACKAGED_TAG = /@(?:pex|access +[r-]|accessor|json|roles|opaque)|\b(?:pex|access|json):"/i

/** Ties the compiler's nodes to our files. The compiler knows the types, and our reader the tags. */
export class Files {
  /** Whether they serve the search for exits, which may guess where a macro must refuse. */
  isSearch = false
  readonly #workspace: Workspace
  readonly #compiler: Compiler
  readonly #tags: Resolver['tags']
  #imported?: string[]
  readonly #isGenerated: (text: string) => boolean

  constructor(
    { workspace, tags }: Resolver,
    compiler: Compiler,
    isGenerated: (text: string) => boolean,
  ) {
    this.#isGenerated = isGenerated
    this.#workspace = workspace
    this.#tags = tags
    this.#compiler = compiler
  }

  readonly kindOf = memoized((path: string): FileKind => {
    if (this.#compiler.isStandard(path)) return 'library'
    const { sources, overrides, entry } = this.#workspace
    if (path === entry.path) return 'own'
    const ours = overrides.tagNames ?? this.#workspace.settingsOf(entry).tagNames
    return sources.remember(`kind ${JSON.stringify(ours)} ${path}`, () => {
      const text = this.textOf(path)
      if (this.#isGenerated(text)) return 'generated'
      if (!isInstalled(path)) return 'own'
      const theirs = this.#workspace.settingsOf(this.#bare(path)).tagNames
      return PACKAGED_TAG.test(text) || (!!(ours ?? theirs) && mayHaveRules(text, ours, theirs))
        ? 'own'
        : 'library'
    })
  })

  readonly open = memoized((path: string): SourceFile => {
    const workspace = this.#workspace
    const { entry, sources, dependencies } = workspace
    if (path === entry.path) return entry
    const parsed =
      this.kindOf(path) === 'own' && (sources.open(path, true) as SourceFile | undefined)
    const file = parsed || { ...this.#bare(path), text: this.textOf(path) }
    if (this.#compiler.isStandard(path)) return file
    dependencies.add(path)
    if (this.kindOf(path) !== 'generated')
      this.#tags.strays.push(
        ...sources.remember(`lost ${path}`, () => lostFromDeclarations(file, workspace)),
      )
    return file
  })

  /** For questions that go by a file's path alone. */
  #bare(path: string): SourceFile {
    return { path, text: '', typescript: true, outline: EMPTY_OUTLINE }
  }

  textOf(path: string): string {
    const { sources, host } = this.#workspace
    return sources.remember(`text ${path}`, () => host.readFile(path) ?? '')
  }

  fileOf(node: Syntax): SourceFile {
    return this.open(this.#compiler.pathOf(node))
  }

  kindAt(node: Syntax): FileKind {
    return this.kindOf(this.#compiler.pathOf(node))
  }

  /** The compiler drops a byte-order mark, and we count it. */
  shiftIn({ text }: SourceFile): number {
    return +text.startsWith('\uFEFF')
  }

  spanOf(node: Syntax): Span {
    const shift = this.shiftIn(this.fileOf(node))
    return { start: node.getStart() + shift, end: node.end + shift }
  }

  placeOf(node: Syntax): Field['place'] {
    return placeIn(this.fileOf(node), this.spanOf(node))
  }

  /** A node as it is written. */
  sourceOf(node: Syntax): string {
    const { start, end } = this.spanOf(node)
    return this.fileOf(node).text.slice(start, end)
  }

  /** The tags of a member, a type or a constant. */
  tagsOf(node: Syntax): Tag[] {
    const marks = this.#marksIn(this.fileOf(node))
    if (marks.size === 0) return []
    const { name } = node
    // A computed name starts inside its brackets, and what has no name has its mark ahead of its parts.
    if (name) return marks.get(this.spanOf(name.expression ?? name).start)?.tags ?? []
    const { start, end } = this.spanOf(node)
    const [inner] = node.members ?? node.parameters ?? []
    const before = inner ? this.spanOf(inner).start : end
    return (
      [...marks.values()].find((mark) => mark.start >= start && mark.start < before)?.tags ?? []
    )
  }

  /** Whether a member or a type has `@pex` or `@access`. */
  readonly hasRule = memoized((node: Syntax): boolean => {
    const path = this.#compiler.pathOf(node)
    if (this.kindOf(path) !== 'own' || !this.mayHaveRules(path)) return false
    const names = this.#tags.namesIn(this.fileOf(node))
    return this.tagsOf(node).some(
      (tag) =>
        names.get(tag.name) === 'pex' || (names.get(tag.name) === 'access' && !isJsdocAccess(tag)),
    )
  })

  readonly #marksIn = memoized(
    ({ outline }: SourceFile): Map<number, Mark> =>
      new Map(outline.marks.map((mark) => [mark.start, mark])),
  )

  /** Depends on all that the entry imports, at any remove, and gives the project's own files among them. */
  imported(): string[] {
    return (this.#imported ??= this.#findImported())
  }

  /** For a search of a whole program, whose entry is just one file among these. */
  takeAsImported(paths: readonly string[]): void {
    this.#imported = [...paths]
    this.isSearch = true
  }

  #findImported(): string[] {
    const workspace = this.#workspace
    const paths = new Set([workspace.entry.path, ...this.#compiler.ambient])
    for (const path of paths) {
      workspace.dependencies.add(path)
      for (const { specifier, path: target } of this.#compiler.importsOf(path)) {
        // For the files that steer the import, and those that could take it over.
        workspace.locate(specifier, this.#bare(path))
        if (target) (isInstalled(target) ? workspace.dependencies : paths).add(target)
      }
    }
    return [...paths]
  }

  /** Whether anything that the entry imports may have a `@derive` line, which always speaks of `who`. */
  readonly mayDerive = memoized((_: void): boolean => {
    const paths = this.imported().flatMap((path) => [
      path,
      ...this.#compiler.importsOf(path).flatMap((one) => one.path ?? []),
    ])
    return paths.some((path) => {
      const kind = this.kindOf(path)
      return (
        kind === 'generated' ||
        (kind === 'own' && (isInstalled(path) || /\bwho\./.test(this.textOf(path))))
      )
    })
  })

  /** Whether a file may have any tag that a field passes on: a rule, roles, or `@json -`. */
  readonly mayHaveTags = memoized(
    (path: string): boolean =>
      this.mayTagTypes(path) ||
      /@json|json:"/.test(this.textOf(path)) ||
      !!this.#workspace.settingsOf(this.#bare(path)).tagNames ||
      !!this.#workspace.overrides.tagNames,
  )

  readonly mayTagTypes = memoized(
    (path: string): boolean => this.mayHaveRules(path) || /@roles|roles:"/.test(this.textOf(path)),
  )

  mayHaveRules(path: string): boolean {
    const { overrides, entry, sources } = this.#workspace
    const names = [overrides.tagNames, this.#workspace.settingsOf(entry).tagNames]
    return sources.remember(`hint ${JSON.stringify(names)} ${path}`, () =>
      mayHaveRules(this.textOf(path), ...names),
    )
  }
}
