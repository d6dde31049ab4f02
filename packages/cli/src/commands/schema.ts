import { mayUseMacros } from '@fieldtags/core'
import { ACTIONS, type Action, objectsOf, type Plan } from '@fieldtags/core/check/plan'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { suggestion } from '@fieldtags/core/diagnostics/suggest'
import { planCall } from '@fieldtags/core/expand/permissions'
import { callsIn, planDeclared } from '@fieldtags/core/expand/survey'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { type OutputFlags, outputPath, produce, settle, withOutputFlags } from '../output.ts'
import { asJson } from '../reports/audit-text.ts'
import { componentsOf, type Target, TARGETS } from '../reports/openapi.ts'
import { schemaOf } from '../reports/schema.ts'
import type { Scan } from '../scan.ts'
import { UsageError } from '../usage.ts'
import { list, PATH, withExamples } from './flags.ts'

/** `type` and `action` have a list for each time that the flag is given. */
interface Flags extends OutputFlags {
  type: string[][]
  role?: string[]
  action?: (Action | 'write')[][]
  target?: Target
}

export function addSchema(program: Command): void {
  const command = withExamples(
    program.command('schema'),
    'schema --type Employee --role user',
    'schema --type Employee --role admin --action update -o patch.json',
    'schema --target openapi-3.0 --type Employee,Team --action read,update',
  )
    .description("print the JSON Schema of one role's view, or OpenAPI schemas of many")
    .argument(...PATH)
    .requiredOption('-t, --type <names>', 'the type, or with --target several', lists)
    .option('--role <names>', "the caller's roles (default: none, or with --target each)", list)
    .option(
      '--action <names>',
      'read (default) for a response; create, update or write for a request body',
      actions,
    )
    .addOption(
      new Option(
        '--target <format>',
        'print components.schemas, with one for each type, role and action',
      ).choices(TARGETS),
    )
  withOutputFlags(command, 'standard output').action((paths: string[], flags: Flags) =>
    produce(paths, flags, (scan) => [
      {
        path: outputPath(flags),
        text: asJson(flags.target ? openApi(scan, flags, flags.target) : jsonSchema(scan, flags)),
      },
    ]),
  )
}

function lists(text: string, earlier: string[][] = []): string[][] {
  return [...earlier, list(text, [])]
}

function actions(text: string, earlier: string[][] | undefined): string[][] {
  const [all, known] = [lists(text, earlier), [...ACTIONS, 'write']]
  if (all.flat().every((name) => known.includes(name))) return all
  throw new InvalidArgumentError(`Allowed choices are ${known.join(', ')}.`)
}

function jsonSchema(scan: Scan, flags: Flags): object {
  const [type, otherType] = flags.type.at(-1)!
  const [action = 'read', otherAction] = flags.action?.at(-1) ?? []
  if (otherType || otherAction) throw new UsageError('Several types or actions need --target.')
  const roles = flags.role ?? []
  const [plan] = plansOf(scan, [type!], roles, [])
  // The id lets "#/$defs/…" resolve when the schema stands inside an OpenAPI document.
  const $id = [type!, ...roles, action].map(encodeURIComponent).join('.')
  const head = { $schema: 'https://json-schema.org/draft/2020-12/schema', $id, title: type }
  return { ...head, ...schemaOf(plan!, roles, action) }
}

function openApi(scan: Scan, flags: Flags, target: Target): object {
  const types = [...new Set(flags.type.flat())]
  const wanted = [...new Set(flags.action?.flat() ?? ['read' as const])]
  const plans = plansOf(scan, types, flags.role ?? [], derivingCalls(scan))
  // A role that only another type names is still a caller of this one.
  const roles = flags.role ?? [undefined, ...rolesOf(plans)]
  const views = plans.flatMap((plan, position) =>
    roles.flatMap((role) =>
      wanted.map((action) => ({ type: types[position]!, plan, role, action })),
    ),
  )
  return { components: { schemas: componentsOf(views, target) } }
}

function rolesOf(plans: Plan[]): string[] {
  const all = plans.flatMap(({ roles, derived, objects }) => [
    ...roles,
    ...derived,
    ...objects.flatMap(({ derives }) => derives.map(({ role }) => role)),
  ])
  return [...new Set(all)]
}

/** The calls with the option `derive`, whose responses have more than the tags alone would say. */
function derivingCalls(scan: Scan): Plan[] {
  // Errors in other types' calls are for `check` to report.
  return [...scan.visit(mayUseMacros)].flatMap(({ path }) =>
    scan.inspect(path, (workspace, resolvers) =>
      callsIn(workspace, resolvers, []).flatMap((call) =>
        call.macro === 'permissions' && 'derive' in call.options ? [planCall(call, [])] : [],
      ),
    ),
  )
}

function isOfSameType(one: Plan, other: Plan): boolean {
  const marks = ({ root }: Plan): unknown[] =>
    objectsOf(root).flatMap(({ name, structs }) => [
      name,
      ...structs.flatMap(({ declarations }) => declarations.map(({ declaration }) => declaration)),
    ])
  const [ours, theirs] = [marks(one), marks(other)]
  return ours.length === theirs.length && ours.every((mark, position) => mark === theirs[position])
}

function plansOf(scan: Scan, types: string[], roles: string[], calls: Plan[]): Plan[] {
  const problems: Problem[] = []
  const plans = scan.mapTypes(types, (declared, resolvers) => {
    const plain = calls.length > 0 ? planDeclared(declared, []) : undefined
    const derive = new Set(
      calls.flatMap((call) => (isOfSameType(call, plain!) ? call.derived : [])),
    )
    const planned = planDeclared(declared, problems, derive.size > 0 ? { derive: [...derive] } : {})
    problems.push(...resolvers.strays)
    return planned
  })
  settle(problems)
  const known = rolesOf(plans)
  const unknown = roles.find((role) => !known.includes(role))
  if (unknown)
    throw new UsageError(
      `${types.join(', ')} ${types.length > 1 ? 'have' : 'has'} no role ${JSON.stringify(unknown)}.${suggestion(unknown, known)}`,
    )
  return plans
}
