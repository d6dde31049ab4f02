import { rolesDerivedIn } from '../../check/derivations.ts'
import {
  type Action,
  ACTIONS,
  allows,
  isForAnyone,
  type ObjectPlan,
  type Plan,
} from '../../check/plan.ts'
import { pascalCase } from '../../names.ts'
import { block, literal, objectLiteral, quote } from '../code.ts'
import { holdsRole, rolesThatCount } from './derived.ts'
import { objectsIn } from './graph.ts'
import { isGuarded, shapeTable, typeTable } from './tables.ts'
import type { Writer } from './writer.ts'

/** How many roles may each have a caller that is made once. */
const MOST_READERS = 8

/** An expression in `action` for the rules that a role passes, or a caller without one. */
function grantsOfRole(role: string | undefined, writer: Writer): string {
  const { rules } = writer
  const passed = (action: Action): string =>
    writer.graph.mask(
      rules.filter((rule) =>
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

/** The roles that `@derive` grants anywhere in a call. */
function typeDerivedIn({ objects }: Plan): string[] {
  return rolesDerivedIn(objects.flatMap(({ structs }) => structs))
}

function shorthand(key: string, variable: string): string {
  return key === variable ? key : `${key}: ${variable}`
}

/** The table of what only this call knows. */
export function callTable(writer: Writer): string {
  const { plan, graph } = writer
  const write = (name: string): string => {
    const outermost = objectsIn([plan.root]).filter((object) => !isGuarded(object))
    const entries = [
      `root: ${shapeTable(plan.root, writer)}`,
      `outermost: [${outermost.map((object) => typeTable(object, writer)).join(', ')}]`,
      `all: ${graph.mask(writer.rules)}`,
      `none: ${graph.mask([])}`,
      plan.strict && 'strict: true',
      plan.skipsCycles && 'skipsCycles: true',
      plan.derived.length + typeDerivedIn(plan).length > 0 && 'derives: true',
      shorthand('callerOf', callerOf(writer)),
      shorthand('grantsOfRole', roleGrants('grantsOfRole', plan.roles, writer)),
      plan.derived.length > 0 &&
        `grantsOfDerived: ${roleGrants('grantsOfDerived', plan.derived, writer)}`,
    ]
    return `const ${name} = ${objectLiteral(entries.filter((entry) => entry !== false))};`
  }
  return writer.declare('call', plan, 'call', write, 'choice')
}

/** The function that makes what is passed down to every function of one call. */
export function callerOf(writer: Writer): string {
  const { plan } = writer
  return writer.declare('caller', plan, 'callerOf', (name) => {
    const call = callTable(writer)
    const derived = typeDerivedIn(plan)
    const writing = writer.tracksCycles ? ', writing' : ''
    const list = (): string =>
      writer.declare('derived', plan, 'DERIVED', (it) => `const ${it} = ${literal(derived)};`)
    const who =
      derived.length > 0
        ? `who: ${writer.use('unclaimed')}(who, ${list()}), asker: ${writer.use('askerOf')}(who)`
        : 'who'
    return block(`function ${name}(who, action, hurried${writing})`, [
      `const grants = ${writer.use('grantsOf')}(${call}, who, action);`,
      `return { ${shorthand('call', call)}, grants, ${who}, action, hurried${writing} };`,
    ])
  })
}

/** The same for the fast way of reading. It saves a tenth of a call on one small value. */
export function readerOf(writer: Writer): string {
  const { plan } = writer
  const made = (who: string, action: string): string =>
    `${callerOf(writer)}(${who}, ${action}, true${plan.skipsCycles ? ', new Set()' : ''})`
  return writer.declare('reader', plan, 'readerOf', (name) => {
    // Calls on entities are many, so theirs stay short.
    const isEntity = objectsIn([plan.root]).some((object) => writer.graph.cyclic.has(object))
    const roles = isEntity || plan.skipsCycles || plan.roles.length > MOST_READERS ? [] : plan.roles
    const ready = (role: string, at: number): string => {
      const write = (it: string): string => `const ${it} = ${made(quote(role), '"read"')};`
      return writer.declare(`reader ${at}`, plan, `readerAs${pascalCase(role)}`, write, 'caller')
    }
    return block(`function ${name}(who, action)`, [
      roles.map(
        (role, at) => `if (who === ${quote(role)} && action === "read") return ${ready(role, at)};`,
      ),
      `return ${made('who', 'action')};`,
    ])
  })
}

/** The function that gives the grants for the fields of a value, if roles are derived from it. */
export function grantsFunction(object: ObjectPlan, writer: Writer): string | undefined {
  const byOption =
    object.isRoot && writer.plan.derived.length > 0 ? grantsByOption(writer) : undefined
  const roles = rolesThatCount(object)
  if (roles.length === 0) return byOption
  return writer.declare('grants', object, `grantsFor${object.name}`, (name) =>
    block(`function ${name}(value, caller, depth)`, [
      'const { asker, action } = caller;',
      `let grants = ${byOption ? `${byOption}(value, caller, depth)` : 'caller.grants'};`,
      'if (asker === undefined || value == null) return grants;',
      `if (action === "write") return ${writer.use('grantsToWrite')}(${name}, value, caller, depth);`,
      roles.map(
        (derived) =>
          `if (${holdsRole(derived, object, writer)}(value, asker)) grants |= ${grantsOfRole(derived.role, writer)};`,
      ),
      'return grants;',
    ]),
  )
}

/** An expression for the grants for the fields of `value`, which is an object. */
export function grantsFor(object: ObjectPlan, writer: Writer): string {
  const name = grantsFunction(object, writer)
  if (!name) return 'caller.grants'
  const call = `${name}(value, caller, depth)`
  const roles = rolesThatCount(object)
  if (roles.length !== 1 || (object.isRoot && writer.plan.derived.length > 0)) return call
  // Most values are someone else's, and the engine inlines this test where it wouldn't the function.
  return `caller.asker !== undefined && ${holdsRole(roles[0]!, object, writer)}(value, caller.asker) ? ${call} : caller.grants`
}

function grantsByOption(writer: Writer): string {
  return writer.declare('derive', writer.plan, 'grantsFor', (name) =>
    block(`function ${name}(value, { call, grants, who, action }, depth)`, [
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
      `return derived.length > 0 ? ${writer.use('grantsOf')}(call, who, action, derived) : grants;`,
    ]),
  )
}
