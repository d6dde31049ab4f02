import type { AccessorPlan } from '../check/accessors.ts'
import type { AccessorsOptions, PermissionsOptions, StructTagsOptions } from '../check/options.ts'
import type { Subject } from '../check/permissions.ts'
import type { Plan } from '../check/plan.ts'
import { isError, type Problem, problem } from '../diagnostics/problem.ts'
import { planAccessorCall } from '../expand/accessors.ts'
import { type Call, Resolvers } from '../expand/calls.ts'
import type { CheckedCall } from '../expand/file.ts'
import { structTagsValue } from '../expand/literals.ts'
import { planCall } from '../expand/permissions.ts'
import {
  callsIn,
  type DeclaredType,
  declaredTypes,
  isTagged,
  planDeclared,
} from '../expand/survey.ts'
import type { Binding } from '../resolve/modules/lookup.ts'
import { excerptAt, membersOf, type Type } from '../model/model.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import { isPrismaClient } from '../resolve/adapters/prisma/client.ts'
import { signatureOf, typedAccessors } from './accessor-types.ts'
import { makingsOf, needsCompiler, plainestName, spellOut, writtenOf } from './inferred.ts'
import type { Rings } from './rings.ts'
import type { TypeText } from './type-text.ts'

/** Something to tell the compiler about a type. */
export type Fact = {
  /** How the declaration file names the type, if it can. */
  type: string | undefined
  /** Equal for types that the compiler might not tell apart. */
  outline: string
  /** The keys that it could be registered under. */
  keys: string[]
  /** Whether the compiler worked it out, so that its fields' types are found by indexing into it. */
  inferred?: boolean
} & (
  | { kind: 'permissions'; plan: Plan; called: boolean }
  | { kind: 'accessors' | 'accessorsWithOptions'; members: (type: string) => string[] }
  | { kind: 'tags' | 'tagsWithOptions' | 'flatTags'; value: Map<string, unknown> }
)

/** Members to merge into a class. */
export interface Augmentation {
  binding: Binding
  path: string[]
  members: string[]
}

export interface Findings {
  facts: Fact[]
  augmentations: Augmentation[]
  problems: Problem[]
  rings: Rings
}

/** Adds what one file has to say. `checked` are its calls, if it has been expanded in this workspace. */
export function collect(
  workspace: Workspace,
  text: TypeText,
  findings: Findings,
  checked?: readonly CheckedCall[],
): void {
  const resolvers = checked?.[0]?.resolvers ?? new Resolvers(workspace)
  const calls = checked?.map(({ call }) => call) ?? callsIn(workspace, resolvers, findings.problems)
  const before = findings.facts.length
  for (const [position, call] of calls.entries()) {
    const problems: Problem[] = []
    collectCall(call, text, findings, problems, checked?.[position])
    findings.problems.push(...problems)
  }
  const called = new Set(
    findings.facts
      .slice(before)
      .flatMap(({ kind, type }) => (kind === 'permissions' ? [type] : [])),
  )
  // So that View<T, Role> works for a type that no call names. If it doesn't stand on its own, it is skipped.
  for (const declared of declaredTypes(resolvers.with())) {
    const { binding, generic, resolver } = declared
    const name = generic ? undefined : text.nameOf(binding)
    if (name === undefined || called.has(name) || !isWorthPlanning(declared)) continue
    const known = findings.rings.find(binding, workspace)
    const inferred = !known && needsCompiler(writtenOf(declared), true)
    const type = inferred ? plainestName(binding, resolver, text) : name
    if (called.has(type)) continue
    const problems: Problem[] = []
    const plan = known ?? planDeclared(declared, problems)
    if (problems.some(isError)) continue
    findings.facts.push({
      ...describe(declared),
      type,
      inferred,
      kind: 'permissions',
      plan: known || inferred ? plan : findings.rings.keep(plan, workspace),
      called: false,
    })
  }
}

/** The compiler is asked only about an alias that is made from something tagged, and not from a view of it. */
function isWorthPlanning(declared: DeclaredType): boolean {
  // Prisma writes some forty types for each model. Any but the row's own is planned once a call names it.
  if (isPrismaClient(declared.binding.file.text) && !declared.name.endsWith('Model')) return false
  const written = writtenOf(declared)
  if (!needsCompiler(written, false)) return isTagged(declared)
  const { binding, place, resolver } = declared
  const { declaration } = binding
  const bases = 'extends' in declaration ? declaration.extends : []
  const spans = declaration.kind === 'alias' ? [declaration.type] : bases
  const makings = spans.map((span) => makingsOf(binding, span, resolver))
  return (
    !makings.some(({ circular }) => circular) &&
    (makings.some(({ tagged }) => tagged) || isTagged({ type: written, place })) &&
    isTagged(declared)
  )
}

