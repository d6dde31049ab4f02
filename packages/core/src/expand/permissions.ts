import { type Method, METHODS, type PermissionsOptions } from '../check/options.ts'
import { planPermissions } from '../check/permissions.ts'
import type { ObjectPlan, Plan } from '../check/plan.ts'
import type { Problem } from '../diagnostics/problem.ts'
import type { Edit } from '../edit/edits.ts'
import { emitOwnRules, emitPermissions } from '../emit/permissions/index.ts'
import type { Sharing } from '../emit/shared.ts'
import { SharedFunctions } from '../emit/shared-functions.ts'
import { SharedModules } from '../emit/shared-modules.ts'
import type { Host } from '../host.ts'
import { wordPattern } from '../names.ts'
import type { MacroCall } from '../read/outline.ts'
import { isComponentFile } from '../read/script.ts'
import type { SourceFile } from '../sources.ts'
import type { Call } from './calls.ts'
import { identityOf } from './identity.ts'

export function planCall(
  { subject, options, place, resolver }: Call<PermissionsOptions>,
  problems: Problem[],
): Plan {
  return planPermissions(
    subject,
    { ...options, derived: options.derive ?? [], place },
    resolver,
    problems,
  )
}

function hasOwnSettings({
  only: _,
  cycles: _cycles,
  strict: _strict,
  ...settings
}: PermissionsOptions): boolean {
  return Object.keys(settings).length > 0
}

/** How a call names its types to classes with rules of their own. */
export function identifier(
  options: PermissionsOptions,
  host: Host,
): (object: ObjectPlan) => string | undefined {
  // A class doesn't know this call's options, so it may not take over. The mark tells it so.
  const mark = hasOwnSettings(options) ? '=' : ''
  return ({ structs }) => {
    const identity = structs.length === 1 ? identityOf(structs[0]!, host) : undefined
    return identity && mark + identity
  }
}

export function permissionsEdit(
  call: Call<PermissionsOptions>,
  plan: Plan,
  bound: ReadonlySet<string>,
  sharing: Sharing | undefined,
): Edit {
  const { node, options, owner, optionsNode } = call
  const { host } = call.resolver.workspace
  const surroundings = { identify: identifier(options, host), bound, sharing }
  const kept =
    plan.derived.length > 0 ? { start: optionsNode!.start, end: optionsNode!.end } : undefined
  const edit = {
    kind: 'expression',
    start: node.start,
    end: node.end,
    kept,
    opensStatement: node.opensStatement,
  } as const
  if (!owner)
    return {
      ...edit,
      ...emitPermissions(plan, methodsOf(call), surroundings),
    }

  const [struct] = (plan.root.object as ObjectPlan).structs
  const lineage = [struct!, ...struct!.ancestors].flatMap((type) => identityOf(type, host) ?? [])
  const self = identityOf(struct!, host)
  const unadorned = self && !hasOwnSettings(options) ? `=${self}` : undefined
  return { ...edit, ...emitOwnRules(plan, lineage, unadorned, surroundings) }
}

/** Where the calls of a file put what they have in common. `shares` says that the host can add modules. */
export function sharingFor(
  calls: Call<PermissionsOptions>[],
  { path }: SourceFile,
  bound: ReadonlySet<string>,
  shares: boolean,
): Sharing | undefined {
  if (shares && calls.length > 0) return new SharedModules()
  // The script blocks of a component share their imports, but not their functions.
  if (calls.length < 2 || isComponentFile(path)) return undefined
  return new SharedFunctions(new Set(calls.flatMap(methodsOf)), bound)
}

function methodsOf({
  node,
  options,
  owner,
  resolver,
}: Call<PermissionsOptions>): readonly Method[] {
  return owner ? ['extract'] : (options.only ?? methodsUsed(node, resolver.workspace.entry))
}

/** The methods that the file can reach. Any mention that isn't plainly `name.method` means all of them. */
function methodsUsed({ chain, binding }: MacroCall, { text, path }: SourceFile): readonly Method[] {
  const read = /\s*\??\.\s*([\w$]+)/y
  const names = chain[0]
    ? [chain[0].name]
    : binding === undefined || isComponentFile(path) || text.includes('eval')
      ? [undefined]
      : [...text.matchAll(wordPattern([binding]))].flatMap(({ index }) => {
          if (/\bconst\s+$/.test(text.slice(Math.max(0, index - 20), index))) return []
          read.lastIndex = index + binding.length
          return [read.exec(text)?.[1]]
        })
  return names.every((name) => METHODS.includes(name as Method))
    ? METHODS.filter((method) => names.includes(method))
    : METHODS
}
