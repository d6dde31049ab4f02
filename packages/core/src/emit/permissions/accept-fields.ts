import type { ChoicePlan, ObjectPlan, PlannedField } from '../../check/plan.ts'
import { block, type Lines, quote, when } from '../code.ts'
import { type Gate, refuseChange } from './accept-across.ts'
import type { Accept } from './accept.ts'
import { refuseTakeover } from './derived.ts'
import { expectedOf } from './expected.ts'
import { emptyObject } from './extract.ts'
import { declareGrants } from './grants.ts'
import { both, ENTRY_SPOT, fieldSpot, skipUnmatched } from './walk.ts'
import { fromWire } from './wire.ts'
import type { Writer } from './writer.ts'

/** The statements that take one object's fields from a body, each behind its gate. */
export function acceptFields(
  accept: Accept,
  writer: Writer,
  object: ObjectPlan,
  gateOf: (field: PlannedField) => Gate,
  across?: ChoicePlan,
): Lines {
  const { index } = object
  const { strict } = writer.plan
  // As an own key of the result, __proto__ would set a prototype in the user's Object.assign.
  const fields = object.fields.filter(
    ({ name, wire, unwritable, rule }) =>
      wire !== undefined && name !== '__proto__' && !(unwritable && rule.provided),
  )
  const gated = (field: PlannedField, name: string, write: string): Lines => {
    const { allowed } = gateOf(field)
    const refusal = (): string => `${writer.use('deny')}(trail, ${name});`
    return [when(allowed, write), allowed && !field.rule.provided && `else ${refusal()}`]
  }
  const rules = `current?.[${writer.use('RULES')}]`
  const isOwn = writer.options.forClass && object.isRoot
  return [
    writer.objectCheck(object, 'body'),
    declareGrants(object, 'current', writer),
    `const out = ${emptyObject(object, 'Input', writer)};`,
    fields.length > 0 && 'let field;',
    fields.map((field) => {
      const { declared, narrower = [] } = gateOf(field)
      const stored = writer.stored(field.shape, storedAt(field.name, writer))
      const spot = fieldSpot(field.wire!)
      const checked = accept.of(field.shape, spot, stored)
      const unquoted = strict ? fromWire(field, 'field', writer) : 'field'
      const first = [
        ...(unquoted === 'field' ? [] : [`field = ${unquoted}`]),
        ...(strict ? narrower : []).map(
          ([test, shape]) => `${test} && (${accept.of(shape, spot)})`,
        ),
      ]
      const accepted = !strict
        ? fromWire(field, checked, writer)
        : first.length > 0
          ? `(${[...first, checked].join(', ')})`
          : checked
      const present = `${declared ? `${declared} && ` : ''}(field = ${writer.read('value', field.wire!)}) !== undefined`
      return when(
        present,
        gated(field, quote(field.wire!), writer.assign('out', field.name, accepted)),
      )
    }),
    index &&
      when(
        gateOf(index).declared,
        block('for (const key of Object.keys(value))', [
          skipUnmatched(object.reserved, index.numeric, writer),
          'const item = value[key];',
          'if (item === undefined || key === "__proto__") continue;',
          gated(
            index,
            'key',
            `out[key] = ${accept.of(index.shape, ENTRY_SPOT, writer.stored(index.shape, `current && ${writer.use('own')}(current, key)`))};`,
          ),
        ]),
      ),
    across && refuseChange(across, writer),
    strict && requireFields(writer, fields, gateOf, across !== undefined),
    refuseTakeover(object, writer),
    `if (${rules}${isOwn ? ` && ${rules} !== rules` : ''}) current[RULES].restrict(out, current, caller, depth, trail, ${quote(writer.options.identify(object) ?? '')});`,
    'return out;',
  ]
}

/** A new object must be whole: on a create, and where `patch` has nothing to merge it into. */
function requireFields(
  writer: Writer,
  fields: PlannedField[],
  gateOf: (field: PlannedField) => Gate,
  isAcross: boolean,
): Lines {
  const checks = fields.flatMap((field) => {
    const { required, allowed } = gateOf(field)
    if (required === undefined) return []
    const isMissing = both(required, `${writer.read('out', field.name)} === undefined`, allowed)
    return `if (${isMissing}) ${writer.wrongShape(expectedOf(field.shape), quote(field.wire!))};`
  })
  const isNew = `caller.action === "create" || caller.patching${isAcross ? '' : ' && current == null'}`
  return checks.length > 0 && block(`if (${isNew})`, checks)
}

function storedAt(name: string, writer: Writer): string {
  const read = writer.read('current', name)
  return read.startsWith('current')
    ? read.replace(/^current\.?/, 'current?.')
    : `current && ${read}`
}
