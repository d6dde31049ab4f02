import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import type { Call } from '../value.ts'

/** Calls within calls that are followed. */
const MOST_LEVELS = 14
/** Calls that are followed below one call of a handler's service. One that runs a whole rule engine mustn't cost the others theirs. */
const MOST_IN_BRANCH = 200
const BRANCH_LEVEL = 3

/** The runs that led to a frame, outermost first. */
function runsTo(frame: Frame | undefined): Frame[] {
  if (!frame) return []
  return frame.caller ? [...runsTo(frame.caller.frame), frame] : runsTo(frame.parent)
}

/** The result of a call that the search doesn't follow: a question's answer, or an unknown past a limit. */
export function withoutRunning(fn: Syntax, call: Call, flow: Flow): Cell | undefined {
  const { tree } = flow
  const byValue = flow.byValue!
  const leaves = fn.type ? tree.leavesOf(tree.compiler.typeAt(fn.type)) : []
  if (leaves.length > 0 && leaves.every((leaf) => tree.primitiveOf(leaf)?.name === 'boolean'))
    return byValue.test(flow.join(...call.arguments))
  const runs = runsTo(call.frame)
  const branch = runs[BRANCH_LEVEL - 1]
  const isSpent = runs.length >= MOST_LEVELS || (branch && ++branch.spent > MOST_IN_BRANCH)
  return isSpent ? byValue.unknown.alone : undefined
}
