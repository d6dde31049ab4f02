import { type Problem, problem } from '../../diagnostics/problem.ts'
import type { ProjectConfig } from '../../host.ts'
import type { Span, Tag } from '../../read/outline.ts'
import { isDeclarationFile } from '../../read/script.ts'
import { looksLikeRule } from '../../read/tags.ts'
import { OWN_TAGS, type OwnTag } from '../../settings.ts'
import type { SourceFile } from '../../sources.ts'
import {
  isJsdocAccess,
  parseAccess,
  parseAccessor,
  type Parsed,
  parseJson,
  parsePex,
  parseRoles,
} from './grammar.ts'
import { excerptAt, type PlacedTag, type RuleBody } from '../../model/model.ts'
import {
  type AccessorTag,
  hasProse,
  JSDOC_ACCESS,
  type JsonTag,
  placeOfTag,
  placedIn,
} from '../../model/tags.ts'
import { derivationsOf, deriveKey } from '../../model/derivations.ts'
import { looksLikeDerivation, parseDerive } from './derive-grammar.ts'
import { GUARDED, intendedName, ownTagOf, type TagNames, tagNamesOf } from './tag-names.ts'
import { isInstalled, type Workspace } from '../modules/workspace.ts'

export { placeOfTag }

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

const GRAMMARS: Record<Exclude<OwnTag, 'derive'>, (value: string) => Parsed<unknown>> = {
  pex: parsePex,
  access: parseAccess,
  roles: parseRoles,
  json: parseJson,
  accessor: parseAccessor,
  opaque: (value) => (value === '' ? { value } : { fault: 'takes no value' }),
}

const RULE_TAGS: readonly (OwnTag | undefined)[] = ['pex', 'access', 'roles', 'opaque', 'derive']

/** Marks the faults of a permission tag, since a user's own tag may have the same name. */
function about(own: OwnTag | undefined, found: Problem): Problem {
  return RULE_TAGS.includes(own) ? { ...found, ofRule: true } : found
}

/** A tag on a type that must not be ignored, if it has one. */
export function guardedIn({ rules, byName }: TagSet): PlacedTag | undefined {
  return rules[0]?.tag ?? byName.get('accessor')?.[0] ?? derivationsOf({ tags: byName })[0]?.tag
}

