import { FieldtagsError, mayUseMacros, type Project } from '@fieldtags/core'
import type { PermissionsOptions } from '@fieldtags/core/check/options'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { callsIn } from '@fieldtags/core/expand/survey'
import { changedSince } from '@fieldtags/core/node/changes'
import type { Workspace } from '@fieldtags/core/resolve/modules/workspace'
import { parseDerive } from '@fieldtags/core/resolve/tags/derive-grammar'
import { parsePex } from '@fieldtags/core/resolve/tags/grammar'
import { mayHaveRules } from '@fieldtags/core/resolve/tags/hints'
import { ownTagOf, tagNamesOf } from '@fieldtags/core/resolve/tags/tag-names'
import type { Roles } from '../reports/findings.ts'
import type { PackageFiles } from './package-files.ts'

/** The role in a Prisma schema's `/// @derive owner: authorId == who.id`. */
const DERIVED_IN_SCHEMA = /(?<=@derive[ \t]+)[^\s:]+(?=[ \t]*:)/g

interface Entry {
  roles: Roles | undefined
  /** The files that it was read from, and when. */
  sources: string[]
  moment: number
}

/**
 * The roles that each file derives and names. Whether `owner` is a misspelling in one file depends on
 * all the others, so these are read without working out a type, and again only after a change.
 */
export class RoleIndex {
  readonly #project: Project
  readonly #entries = new Map<string, Entry>()

  constructor(project: Project) {
    this.#project = project
  }

  of({ paths, folder }: PackageFiles): Map<string, Roles> {
    // The manifest can rename our tags.
    const manifest = this.#entries.get(folder)
    if (manifest && changedSince(manifest.sources, manifest.moment)) this.#entries.clear()
    this.#entries.set(folder, {
      roles: undefined,
      sources: [`${folder}/package.json`],
      moment: Date.now(),
    })
    const found = new Map<string, Roles>()
    for (const path of paths) {
      let entry = this.#entries.get(path)
      if (!entry || changedSince(entry.sources, entry.moment))
        this.#entries.set(path, (entry = this.#read(path)))
      if (entry.roles) found.set(path, entry.roles)
    }
    const { host } = this.#project
    for (const path of host.prismaFiles?.(folder) ?? []) {
      const derived = (host.readFile(path) ?? '').match(DERIVED_IN_SCHEMA) ?? []
      found.set(path, { derived, rules: [] })
    }
    return found
  }

  #read(path: string): Entry {
    const entry: Entry = { roles: undefined, sources: [path], moment: Date.now() }
    const text = this.#project.host.readFile(path) ?? ''
    try {
      if (mayUseMacros(text) || mayHaveRules(text, ...this.#project.tagNamesFor(path)))
        this.#project.inspect(path, (workspace) => {
          entry.roles = rolesIn(workspace)
          // A call's options may be a constant of another file.
          entry.sources.push(...[...workspace.dependencies].filter((one) => !one.endsWith('.json')))
        })
    } catch (error) {
      // That file's own answer has the error.
      if (!(error instanceof FieldtagsError)) throw error
    }
    return entry
  }
}

function rolesIn(workspace: Workspace): Roles {
  const file = workspace.entry
  const names = tagNamesOf(file, workspace)
  const roles: Roles = { derived: [], rules: [] }
  for (const tag of file.outline.marks.flatMap(({ tags }) => tags)) {
    const own = ownTagOf(tag, names)
    const derivation = own === 'derive' && parseDerive(tag.value)
    if (derivation && 'value' in derivation) roles.derived.push(derivation.value.role)
    const rule = own === 'pex' && parsePex(tag.value)
    if (rule && 'value' in rule)
      roles.rules.push({ ...rule.value, tag: { ...tag, file }, holder: '' })
  }
  for (const { options } of callsIn(workspace, new Resolvers(workspace), []))
    roles.derived.push(...((options as PermissionsOptions).derive ?? []))
  return roles
}
