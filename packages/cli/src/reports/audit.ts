import { describeDerived } from '@fieldtags/core/check/derivations'
import { describeName } from '@fieldtags/core/check/struct-info'
import {
  ACTIONS,
  type Action,
  branchesOf,
  entriesOf,
  type KeptIn,
  type ObjectPlan,
  type Plan,
  type PlannedField,
} from '@fieldtags/core/check/plan'
import { positionOf } from '@fieldtags/core/diagnostics/frame'
import { isError, type Problem } from '@fieldtags/core/diagnostics/problem'
import { planCall } from '@fieldtags/core/expand/permissions'
import { callsIn, declaredTypes, isTagged, planDeclared } from '@fieldtags/core/expand/survey'
import type { Workspace } from '@fieldtags/core/resolve/modules/workspace'
import type { SourceFile } from '@fieldtags/core/sources'
import type { Scan } from '../scan.ts'

export interface AuditField extends Record<Action, string[]> {
  name: string
  /** `null` for `@json -`. */
  wire: string | null
  /** `open`: any caller. `holder`: whoever may use the field that holds this type. `roles`: those listed. */
  access: 'open' | 'holder' | 'roles'
  /** What `**` gives every caller, beside the roles that are listed. */
  anyone?: Action[]
  tagged: boolean
  provided: boolean
  /** Whether its value passes without being filtered. */
  unchecked: boolean
  /** Set for a getter without a setter. */
  unwritable?: true
  /** Where its rules stand, unless that is the field's own comment. */
  from?: RuleSource[]
  /** The protected fields that code has read into it. */
  traces?: AuditTrace[]
}

export interface AuditTrace {
  /** Such as `users.pin`. */
  field: string
  module: string
  line: number
}

export interface RuleSource {
  holder: string
  module: string
  /** Whether the rule stands on the holder as a whole, or on a field of it. */
  on: 'type' | 'field'
}

export interface AuditTable {
  type: string
  module: string
  roles: string[]
  derived: string[]
  /** When each role that `@derive` grants holds. */
  derives?: { role: string; when: string }[]
  fields: AuditField[]
  staysIn?: KeptIn[]
}

export interface Audit {
  tables: AuditTable[]
  /** The permissions alone, as the first release wrote them. Tables committed then are held against these. */
  plain: AuditTable[]
}

/** A table for each type that a call reaches, under that call's options, and for each other tagged type. */
export function auditOf(scan: Scan, problems: Problem[]): Audit {
  const tables: AuditTable[] = []
  const plain: AuditTable[] = []
  const reached = new Set<object>()
  const add = (plan: Plan, workspace: Workspace, onlyNew: boolean): void => {
    // The first release refused such a type, and passed over it if no call reached it.
    const passedOver =
      onlyNew &&
      plan.objects.some(({ keptIn }) =>
        keptIn.some(({ reason }) => reason === 'no-data' || reason === 'unfollowed'),
      )
    for (const object of new Set(plan.shapes.flatMap(branchesOf))) {
      const declarations = object.structs.flatMap((struct) =>
        struct.declarations.map(({ declaration }) => declaration),
      )
      const known = onlyNew && declarations.some((declaration) => reached.has(declaration))
      if (!onlyNew) for (const declaration of declarations) reached.add(declaration)
      const listed = entriesOf(object).length > 0
      if (known || (!listed && object.keptIn.length === 0)) continue
      if (object.name === 'Record' && !object.guarded) continue
      const table = tableOf(object, plan, workspace)
      tables.push(explained(table, object, workspace))
      if (listed && !passedOver) plain.push(table)
    }
  }

  const files = [...scan.visitTagged()]
  for (const { path } of files) {
    scan.inspect(path, (workspace, resolvers) => {
      for (const call of callsIn(workspace, resolvers, problems))
        if (call.macro === 'permissions') add(planCall(call, problems), workspace, false)
      problems.push(...resolvers.strays)
    })
  }
  for (const { path } of files) {
    scan.inspect(path, (workspace, resolvers) => {
      for (const type of declaredTypes(resolvers.with())) {
        if (reached.has(type.binding.declaration) || !isTagged(type)) continue
        // Until a call uses it, its roles or type arguments may be missing without that being wrong.
        const own: Problem[] = []
        const plan = planDeclared(type, own)
        if (own.filter(isError).every(({ code }) => code === 'unbound-parameter'))
          add(plan, workspace, true)
        else problems.push(...own.filter(({ code }) => code.endsWith('-tag')))
      }
      problems.push(...resolvers.strays)
    })
  }
  return { tables: sorted(tables), plain: sorted(plain) }
}

