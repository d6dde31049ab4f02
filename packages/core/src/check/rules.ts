import { type Place, type Problem, problem } from '../diagnostics/problem.ts'
import { type Field, hasRules, type Struct, type TagRule, type TagUse } from '../model/model.ts'
import { isDeriveKey, roleOfKey } from '../model/derivations.ts'
import type { Surroundings } from '../model/source.ts'
import { actionsOf, JSDOC_ACCESS, placeOfTag } from '../model/tags.ts'
import type { Settings } from '../settings.ts'
import { ACTIONS, allows, type FieldRule, isForAnyone } from './plan.ts'

/** What a call says for itself. */
export interface CallSettings extends Omit<Settings, 'tagNames' | 'tsconfig'> {
  derived: string[]
  place: Place
}

export const OPEN: FieldRule = {
  open: true,
  anyone: [],
  provided: false,
  read: [],
  create: [],
  update: [],
}
export const CLOSED: FieldRule = { ...OPEN, open: false }
const STRICTNESS = [undefined, 'allow', 'deny', 'error'] as const

/** Works out each field's rule from its tags, its type and the settings. */
export class RuleBook {
  readonly #workspace: Surroundings
  readonly #call: CallSettings
  readonly #problems: Problem[]
  readonly #interned = new Map<string, FieldRule>()
  readonly #standIns = new Map<FieldRule, FieldRule>()
  /** Most fields of a type repeat a few tags. */
  readonly #byText = new Map<string, FieldRule>()
  /** Every role that was declared or named, in the order met. */
  readonly roles = new Set<string>()
  declaresRoles = false
  /** The tags for which no roles are declared. */
  readonly undeclared = new Set<TagRule>()
  /** The roles that can't be claimed: the call's derived ones, and those that a type or a class derives. */
  readonly derived: Set<string>

  constructor(workspace: Surroundings, call: CallSettings, problems: Problem[]) {
    this.#workspace = workspace
    this.#call = call
    this.derived = new Set(call.derived)
    this.#problems = problems
  }

  /** A book for the same call, whose roles and problems are its own. */
  apart(problems: Problem[]): RuleBook {
    return new RuleBook(this.#workspace, this.#call, problems)
  }

  get rules(): FieldRule[] {
    return [...this.#interned.values()]
  }

  ruleOf(field: Field, struct: Struct): FieldRule {
    this.#checkJsdocAccess(field)
    this.noteDerived(struct)
    const tagged = field.rules.some(({ kind }) => kind !== 'untagged')
    const parts = field.rules.map((rule) =>
      rule.kind === 'untagged' ? this.#untagged(field, rule, tagged) : this.#tagged(rule, struct),
    )
    if (!tagged && hasRules(struct)) parts.push(this.#untagged(field, struct.uses, false))
    return allOf(parts)
  }

  /** From now on, the roles that this type derives are known, and can't be claimed. */
  noteDerived({ tags }: Struct): void {
    for (const key of tags.keys()) if (isDeriveKey(key)) this.derived.add(roleOfKey(key))
  }

  /** The one object that stands for all rules equal to this one. */
  intern(rule: FieldRule): FieldRule {
    if (!this.#standIns.has(rule)) {
      const key = JSON.stringify([
        rule.open,
        rule.provided,
        rule.anyone,
        ACTIONS.map((action) => rule[action].toSorted()),
      ])
      if (!this.#interned.has(key)) this.#interned.set(key, rule)
      this.#standIns.set(rule, this.#interned.get(key)!)
    }
    return this.#standIns.get(rule)!
  }

  #checkJsdocAccess({ tags, name }: Field): void {
    const [tag] = tags.get(JSDOC_ACCESS) ?? []
    if (tag && !tags.has('pex') && !tags.has('access')) {
      this.#problems.push(problem('jsdoc-access', placeOfTag(tag), tag.value, name))
    }
  }

  #untagged(field: Field, uses: TagUse, taggedElsewhere: boolean): FieldRule {
    const workspace = this.#workspace
    // Neither the type's package nor the caller's can loosen what the other asks for.
    const levels = [field.place.file, workspace.entry].map((file) =>
      STRICTNESS.indexOf(workspace.settingsOf(file).untagged),
    )
    const policy =
      this.#call.untagged ?? workspace.overrides.untagged ?? STRICTNESS[Math.max(...levels)]
    if (policy === 'error') {
      if (taggedElsewhere) return OPEN
      this.#problems.push(problem('untagged-field', field.place, field.name))
    }
    return policy === 'allow' || (policy === undefined && !uses.access) ? OPEN : CLOSED
  }

  #declaredRoles(rule: TagRule, struct: Struct): readonly string[] | undefined {
    const workspace = this.#workspace
    const { roles: ofCall, place } = this.#call
    const ofPackage = workspace.settingsOf(rule.tag.file).roles
    const declared = rule.roles ?? ofPackage ?? struct.roles
    // The plugin's list is a default like package.json's, so a type's own @roles may differ from it.
    const given = ofCall ?? (declared === ofPackage ? workspace.overrides.roles : undefined)
    if (declared && given && declared.join() !== given.join()) {
      this.#problems.push(
        problem('roles-conflict', place, [...given], [...declared], rule.holder || struct.name),
      )
    }
    return (
      declared ?? ofCall ?? workspace.overrides.roles ?? workspace.settingsOf(workspace.entry).roles
    )
  }

