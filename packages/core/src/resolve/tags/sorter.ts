import { type Place, placeIn, type Problem, problem } from '../../diagnostics/problem.ts'
import type { Span, Tag } from '../../read/outline.ts'
import { isDeclarationFile } from '../../read/script.ts'
import { looksLikeRule } from '../../read/tags.ts'
import { OWN_TAGS, type OwnTag } from '../../settings.ts'
import type { SourceFile } from '../../sources.ts'
import {
  hasProse,
  isJsdocAccess,
  parseAccess,
  parseAccessor,
  type Parsed,
  parseJson,
  parsePex,
  parseRoles,
} from './grammar.ts'
import { excerptAt, type PlacedTag, type RuleBody } from '../../model/model.ts'
import { GUARDED, intendedName, type TagNames, tagNamesOf } from './tag-names.ts'
import { isInstalled, type Workspace } from '../modules/workspace.ts'

/** The tags of one field or type, sorted out. */
export interface TagSet {
  byName: Map<string, PlacedTag[]>
  rules: (RuleBody & { tag: PlacedTag })[]
  roles?: string[]
  problems: Problem[]
}

export interface Holder {
  name: string
  /** A method can hold no tag of ours. */
  kind: 'field' | 'type' | 'method'
  /** Whether tsc would write it into a declaration file. */
  published: boolean
}

/** JSDoc's `@access private` is kept under this key, apart from real rules. */
export const JSDOC_ACCESS = 'access (JSDoc)'

const GRAMMARS: Record<OwnTag, (value: string) => Parsed<unknown>> = {
  pex: parsePex,
  access: parseAccess,
  roles: parseRoles,
  json: parseJson,
  accessor: parseAccessor,
  opaque: (value) => (value === '' ? { value } : { fault: 'takes no value' }),
}

export function placeOfTag(tag: PlacedTag): Place {
  return placeIn(tag.file, tag)
}

/** Tells our tags from the others, and checks how ours are written and where they stand. */
export class TagSorter {
  readonly #workspace: Workspace
  readonly #names = new Map<SourceFile, TagNames>()
  /** Tags that belong to nothing, in each file whose tags have been looked at. */
  readonly strays: Problem[] = []

  constructor(workspace: Workspace) {
    this.#workspace = workspace
  }

  namesIn(file: SourceFile): TagNames {
    let names = this.#names.get(file)
    if (!names) {
      this.#names.set(file, (names = tagNamesOf(file, this.#workspace)))
      for (const tag of file.outline.strays)
        this.strays.push(...strayProblems({ ...tag, file }, names))
    }
    return names
  }

  /** Whether a constant, or a property of an object literal, has a tag of ours in this stretch. */
  hasOwnIn(file: SourceFile, span: Span): boolean {
    const names = this.namesIn(file)
    return file.outline.marks.some(
      ({ start, role, tags }) =>
        (role === 'constant' || role === 'property') &&
        start >= span.start &&
        start < span.end &&
        tags.some((tag) => names.has(tag.name) || intendedName(tag, names)),
    )
  }

  sort(tags: readonly Tag[], file: SourceFile, holder: Holder): TagSet {
    const names = this.namesIn(file)
    const set: TagSet = { byName: new Map(), rules: [], problems: [] }
    for (const written of tags) {
      const tag = { ...written, file }
      const own = tag.spelling === 'loose' ? undefined : names.get(tag.name)
      if (holder.kind === 'method') set.problems.push(...strayProblems(tag, names))
      else if (own === 'access' && isJsdocAccess(tag)) set.byName.set(JSDOC_ACCESS, [tag])
      else if (own) this.#addOwn(own, tag, holder, set)
      else {
        set.problems.push(...nearMiss(tag, names))
        // A standard name that was renamed away is free for other uses, and must not pass for ours.
        const key = OWN_TAGS.includes(tag.name as OwnTag) ? `@${tag.name}` : tag.name
        if (tag.spelling === 'loose') continue
        if (!set.byName.has(key)) set.byName.set(key, [])
        set.byName.get(key)!.push(tag)
      }
    }
    return set
  }

  #addOwn(own: OwnTag, tag: PlacedTag, holder: Holder, set: TagSet): void {
    const place = placeOfTag(tag)
    // On a type, @json and @opaque mean nothing to us. On a field, @roles is a rule gone wrong.
    if (holder.kind === 'type' && (own === 'json' || own === 'opaque')) return
    if (holder.kind === 'field' && own === 'roles') {
      set.problems.push(
        problem(
          'malformed-tag',
          place,
          tag.name,
          'declares the roles of a type, and is no rule for a field',
        ),
      )
      return
    }
    if (set.byName.has(own))
      set.problems.push(problem('duplicate-tag', place, tag.name, holder.name))
    set.byName.set(own, [tag])
    if (own === 'pex' || own === 'access' || own === 'roles') this.#checkSurvival(tag, holder, set)

    const parsed = hasProse(tag)
      ? { fault: 'has words after its value' }
      : this.#workspace.sources.remember(`@${own} ${tag.value}`, () => GRAMMARS[own](tag.value))
    if ('fault' in parsed) {
      set.problems.push(problem('malformed-tag', place, tag.name, parsed.fault))
      // The field stays closed and counts as tagged, so that this is its only error.
      if (own === 'pex' || own === 'access') set.rules.push({ kind: 'pex', grants: [], tag })
    } else if (own === 'pex' || own === 'access')
      set.rules.push({ ...(parsed.value as RuleBody), tag })
    else if (own === 'roles') set.roles = parsed.value as string[]
  }

  #checkSurvival(tag: PlacedTag, holder: Holder, set: TagSet): void {
    const { path, typescript } = tag.file
    if (!holder.published || !typescript || isDeclarationFile(path) || isInstalled(path)) return
    const { declarations, files } = this.#workspace.host.configOf(path)
    for (const file of files) this.#workspace.dependencies.add(file)
    const reason =
      declarations === 'without-comments'
        ? 'the tsconfig sets "removeComments"'
        : declarations === 'with-comments' &&
          !tag.survives &&
          'it is not in a leading JSDoc comment'
    if (reason) set.problems.push(problem('lost-tag', placeOfTag(tag), tag.name, reason))
  }
}

function nearMiss(tag: PlacedTag, names: TagNames): Problem[] {
  const intended = intendedName(tag, names)
  const place = placeOfTag(tag)
  return intended ? [problem('misspelt-tag', place, excerptAt(place), intended)] : []
}

function strayProblems(tag: PlacedTag, names: TagNames): Problem[] {
  const own = tag.spelling === 'loose' ? undefined : names.get(tag.name)
  if (!own) return looksLikeRule(tag.value) ? nearMiss(tag, names) : []
  // Prose may mention a tag in passing.
  const meant =
    looksLikeRule(tag.value) ||
    (tag.opensLine && !isJsdocAccess(tag)) ||
    (own === 'pex' && /^\S+:/.test(tag.value))
  return GUARDED.includes(own) && meant ? [problem('stray-tag', placeOfTag(tag), tag.name)] : []
}
