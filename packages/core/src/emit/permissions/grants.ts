import { type Action, ACTIONS, allows, isForAnyone, type ObjectPlan } from '../../check/plan.ts'
import { symbolFor } from '../callers.ts'
import { block, type Lines, literal, quote } from '../code.ts'
import { builtInOf, holdsRole, rolesThatCount } from './derived.ts'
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

/** An expression for what is passed down to every function of one call. `more` is a further property. */
export function callerOf(action: string, writer: Writer, more?: string): string {
  const { plan, typeDerived } = writer
  const derived = (): string =>
    writer.declare('derived', plan, 'DERIVED', (name) => `const ${name} = ${literal(typeDerived)};`)
  const who =
    typeDerived.length > 0
      ? `who: ${writer.use('unclaimed')}(who, ${derived()}), asker: ${writer.use('askerOf')}(who)`
      : 'who'
  return `{ grants: ${grantsOf(writer)}(who, ${action}), ${who}, ${action === 'action' ? action : `action: ${action}`}${more ? `, ${more}` : ''} }`
}

/** Declares `grants` for an object's own fields. `stored` is the value that derived roles are asked about. */
export function declareGrants(object: ObjectPlan, stored: string, writer: Writer): Lines {
  if (!object.guarded) return false
  const grants = grantsFor(object, stored, writer)
  return grants === 'caller.grants' ? 'const { grants } = caller;' : `const grants = ${grants};`
}

/** An expression for the same. */
export function grantsFor(object: ObjectPlan, stored: string, writer: Writer): string {
  const byOption = object.isRoot && writer.plan.derived.length > 0
  const depth = byOption ? ['depth'] : []
  const base = (value: string): string =>
    byOption ? `${grantsByOption(writer)}(${value}, caller, depth)` : 'caller.grants'
  const roles = rolesThatCount(object)
  if (roles.length === 0) return base(stored)
  const name = writer.declare('type grants', object.derives, `grantsFor${object.name}`, (unique) =>
    block(`function ${unique}(${['value', 'caller', ...depth].join(', ')})`, [
      'const { asker, action } = caller;',
      `let grants = ${base('value')};`,
      'if (asker === undefined || value == null) return grants;',
      `if (action === "write") return ${grantsToWrite(writer)}(${[unique, 'value', 'caller', ...depth].join(', ')});`,
      roles.map(
        (derived) =>
          `if (${holdsRole(derived, object, writer)}(value, asker)) grants |= ${grantsOfRole(derived.role, writer)};`,
      ),
      'return grants;',
    ]),
  )
  const call = `${name}(${[stored, 'caller', ...depth].join(', ')})`
  if (byOption || roles.length > 1) return call
  // Most values are someone else's, and the engine inlines this test where it wouldn't the function.
  return `caller.asker !== undefined && ${stored} != null && ${holdsRole(roles[0]!, object, writer)}(${stored}, caller.asker) ? ${call} : caller.grants`
}

/** For `write`, a caller may have the right to create by one role, and to update by another. */
function grantsToWrite(writer: Writer): string {
  return writer.declare('grants to write', writer.plan, 'grantsToWrite', (name) =>
    block(`function ${name}(grantsIn, value, caller, depth)`, [
      `const to = (action) => grantsIn(value, { ...caller, action, grants: ${grantsOf(writer)}(caller.who, action) }, depth);`,
      'return to("create") & to("update");',
    ]),
  )
}

function grantsByOption(writer: Writer): string {
  return writer.declare('derive', writer.plan, 'grantsFor', (name) =>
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
}