function sorted(tables: AuditTable[]): AuditTable[] {
  const order = (table: AuditTable): string => JSON.stringify([table.module, table.type, table])
  const distinct = new Map(tables.map((table) => [order(table), table]))
  return [...distinct.values()].sort((a, b) => (order(a) < order(b) ? -1 : 1))
}

/** A file by its path in its package, behind that package's name if it is another. */
function moduleOf(file: SourceFile, workspace: Workspace): string {
  const { host } = workspace
  const { module, package: name } = describeName('', file, undefined, workspace)
  const own = host.packageOf(file.path)?.file === host.packageOf(`${host.root}/file`)?.file
  return own || !name ? module : `${name}/${module}`
}

function tableOf(object: ObjectPlan, plan: Plan, workspace: Workspace): AuditTable {
  const derives = object.derives.map((one) => ({ role: one.role, when: describeDerived(one) }))
  const derived = [...new Set([...plan.derived, ...derives.map(({ role }) => role)])]
  const entries = entriesOf(object)
  const file =
    object.structs[0]!.declarations[0]?.file ??
    ((entries.at(-1) ?? object.structs.flatMap(({ fields }) => fields).at(-1)!).place
      .file as SourceFile)
  return {
    type: object.name,
    module: moduleOf(file, workspace),
    roles: [...plan.roles, ...derived],
    derived,
    ...(derives.length > 0 && { derives }),
    fields: entries.map(({ name: field, wire, rule, tagged, shape }) => ({
      name: field,
      wire: wire ?? null,
      access: !object.guarded ? 'holder' : rule.open ? 'open' : 'roles',
      ...(rule.anyone.length > 0 && { anyone: rule.anyone }),
      tagged,
      provided: rule.provided,
      unchecked: shape.free === 'unchecked',
      ...(Object.fromEntries(ACTIONS.map((action) => [action, rule[action]])) as Record<
        Action,
        string[]
      >),
    })),
  }
}

/** Adds where each rule came from, and what never comes out. */
function explained(table: AuditTable, object: ObjectPlan, workspace: Workspace): AuditTable {
  const fields = entriesOf(object).map((planned, at): AuditField => {
    const from = sourcesOf(planned, object, table, workspace)
    return {
      ...table.fields[at]!,
      ...(planned.unwritable && { create: [], update: [], unwritable: true }),
      ...(planned.unwritable &&
        planned.rule.anyone.length > 0 && {
          anyone: planned.rule.anyone.filter((action) => action === 'read'),
        }),
      ...(from.length > 0 && { from }),
      ...(planned.traces.length > 0 && { traces: tracesOf(planned, workspace) }),
    }
  })
  return { ...table, fields, ...(object.keptIn.length > 0 && { staysIn: object.keptIn }) }
}

function tracesOf({ traces }: PlannedField, workspace: Workspace): AuditTrace[] {
  const all = traces.map(({ from, place }) => ({
    field: from,
    module: moduleOf(place.file, workspace),
    line: positionOf(place).line,
  }))
  const distinct = [...new Map(all.map((trace) => [JSON.stringify(trace), trace])).values()]
  return distinct.sort((a, b) =>
    a.module === b.module
      ? a.line - b.line || (a.field < b.field ? -1 : 1)
      : a.module < b.module
        ? -1
        : 1,
  )
}

/** The tables as the second release wrote them. */
export function withoutTraces(tables: AuditTable[]): AuditTable[] {
  return sorted(
    tables.map((table) => ({
      ...table,
      fields: table.fields.map(({ traces: _, ...field }) => field),
    })),
  )
}

function sourcesOf(
  { sources }: PlannedField,
  { structs }: ObjectPlan,
  table: AuditTable,
  workspace: Workspace,
): RuleSource[] {
  const all = sources.map(({ holder, tag, onType }): RuleSource => ({
    holder: holder || table.type,
    module: moduleOf(tag.file, workspace),
    on: onType ? 'type' : 'field',
  }))
  const distinct = [...new Map(all.map((source) => [JSON.stringify(source), source])).values()]
  const isOwn = ({ holder, module, on }: RuleSource): boolean =>
    on === 'field' &&
    module === table.module &&
    (holder === table.type || (structs.length === 1 && structs[0]!.name === holder))
  return distinct.every(isOwn) ? [] : distinct
}
