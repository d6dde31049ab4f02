import { type AccessorPlan, planAccessors } from '../check/accessors.ts'
import type { AccessorsOptions } from '../check/options.ts'
import { structOf } from '../check/structs.ts'
import type { Problem } from '../diagnostics/problem.ts'
import type { Edit } from '../edit/edits.ts'
import { emitAccessorFunctions, emitClassAccessors } from '../emit/accessors.ts'
import type { Call } from './calls.ts'

export function planAccessorCall(
  call: Call<AccessorsOptions>,
  problems: Problem[],
): AccessorPlan | undefined {
  const { options, place, owner } = call
  // A class's accessors are for its own fields, so a mixin as its base does no harm.
  const struct = structOf(call.subject, problems, !!owner && !options.json)
  const { naming } = call.resolver.workspace
  return struct && planAccessors(struct, { inClass: !!owner, options, naming, place }, problems)
}

export function accessorEdits({ node, owner }: Call, plan: AccessorPlan): Edit[] {
  if (!owner) {
    return [
      {
        kind: 'expression',
        start: node.start,
        end: node.end,
        before: emitAccessorFunctions(plan),
        opensStatement: node.opensStatement,
      },
    ]
  }
  const members: Edit = {
    kind: 'members',
    ...owner.block,
    text: emitClassAccessors(plan),
    keepsBlock: !owner.alone,
  }
  return owner.alone ? [members] : [members, { kind: 'statement', ...owner.statement }]
}