/** Tells our tags from the others, and checks how ours are written and where they stand. */
export class TagSorter {
  readonly #workspace: Workspace
  readonly #names = new Map<SourceFile, TagNames>()
  readonly #configs = new Map<SourceFile, ProjectConfig | undefined>()
  #parsed?: Map<string, Parsed<unknown>>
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
        this.strays.push(...strayProblems(placedIn(file, tag), names))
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
        tags.some(
          (tag) =>
            (tag.name === 'derive' ? ownTagOf(tag, names) : names.has(tag.name)) ||
            intendedName(tag, names),
        ),
    )
  }

  sort(tags: readonly Tag[], file: SourceFile, holder: Holder): TagSet {
    const names = this.namesIn(file)
    const set: TagSet = { byName: new Map(), rules: [], problems: [] }
    for (const written of tags) {
      const tag = placedIn(file, written)
      const own = ownTagOf(tag, names)
      if (holder.kind === 'method') set.problems.push(...strayProblems(tag, names))
      else if (own === 'access' && isJsdocAccess(tag)) set.byName.set(JSDOC_ACCESS, [tag])
      else if (own === 'derive' && holder.kind === 'type') this.#addDerivation(tag, holder, set)
      else if (own && own !== 'derive') this.#addOwn(own, tag, holder, set)
      else {
        // On a field, @derive is an error only to what enforces rules. Others get it as written.
        set.problems.push(...(own ? strayProblems : nearMiss)(tag, names))
        // A standard name that was renamed away is free for other uses, and must not pass for ours.
        const key =
          tag.name !== 'derive' && OWN_TAGS.includes(tag.name as OwnTag) ? `@${tag.name}` : tag.name
        if (tag.spelling === 'loose') continue
        if (!set.byName.has(key)) set.byName.set(key, [])
        set.byName.get(key)!.push(tag)
      }
    }
    return set
  }

  #addDerivation(tag: PlacedTag, holder: Holder, set: TagSet): void {
    this.#checkSurvival(tag, holder, set)
    const parsed = tag.proseAfter ? { fault: 'has words after its value' } : parseDerive(tag.value)
    // A malformed line still names its role, so that this is its only error.
    const key = deriveKey(tag.value.split(/[\s:：]/)[0]!)
    const lines = [...(set.byName.get(key) ?? []), tag]
    set.byName.set(key, lines)
    tag.group = `${tag.file.path} ${lines[0]!.start}`
    if ('value' in parsed) tag.derive = parsed.value
    else
      set.problems.push(
        about('derive', problem('malformed-tag', placeOfTag(tag), tag.name, parsed.fault)),
      )
  }

  #addOwn(own: Exclude<OwnTag, 'derive'>, tag: PlacedTag, holder: Holder, set: TagSet): void {
    // On a type, @json and @opaque mean nothing to us.
    if (holder.kind === 'type' && (own === 'json' || own === 'opaque')) return
    const place = placeOfTag(tag)
    const report = (found: Problem): void => void set.problems.push(about(own, found))
    const earlier = set.byName.get(own) ?? []
    set.byName.set(own, earlier[0] ? [earlier[0], tag] : [tag])
    if (holder.kind === 'field' && own === 'roles') {
      const reason = 'declares the roles of a type, and is no rule for a field'
      return report(problem('malformed-tag', place, tag.name, reason))
    }
    if (earlier.length > 0) report(problem('duplicate-tag', place, tag.name, holder.name))
    if (own === 'pex' || own === 'access' || own === 'roles') this.#checkSurvival(tag, holder, set)

    const parsed = hasProse(tag)
      ? { fault: 'has words after its value' }
      : this.#parse(own, tag.value)
    if ('fault' in parsed) {
      report(problem('malformed-tag', place, tag.name, parsed.fault))
      // The field stays closed and counts as tagged, so that this is its only error.
      if (own === 'pex' || own === 'access') set.rules.push({ kind: 'pex', grants: [], tag })
    } else if (own === 'pex' || own === 'access')
      set.rules.push(ruleAt(tag, parsed.value as RuleBody))
    else if (own === 'roles') set.roles = parsed.value as string[]
    else if (own === 'json') tag.json = parsed.value as JsonTag
    else if (own === 'accessor') tag.accessor = parsed.value as AccessorTag
  }

  #parse(own: Exclude<OwnTag, 'derive'>, value: string): Parsed<unknown> {
    // Most fields of a project repeat a few tags.
    const known = (this.#parsed ??= this.#workspace.sources.remember('parsed tags', () => ({
      byText: new Map<string, Parsed<unknown>>(),
    })).byText)
    const key = `${own} ${value}`
    let parsed = known.get(key)
    if (!parsed) known.set(key, (parsed = GRAMMARS[own](value)))
    return parsed
  }

  /** The config under which tsc writes a file's declarations for others to read, if it does. */
  #publisherOf(file: SourceFile): ProjectConfig | undefined {
    const { path, typescript } = file
    if (!typescript || isDeclarationFile(path) || isInstalled(path)) return undefined
    const { host, dependencies } = this.#workspace
    const info = host.packageOf(path)
    if (info) dependencies.add(info.file)
    // Nothing reads an application's declaration files.
    if (info?.importable === false) return undefined
    const config = host.configOf(path)
    for (const one of config.files) dependencies.add(one)
    return config
  }

  #checkSurvival(tag: PlacedTag, holder: Holder, set: TagSet): void {
    if (!holder.published) return
    if (!this.#configs.has(tag.file)) this.#configs.set(tag.file, this.#publisherOf(tag.file))
    const config = this.#configs.get(tag.file)
    if (!config) return
    const { declarations, files } = config
    const reason =
      declarations === 'without-comments'
        ? 'the tsconfig sets "removeComments"'
        : declarations === 'with-comments' &&
          !tag.survives &&
          'it is not in a leading JSDoc comment'
    if (!reason) return
    const lost = problem('lost-tag', placeOfTag(tag), tag.name, reason)
    set.problems.push({ ...lost, once: `${files[0]} ${declarations}`, ofRule: true })
  }
}

function ruleAt(tag: PlacedTag, body: RuleBody): TagSet['rules'][number] {
  return body.kind === 'pex'
    ? { kind: 'pex', grants: body.grants, tag }
    : { kind: 'access', groups: body.groups, tag }
}

function nearMiss(tag: PlacedTag, names: TagNames): Problem[] {
  const intended = intendedName(tag, names)
  if (!intended) return []
  const place = placeOfTag(tag)
  return [about(names.get(intended), problem('misspelt-tag', place, excerptAt(place), intended))]
}

function strayProblems(tag: PlacedTag, names: TagNames): Problem[] {
  const own = ownTagOf(tag, names)
  if (!own)
    return looksLikeRule(tag.value) || looksLikeDerivation(tag.value) ? nearMiss(tag, names) : []
  if (own === 'derive') {
    if (!looksLikeDerivation(tag.value) && !(tag.opensLine && tag.spelling === 'jsdoc')) return []
    const message = `@${tag.name} belongs to no object type here.`
    const mend = 'Put it above the type whose values it is asked of.'
    return [about(own, { ...problem('stray-tag', placeOfTag(tag), tag.name), message, mend })]
  }
  // Prose may mention a tag in passing.
  const meant =
    looksLikeRule(tag.value) ||
    (tag.opensLine && !isJsdocAccess(tag)) ||
    (own === 'pex' && /^\S+:/.test(tag.value))
  return GUARDED.includes(own) && meant
    ? [about(own, problem('stray-tag', placeOfTag(tag), tag.name))]
    : []
}