  #tagged(rule: TagRule, struct: Struct): FieldRule {
    const roles = this.#declaredRoles(rule, struct)
    if (!roles) this.undeclared.add(rule)
    const key = `${rule.kind} ${roles?.join() ?? ''} ${rule.tag.value}`
    const before = this.#problems.length
    const known = this.#byText.get(key) ?? this.#evaluate(rule, roles)
    // A wrong tag is worked out again, so that each place gets its own error.
    if (this.#problems.length === before) this.#byText.set(key, known)
    return known
  }

  #evaluate(rule: TagRule, roles: readonly string[] | undefined): FieldRule {
    for (const role of roles ?? []) this.roles.add(role)
    this.declaresRoles ||= roles !== undefined
    const grants =
      rule.kind === 'pex' ? this.#pexGrants(rule, roles) : this.#accessGrants(rule, roles)
    const anyone = actionsOf(grants.get('**') ?? '')
    grants.delete('**')
    const named = [...grants.keys()]
    const having = (letters: RegExp): string[] =>
      named.filter((role) => letters.test(grants.get(role)!))
    return {
      open: false,
      anyone,
      provided: having(/p/).length > 0,
      read: having(/r/),
      create: having(/[cw]/),
      update: having(/[uw]/),
    }
  }

  #pexGrants(
    rule: TagRule & { kind: 'pex' },
    roles: readonly string[] | undefined,
  ): Map<string, string> {
    const grants = new Map<string, string>()
    const rest = rule.grants.find(({ role }) => role === '*')
    if (rest && !roles)
      this.#problems.push(problem('roles-required', placeOfRole(rule, '*'), '"*"'))
    if (rest) for (const role of roles ?? []) grants.set(role, rest.letters)
    for (const { role, letters } of rule.grants) {
      if (role === '**') grants.set(role, letters)
      if (role === '*' || role === '**') continue
      if (roles && !roles.includes(role) && !this.derived.has(role)) {
        this.#problems.push(
          problem('unknown-role', placeOfRole(rule, role), role, [...roles, ...this.derived]),
        )
      }
      this.roles.add(role)
      grants.set(role, letters)
    }
    return grants
  }

  #accessGrants(
    { groups, tag }: TagRule & { kind: 'access' },
    roles: readonly string[] | undefined,
  ): Map<string, string> {
    const place = placeOfTag(tag)
    if (!roles) this.#problems.push(problem('roles-required', place, `@${tag.name}`))
    else if (groups.length !== roles.length * 2)
      this.#problems.push(problem('access-length', place, groups, [...roles]))
    if (groups.includes('p') && !/^.p(?:.-)*$/.test(groups))
      this.#problems.push(problem('misplaced-provided', place, groups))
    return new Map(
      roles?.map((role, position) => [role, groups.slice(position * 2, position * 2 + 2)]),
    )
  }
}

/** Whether only the built-in callers get past it. */
export function isClosed(rule: FieldRule): boolean {
  return (
    !rule.provided &&
    ACTIONS.every((action) => !isForAnyone(rule, action) && rule[action].length === 0)
  )
}

/** The rule that allows only what each of these allows. */
export function allOf(rules: FieldRule[]): FieldRule {
  const parts = rules.filter(({ open }) => !open)
  if (parts.length <= 1) return parts[0] ?? OPEN
  const [read, create, update] = ACTIONS.map((action) =>
    [...new Set(parts.flatMap((part) => part[action]))].filter((role) =>
      parts.every((part) => allows(part, role, action)),
    ),
  ) as [string[], string[], string[]]
  const anyone = ACTIONS.filter((action) => parts.every((part) => isForAnyone(part, action)))
  return {
    open: false,
    anyone,
    provided: rules.some(({ provided }) => provided),
    read,
    create,
    update,
  }
}

export function placeOfRole({ tag }: TagRule, role: string): Place {
  const written = tag.file.text.slice(tag.start, tag.end)
  for (const { 1: name, index } of written.matchAll(/([^\s,:"]+)\s*:(?!")/g)) {
    if (name === role)
      return { file: tag.file, start: tag.start + index, end: tag.start + index + role.length }
  }
  return placeOfTag(tag)
}
