import { MACRO_MODULE } from '@fieldtags/core'
import { METHODS } from '@fieldtags/core/check/options'
import { Aliases, propertyKey } from '@fieldtags/core/declare/aliases'
import { needsCompiler, writtenOf } from '@fieldtags/core/declare/inferred'
import { Table } from '@fieldtags/core/declare/table'
import { isError, type Problem } from '@fieldtags/core/diagnostics/problem'
import { symbolFor } from '@fieldtags/core/emit/callers'
import { block, join, quote } from '@fieldtags/core/emit/code'
import { emitPermissions } from '@fieldtags/core/emit/permissions/index'
import { SharedFunctions } from '@fieldtags/core/emit/shared-functions'
import { identifier } from '@fieldtags/core/expand/permissions'
import { type DeclaredType, planDeclared } from '@fieldtags/core/expand/survey'
import { pascalCase } from '@fieldtags/core/names'
import { CALLERS } from '@fieldtags/core/read/uses'
import { annotate } from './annotate.ts'
import { Imports } from './imports.ts'

/** What `permissions<T>()` expands to for each type, as a module with exact types. */
export function permissionsModule(
  types: DeclaredType[],
  output: string,
  problems: Problem[],
): string {
  const plans = types.map((type) => planDeclared(type, problems))
  if (problems.some(isError)) return ''
  const imports = new Imports(output)
  const aliases = new Aliases()
  const permissions = imports.add(MACRO_MODULE, 'Permissions')
  const parts: string[] = []
  const bound = new Set<string>()
  const sharing = types.length > 1 ? new SharedFunctions(new Set(METHODS), bound) : undefined
  for (const [position, type] of types.entries()) {
    const plan = plans[position]!
    const name = pascalCase(type.name)
    const self = imports.nameOf(type)
    const inferred = needsCompiler(writtenOf(type), true) ? self : undefined
    const views = new Table(plan, aliases, imports.text, inferred)
    const [role, table] = [aliases.reserve(`${name}Role`), aliases.reserve(`${name}Table`)]
    const byRole = plan.roles.map((one) => `${propertyKey(one)}: ${views.viewOf(one)};`)
    const { before, after } = emitPermissions(plan, METHODS, {
      identify: identifier({}, type.resolver.workspace.host),
      bound,
      sharing,
    })
    aliases.define(table, views.text(role))
    parts.push(
      `export type ${role} = ${plan.roles.map(quote).join(' | ') || 'never'};`,
      `/** What \`extract\` gives each role. */\n${block(`export interface ${aliases.reserve(`${name}Views`)}`, byRole)}`,
      `export const ${name}Permissions: ${permissions}<${self}, ${role}, ${table}> = ${annotate(before + after)};`,
    )
  }
  const callers = CALLERS.map(
    (name) =>
      `export const ${name}: typeof import(${quote(MACRO_MODULE)}).${name} = ${symbolFor(name)} as never;`,
  )
  const code = join(
    [join(callers), join(aliases.lines), parts, sharing && annotate(sharing.header())],
    '\n\n',
  )
  return join(['/* eslint-disable */', imports.linesFor(code), code], '\n\n')
}
