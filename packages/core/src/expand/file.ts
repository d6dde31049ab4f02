import { OPTIONS } from '../check/options.ts'
import type { Plan } from '../check/plan.ts'
import { Fatal, placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import { suggestion } from '../diagnostics/suggest.ts'
import type { Edit } from '../edit/edits.ts'
import { SUBJECT, symbolFor } from '../emit/callers.ts'
import type { SharedModule, Sharing } from '../emit/shared.ts'
import { LIMITS } from '../limits.ts'
import type { MacroUse } from '../read/outline.ts'
import { CALLERS } from '../read/uses.ts'
import { excerptAt } from '../model/model.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import type { SourceFile } from '../sources.ts'
import { accessorEdits, planAccessorCall } from './accessors.ts'
import { type Call, readCall, Resolvers } from './calls.ts'
import { literalEdit, structInfoValue, structTagsValue } from './literals.ts'
import { permissionsEdit, planCall, sharingFor } from './permissions.ts'

const EXPORTS = [...Object.keys(OPTIONS), 'subject', ...CALLERS]

export interface CheckedFile {
  problems: Problem[]
  /** Writes the code. It may be called only if there are no problems. */
  emit(shares: boolean): { edits: Edit[]; shared: SharedModule[] }
}

/** A call as the check has left it, for whoever would otherwise work it out again. */
export interface CheckedCall {
  call: Call
  /** Only a call of `permissions` has one. */
  plan?: Plan
  problems: Problem[]
  resolvers: Resolvers
}

type Emitter = (sharing: Sharing | undefined) => Edit[]

/** Resolves and checks every use of a macro in the workspace's entry file. */
export function checkFile(workspace: Workspace, see?: (checked: CheckedCall) => void): CheckedFile {
  const file = workspace.entry
  const resolvers = new Resolvers(workspace)
  const bound = boundNames(file)
  const problems: Problem[] = []
  const emitters: Emitter[] = []
  const planned: Call[] = []
  const note = (checked: CheckedCall): void => {
    if (checked.plan) planned.push(checked.call)
    see?.(checked)
  }
  resolvers.with().tags.namesIn(file)

  for (const use of file.outline.uses) {
    const found: Problem[] = []
    let fatal = false
    try {
      const emit = checkUse(use, file, resolvers, bound, found, note)
      if (emit) emitters.push(emit)
    } catch (error) {
      // The stack can run out below our own limits, since the host has used some of it.
      if (error instanceof RangeError)
        found.push(
          problem(
            'limit-exceeded',
            placeIn(file, use),
            'The nesting of types or imports',
            LIMITS.typeDepth,
          ),
        )
      else if (error instanceof Fatal) found.push(error.problem)
      else throw error
      fatal = true
    }
    for (const one of found) problems.push(reachedFrom(one, use, file))
    // A resolver that was cut short can't be used again.
    if (fatal) break
  }
  // Only what enforces rules checks them.
  const enforces = file.outline.uses.some(({ name }) => !name.startsWith('struct'))
  const strays = resolvers.strays.filter(({ ofRule }) => enforces || !ofRule)
  return {
    problems: [...problems, ...strays],
    emit(shares) {
      const sharing = sharingFor(planned, file, bound, shares)
      const edits = withoutDropped(emitters.flatMap((emit) => emit(sharing)))
      const imports = file.outline.macroImports.map((node, at): Edit => ({
        kind: 'import',
        ...node,
        ...(at === 0 && sharing && { text: sharing.header() }),
      }))
      return { edits: [...imports, ...edits], shared: sharing?.modules ?? [] }
    },
  }
}

function checkUse(
  use: MacroUse,
  file: SourceFile,
  resolvers: Resolvers,
  bound: Set<string>,
  problems: Problem[],
  see: (checked: CheckedCall) => void,
): Emitter | undefined {
  const { name, start, end, shorthand } = use
  const misuse = misuseOf(use)
  if (misuse) return void problems.push(problem('macro-misuse', placeIn(file, use), misuse))
  if (!Object.hasOwn(OPTIONS, name)) {
    const before = name === 'subject' ? SUBJECT : symbolFor(name, bound)
    return () => [
      {
        kind: 'expression',
        start,
        end,
        before,
        shorthand,
        opensStatement: use.call?.opensStatement,
      },
    ]
  }
  const call = readCall(use, resolvers, problems)
  if (!call) return undefined
  const plan = call.macro === 'permissions' ? planCall(call, problems) : undefined
  see({ call, plan, problems, resolvers })
  return checkCall(call, plan, bound, problems)
}

function misuseOf({ name, misuse, call }: MacroUse): string | false {
  if (misuse) return misuse
  if (!EXPORTS.includes(name))
    return `"${name}" is no export of fieldtags/macro.${suggestion(name, EXPORTS)}`
  if (CALLERS.includes(name)) return !!call && `${name} is a caller, not a function.`
  return !call && `${name} is a macro, and can't be used as a value.`
}

function checkCall(
  call: Call,
  planned: Plan | undefined,
  bound: Set<string>,
  problems: Problem[],
): Emitter {
  switch (call.macro) {
    case 'permissions':
      return (sharing) => [permissionsEdit(call, planned!, bound, sharing)]
    case 'accessors': {
      const plan = planAccessorCall(call, problems)
      return () => accessorEdits(call, plan!)
    }
    case 'structTags':
    case 'structInfo': {
      const value = (call.macro === 'structTags' ? structTagsValue : structInfoValue)(
        call,
        problems,
      )
      return () => [literalEdit(call, value)]
    }
  }
}

function reachedFrom(found: Problem, { call, start, end }: MacroUse, file: SourceFile): Problem {
  const span = call ?? { start, end }
  const inside =
    found.place.file === file && found.place.start >= span.start && found.place.end <= span.end
  if (inside || !call) return found
  const head = placeIn(file, { start: call.start, end: call.arguments[0]?.start ?? call.end })
  return {
    ...found,
    reachedFrom: { label: excerptAt(head).replace(/\(\s*\)?$/, '()'), place: head },
  }
}

/** A mention inside options that are dropped goes with them. */
function withoutDropped(edits: Edit[]): Edit[] {
  const covers = (outer: Edit, inner: Edit): boolean =>
    outer !== inner &&
    outer.kind === 'expression' &&
    outer.start <= inner.start &&
    inner.end <= outer.end &&
    !(outer.kept && outer.kept.start <= inner.start && inner.end <= outer.kept.end)
  return edits.filter((edit) => !edits.some((outer) => covers(outer, edit)))
}

function boundNames({ outline }: SourceFile): Set<string> {
  const declarations = outline.scopes.flatMap((scope) => scope.declarations)
  return new Set(
    declarations
      .filter(({ kind }) => kind !== 'interface' && kind !== 'alias')
      .map(({ name }) => name),
  )
}
