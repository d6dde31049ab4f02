import { type Action, ACTIONS, allows, isForAnyone, type ObjectPlan } from '../../check/plan.ts'
import { symbolFor } from '../callers.ts'
import { block, type Lines, quote } from '../code.ts'
import type { Writer } from './writer.ts'

/** An expression in `action` for the rules that a role passes, or a caller without one. */
function grantsOfRole(role: string | undefined, writer: Writer): string {
  const passed = (action: Action): string =>
    writer.mask(
      writer.plan.rules.filter((rule) =>
        role === undefined ? isForAnyone(rule, action) : allows(rule, role, action),
      ),
    )
  const [read, create, update] = ACTIONS.map(passed) as [string, string, string]
  const write = create === update ? create : `action === "create" ? ${create} : ${update}`
  return read === write ? read : `action === "read" ? ${read} : ${write}`
}

function roleGrants(job: string, roles: string[], writer: Writer): string {
  const { plan } = writer
  return writer.declare(job, plan, job, (name) =>
    block(`function ${name}(role, action)`, [
      roles.map((role) => `if (role === ${quote(role)}) return ${grantsOfRole(role, writer)};`),
      `return ${grantsOfRole(undefined, writer)};`,
    ]),
  )
}

/** The function that turns a caller and an action into the bits of the rules that they pass. */
export function grantsOf(writer: Writer): string {
  const { plan } = writer
  const derives = plan.derived.length > 0
  return writer.declare('grants', plan, 'grantsOf', (name) => {
    const ofRole = roleGrants('grantsOfRole', plan.roles, writer)
    const [all, none] = [writer.mask(plan.rules), writer.mask([])]
    const extra = derives ? ', derived' : ''
    return block(`function ${name}(who, action${extra})`, [
      block('if (action !== "read" && action !== "create" && action !== "update")', [
        `if (action !== "write") ${writer.use('fail')}("FIELD_ACTION");`,
        `return ${name}(who, "create"${extra}) & ${name}(who, "update"${extra});`,
      ]),
      `if (typeof who === "string") return ${ofRole}(who, action);`,
      `const builtIn = ${builtInOf('who')};`,
      `if (builtIn === ${symbolFor('ReadWriteAll')}) return ${all};`,
      `if (builtIn === ${symbolFor('NoAccess')}) return ${none};`,
      block(`if (builtIn === ${symbolFor('ReadAll')})`, [
        `if (action === "read") return ${all};`,
        `if (!who.roles?.length${derives ? ' && !derived' : ''}) return ${none};`,
      ]),
      `let grants = ${ofRole}(undefined, action);`,
      `for (const role of [].concat(who?.roles ?? who)) grants |= ${ofRole}(role, action);`,
      derives &&
        `for (const role of derived ?? []) grants |= ${roleGrants('grantsOfDerived', plan.derived, writer)}(role, action);`,
      'return grants;',
    ])
  })
}

/** An expression for the built-in caller that `who` is, or that its subject was given. */
export function builtInOf(who: string): string {
  return `${who}?.[${symbolFor('builtIn')}] ?? ${who}`
}

/** An expression for what is passed down to every function of one call. */
export function callerOf(action: string, writer: Writer, writing?: string): string {
  return `{ grants: ${grantsOf(writer)}(who, ${action}), who, ${action === 'action' ? action : `action: ${action}`}${writing ? `, writing: ${writing}` : ''} }`
}

/** Declares `grants` for an object's own fields. `stored` is the value that `derive` is asked about. */
export function declareGrants(object: ObjectPlan, stored: string, writer: Writer): Lines {
  if (!object.guarded) return false
  if (!object.isRoot || writer.plan.derived.length === 0) return 'const { grants } = caller;'
  const derive = writer.declare('derive', writer.plan, 'grantsFor', (name) =>
    block(`function ${name}(value, { grants, who, action }, depth)`, [
      'if (value == null || typeof who !== "object" || who === null || Array.isArray(who)) return grants;',
      'if (action !== "read" && depth > 1) return grants;',
      block(
        `const derived = [${writer.plan.derived.map(quote).join(', ')}].filter((role) =>`,
        [
          `const verdict = options.derive[role](value[${writer.use('SOURCE')}] ?? value, who);`,
          'if (typeof verdict?.then === "function") throw Object.assign(new TypeError("derive." + role + " must not be async"), { code: "FIELD_DERIVE" });',
          'return verdict === true;',
        ],
        ');',
      ),
      `return derived.length > 0 ? ${grantsOf(writer)}(who, action, derived) : grants;`,
    ]),
  )
  return `const grants = ${derive}(${stored}, caller, depth);`
}