function collectCall(
  call: Call,
  text: TypeText,
  findings: Findings,
  problems: Problem[],
  checked: CheckedCall | undefined,
): void {
  const { macro, owner, optionsNode } = call
  if (macro === 'structInfo' || (macro === 'permissions' && owner)) return
  let found: ReturnType<typeof namingsOf> | undefined
  const namings = (): ReturnType<typeof namingsOf> => (found ??= namingsOf(call, text))
  const add = (fact: DistributedOmit<Fact>): void => {
    if (problems.some(isError)) return
    for (const naming of namings())
      findings.facts.push({ ...describe(call.subject), ...naming, ...fact })
  }
  if (macro === 'permissions') {
    const { roles, naming, untagged } = call.options as PermissionsOptions
    // The macro's own types give such a call the general level.
    if (roles || naming || untagged) return
    problems.push(...(checked?.problems ?? []))
    const plan = checked?.plan ?? planCall(call, problems)
    const isPlain =
      !optionsNode &&
      !problems.some(isError) &&
      namings().every(({ inferred }) => inferred === false)
    add({
      kind: 'permissions',
      plan: isPlain ? findings.rings.keep(plan, call.resolver.workspace) : plan,
      called: true,
    })
  } else if (macro === 'structTags') {
    const kind = (call.options as StructTagsOptions).flat
      ? 'flatTags'
      : optionsNode
        ? 'tagsWithOptions'
        : 'tags'
    add({ kind, value: structTagsValue(call, problems) })
  } else {
    const plan = planAccessorCall(call as Call<AccessorsOptions>, problems)
    if (!plan || problems.some(isError)) return
    const { workspace } = call.resolver
    if (owner) return augment(plan, call, text, findings)
    const members = (type: string): string[] =>
      typedAccessors(plan, type, text, workspace).map((typed) => signatureOf(typed, plan))
    add({ kind: optionsNode ? 'accessorsWithOptions' : 'accessors', members })
  }
}

type DistributedOmit<T> = T extends unknown ? Omit<T, 'type' | 'outline' | 'keys'> : never

/** How the declaration file can write a call's type. An import is traced to its source, so that equal types get equal text. */
function namingsOf(
  { macro, type, subject, scope, resolver }: Call,
  text: TypeText,
): Pick<Fact, 'type' | 'inferred'>[] {
  const { workspace, lookup } = resolver
  const site = { file: workspace.entry, scope }
  const inferred = needsCompiler(
    resolver.ref(type, resolver.frameAt(site)),
    macro === 'permissions',
  )
  const plain = type.kind === 'reference' && !type.source && type.arguments.length === 0
  const [binding] = plain ? lookup.path(site, type.path, 'type').bindings : []
  const name =
    (binding && (inferred ? plainestName(binding, resolver, text) : text.nameOf(binding))) ??
    text.of(subject.place, site, workspace)
  if (!inferred || (name && !makingsOf(site, type, resolver).circular))
    return [{ type: name, inferred }]
  // The compiler may not take the copy for the type, so that also counts as one without a name.
  const copy = spellOut(subject.type.get())
  return [{ type: undefined }, ...(copy ? [{ type: `(${copy})` }] : [])]
}

function augment(
  plan: AccessorPlan,
  { subject, resolver }: Call,
  text: TypeText,
  findings: Findings,
): void {
  const binding = plan.struct.declarations.find(({ declaration }) => declaration.kind === 'class')!
  const { declaration, file } = binding
  if (declaration.kind !== 'class' || !file.typescript) return
  const written = new Set(plan.struct.fields.filter(({ own }) => own).map(({ name }) => name))
  const parameters = declaration.parameters.map(({ name }) => name).join(', ')
  const self = `${text.nameOf(binding)}${parameters && `<${parameters}>`}`
  const missing = typedAccessors(plan, self, text, resolver.workspace).filter(
    ({ name }) => !written.has(name),
  )
  if (missing.length === 0) return
  const path = text.exportedPath(binding)
  // `const A = class {}` declares no type, so there is nothing to merge with.
  const mergeable =
    /\bclass\s+$/.test(file.text.slice(Math.max(0, declaration.start - 40), declaration.start)) ||
    declaration.name === 'default'
  if (path && mergeable)
    findings.augmentations.push({
      binding,
      path,
      members: missing.map((typed) => signatureOf(typed, plan)),
    })
  else
    findings.problems.push(
      problem(
        'not-exported',
        { ...subject.place, start: declaration.start, end: declaration.end },
        excerptAt({ file, start: declaration.start, end: declaration.end }),
      ),
    )
}

function describe({ type: ref }: Subject): Pick<Fact, 'outline' | 'keys'> {
  const type = ref.get()
  const indexed = type.kind !== 'struct' || type.fields.some(({ form }) => form === 'index')
  const fields = type.kind === 'struct' && !indexed ? type.fields : []
  const keys = fields
    .filter(({ visibility, name }) => visibility === 'public' && !/^\d/.test(name))
    .map(({ name }) => name)
  return { outline: outlineOf(type, 2), keys }
}

function outlineOf(type: Type, depth: number): string {
  const inner = (ref: { get(): Type }): string => (depth > 0 ? outlineOf(ref.get(), depth - 1) : '')
  const parts = membersOf(type).map((member) => {
    if (member.kind === 'primitive')
      return member.literal === undefined || member.name === 'boolean'
        ? member.name
        : JSON.stringify(member.literal)
    if (member.kind === 'array' || member.kind === 'set')
      return `${member.kind}<${inner(member.element)}>`
    if (member.kind === 'tuple') return `[${member.elements.map((element) => inner(element.type))}]`
    if (member.kind !== 'struct') return member.kind === 'undefined' ? '' : member.kind
    const fields = member.fields.filter(({ visibility }) => visibility === 'public')
    return `{${fields.map((field) => `${field.name}:${field.form === 'method' ? '' : inner(field.type)}`).sort()}}`
  })
  return [...new Set(parts)].filter(Boolean).sort().join('|')
}
