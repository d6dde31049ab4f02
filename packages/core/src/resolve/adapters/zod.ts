import type { Syntax } from '../compiler/compiler.ts'
import type { Adapter, PackageCall } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import { Narrowed } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { REST } from '../flow/value.ts'
import { parsedValue } from './parsed-values.ts'
import { parsedBy, schemaFrom } from './schemas.ts'

const ZOD = /\/node_modules\/zod\d?\//
/** Their callbacks and messages check a value, and put nothing into it. */
const CHECKS = /^(?:refine|superRefine|check|describe|meta|register)$/
/** Their argument names fields, and declares none. A tag in it holds beside the field's own. */
const MASKS = /^(?:pick|omit|partial|required)$/
const PARSES = /^(?:safeParse|parse|decode|safeDecode|spa)(?:Async)?$/

export function zodAdapter(flow: Flow): Adapter {
  const { tree, files } = flow
  return {
    refusesOtherKeys(node) {
      const schema = /^parse(?:Async)?$/.test(tree.calleeOf(node)) && node.expression!.expression
      return (
        !!schema &&
        /\.strict\(\)\s*$|^[\w.]*strictObject\(/.test(files.sourceOf(tree.definitionOf(schema)))
      )
    },
    call(call) {
      const { name, receiver } = call
      if (!ZOD.test(call.path)) return undefined
      if (receiver && CHECKS.test(name)) return receiver
      if (receiver && MASKS.test(name)) return masked(call, flow)
      if (PARSES.test(name)) return flow.byValue ? parsedValue(call, flow) : parsedBy(call, flow)
      if (/^(?:prettifyError|treeifyError|flattenError|toJSONSchema|flatten|format)$/.test(name))
        return undefined
      if (name === 'pipe') return flow.packages.made(call, true).alone
      return schemaFrom(call, flow, /^(?:extend|safeExtend|merge)$/.test(name))
    },
  }
}

function masked(call: PackageCall, flow: Flow): Cell {
  const { tree } = flow
  const [mask] = call.node.arguments ?? []
  const isPlain = (member: Syntax): boolean =>
    tree.is(member.initializer, 'TrueKeyword') && tree.nameOf(member) !== undefined
  const members = tree.is(mask, 'ObjectLiteralExpression') ? tree.membersOf(mask!) : undefined
  const names = members?.every(isPlain) && members.map((member) => tree.nameOf(member))
  const picks = call.name === 'pick'
  const receiver =
    names && (picks || call.name === 'omit')
      ? Narrowed.all(flow, call.receiver!, (key) => key === REST || names.includes(key) === picks)
      : call.receiver
  const isTagged = members?.some((member) => flow.project.hasRule(member)) ?? true
  return flow.packages.made({ ...call, receiver, arguments: isTagged ? call.arguments : [] }, true)
    .alone
}
