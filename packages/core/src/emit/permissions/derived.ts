import {
  type ChoicePlan,
  type DerivedRole,
  mergedObject,
  type ObjectPlan,
  type PlannedField,
} from '../../check/plan.ts'
import type { Derivation } from '../../model/derivations.ts'
import { pascalCase } from '../../names.ts'
import { block, member, quote, when } from '../code.ts'
import type { Writer } from './writer.ts'

/** An expression for the end of a path. `inValue` looks into an ORM's wrappers on the way. */
function follow(start: string, path: string[], inValue: boolean, writer: Writer): string {
  return path.reduce((held, step, at) => {
    if (at === 0) return writer.read(held, step)
    const owner = inValue ? `${writer.use('heldBy')}(${held})` : held
    return step in Object.prototype
      ? writer.read(`Object(${owner})`, step)
      : `${owner}?.${member(step).replace(/^\./, '')}`
  }, start)
}

function test(
  { path, whoPath, list }: Derivation,
  value: string,
  who: string,
  writer: Writer,
): string {
  const [mine, theirs] = [follow(value, path, true, writer), follow(who, whoPath, false, writer)]
  if (!list) return `${writer.use('isSameId')}(${mine}, ${theirs})`
  return `${writer.use('isAmong')}(${list === 'who' ? `${mine}, ${theirs}` : `${theirs}, ${mine}`})`
}

/** The function that tells whether a caller holds a role for a value. Both must be objects. */
export function holdsRole(derived: DerivedRole, object: ObjectPlan, writer: Writer): string {
  const { role, groups } = derived
  return writer.declare('holds', derived, `is${pascalCase(role)}Of${object.name}`, (name) => {
    const tests = groups.map((group) =>
      group.map((line) => test(line, 'value', 'who', writer)).join(' || '),
    )
    return block(`function ${name}(view, who)`, [
      // A class's own rules may hide the path from the caller, but not from us.
      `const value = view[${writer.use('SOURCE')}] ?? view;`,
      `return ${tests.length > 1 ? tests.map((one) => `(${one})`).join(' && ') : tests[0]};`,
    ])
  })
}

/** The roles that make a difference to an object's fields. */
export function rolesThatCount({ derives, fields, index }: ObjectPlan): DerivedRole[] {
  const rules = [...fields, ...(index ? [index] : [])].map(({ rule }) => rule)
  return derives.filter(({ role }) =>
    rules.some(({ read, create, update }) => [...read, ...create, ...update].includes(role)),
  )
}

/** The fields on a path as far as a body can write them. A path may go on in free-form data. */
function fieldsOn(path: string[], start: ObjectPlan): PlannedField[] {
  const found: PlannedField[] = []
  let object: ObjectPlan | undefined = start
  for (const step of path) {
    const field: PlannedField | undefined =
      object?.fields.find(({ name }) => name === step) ??
      (object?.index && { ...object.index, name: step, wire: step })
    if (field?.wire === undefined) break
    found.push(field)
    object = mergedObject(field.shape)
  }
  return found
}

/**
 * An untagged field is open to all, but that must not let a caller take over a stored value. This
 * function strikes from `out` what would give its sender a role. A rule on the path is the user's word.
 */
export function refuseTakeover(object: ObjectPlan, writer: Writer): string | undefined {
  const strikes = rolesThatCount(object).flatMap((derived) =>
    derived.groups.flat().flatMap((line) => {
      const fields = fieldsOn(line.path, object)
      if (fields.length === 0 || fields.some(({ tagged }) => tagged)) return []
      const steps = fields.map(({ name }) => member(name)).join('')
      const isHeld = `${holdsRole(derived, object, writer)}(current, caller.asker)`
      return when(
        `${test(line, 'out', 'caller.asker', writer)} && !${isHeld} && !${writer.use('isAlmighty')}(caller)`,
        [
          `delete out${steps};`,
          `${writer.use('deny')}(trail, ${quote(fields.map(({ wire }) => wire).join('.'))});`,
        ],
      )
    }),
  )
  if (strikes.length === 0) return undefined
  return writer.declare('takeover', object, `refuseTakeoverOf${object.name}`, (name) =>
    block(`function ${name}(out, current, caller, trail)`, strikes),
  )
}

/** The function that gives the roles which a caller has for a value in some branch, if any count. */
export function rolesInBranch(choice: ChoicePlan, writer: Writer): string | undefined {
  const { branches } = choice
  if (branches.every((branch) => rolesThatCount(branch).length === 0)) return undefined
  return writer.declare('roles', choice, `rolesIn${choice.name}`, (unique) =>
    block(`function ${unique}(value, who, branch)`, [
      'const roles = [];',
      branches.map((branch, position) =>
        branch.derives.map(
          (derived) =>
            `if (branch === ${position} && ${holdsRole(derived, branch, writer)}(value, who)) roles.push(${quote(derived.role)});`,
        ),
      ),
      'return roles;',
    ]),
  )
}
