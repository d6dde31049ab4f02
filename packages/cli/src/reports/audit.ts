import { describeName } from '@fieldtags/core/check/struct-info'
import {
  ACTIONS,
  type Action,
  branchesOf,
  entriesOf,
  type ObjectPlan,
  type Plan,
} from '@fieldtags/core/check/plan'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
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
  tagged: boolean
  provided: boolean
  /** Whether its value passes without being filtered. */
  unchecked: boolean
}

export interface AuditTable {
  type: string
  module: string
  roles: string[]
  derived: string[]
  fields: AuditField[]
}

/** A table for each type that a call reaches, under that call's options, and for each other tagged type. */
export function auditOf(scan: Scan, problems: Problem[]): AuditTable[] {
  const tables = new Map<string, AuditTable>()
  const reached = new Set<object>()
  const add = (plan: Plan, workspace: Workspace, onlyNew: boolean): void => {
    for (const object of new Set(plan.shapes.flatMap(branchesOf))) {
      const declarations = object.structs.flatMap((struct) =>
        struct.declarations.map(({ declaration }) => declaration),
      )
      const known = onlyNew && declarations.some((declaration) => reached.has(declaration))
      if (!onlyNew) for (const declaration of declarations) reached.add(declaration)
      if (known || entriesOf(object).length === 0 || (object.name === 'Record' && !object.guarded))
        continue
      const table = tableOf(object, plan, workspace)
      tables.set(JSON.stringify(table), table)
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
        if (own.every(({ code }) => code === 'unbound-parameter')) add(plan, workspace, true)
        else problems.push(...own.filter(({ code }) => code.endsWith('-tag')))
      }
      problems.push(...resolvers.strays)
    })
  }
  const order = (table: AuditTable): string => JSON.stringify([table.module, table.type, table])
  return [...tables.values()].sort((a, b) => (order(a) < order(b) ? -1 : 1))
}

function tableOf(object: ObjectPlan, { roles, derived }: Plan, workspace: Workspace): AuditTable {
  const entries = entriesOf(object)
  const file =
    object.structs[0]!.declarations[0]?.file ?? (entries.at(-1)!.place.file as SourceFile)
  const { module, package: name } = describeName(object.name, file, undefined, workspace)
  return {
    type: object.name,
    module:
      workspace.host.packageOf(file.path) ===
        workspace.host.packageOf(`${workspace.host.root}/file`) || !name
        ? module
        : `${name}/${module}`,
    roles: [...roles, ...derived],
    derived,
    fields: entries.map(({ name: field, wire, rule, tagged, shape }) => ({
      name: field,
      wire: wire ?? null,
      access: !object.guarded ? 'holder' : rule.open ? 'open' : 'roles',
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
