import {
  itemsOf,
  mergedObject,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { LIMITS } from '../../limits.ts'
import { block, type Lines, literal, quote, when } from '../code.ts'
import { branchOf } from './branches.ts'
import { grantsFor } from './grants.ts'
import { both } from './walk.ts'
import { hasNumericKeys, slotsOf, type Writer } from './writer.ts'

/** A field that has several wire names in a union is still one field. */
function distinctFields({ fields }: ObjectPlan): PlannedField[] {
  return [...new Map(fields.map((field) => [field.name, field])).values()]
}

function isAllowed({ rule, unwritable }: PlannedField, writer: Writer): string {
  return both(unwritable && 'action === "read"', `!!(grants & ${writer.mask([rule])})`)
}

/** Whether `can` and `fields` have a use for the value that they may be given. */
export function asksValues({ plan, typeDerived }: Writer): boolean {
  return plan.derived.length + typeDerived.length > 0
}

/** Declares `grants` for the fields of `value`, which may be missing. */
function grantsIn(shape: Shape, writer: Writer): Lines {
  const { object } = shape
  if (!object) return false
  const unwrap = shape.lazy && `value = ${writer.stored(shape, 'value')};`
  if (object.kind === 'object')
    return [unwrap, `const grants = ${grantsFor(object, 'value', writer)};`]
  const each = object.branches.map((branch) => grantsFor(branch, 'value', writer))
  if (new Set(each).size === 1) return [unwrap, `const grants = ${each[0]};`]
  const isKnown = `value != null && ${writer.fits(object.merged, 'value')} && !${writer.use('isUnloaded')}(value)`
  return [
    unwrap,
    `const branch = ${isKnown} ? ${branchOf(object, writer)}(value) : -1;`,
    `const grants = ${each.map((grants, at) => `branch === ${at} ? (${grants}) : `).join('')}caller.grants;`,
  ]
}

/** An expression for whether the rest of a dotted `path` is allowed below a shape. `value` is what is stored there. */
export function canBelow(shape: Shape, path: string, writer: Writer, value = 'undefined'): string {
  if (shape.free) return 'true'
  const object = mergedObject(shape)
  if (!object && itemsOf(shape).length === 0) return `${path} === undefined`
  const asks = asksValues(writer)
  const first = asks ? 'caller' : 'grants'
  const action = writer.hasGetters ? ', action' : ''
  const name = writer.declare('can', shape, `can${shape.name}`, (unique) =>
    block(`function ${unique}(${first}, path, depth${action}${asks ? ', value' : ''})`, [
      'if (path === undefined) return true;',
      `if (depth > ${LIMITS.valueDepth}) return false;`,
      asks && grantsIn(shape, writer),
      // A field's own name may have a dot in it.
      object &&
        distinctFields(object)
          .filter((field) => field.name.includes('.'))
          .map((field) => `if (path === ${quote(field.name)}) return ${isAllowed(field, writer)};`),
      `const [, ${object || !shape.map ? 'step' : ''}, rest] = /^([^.]*)(?:\\.([^]*))?$/.exec(path);`,
      object ? canInObject(object, writer) : canInCollection(shape, writer),
    ]),
  )
  return `${name}(${first}, ${path}, depth + 1${action}${asks ? `, ${value}` : ''})`
}

function canInObject(object: ObjectPlan, writer: Writer): Lines {
  const held = (field: PlannedField): string | undefined =>
    asksValues(writer)
      ? `value == null ? value : ${field === object.index ? `${writer.use('own')}(value, step)` : writer.read('value', field.name)}`
      : undefined
  const answer = (field: PlannedField): string =>
    both(isAllowed(field, writer), canBelow(field.shape, 'rest', writer, held(field)))
  const { index, reserved } = object
  return [
    block(
      'switch (step)',
      distinctFields(object).map((field) => `case ${quote(field.name)}: return ${answer(field)};`),
    ),
    `return ${index ? both(reserved.length > 0 && `!${literal(reserved)}.includes(step)`, index.numeric && 'String(+step) === step', answer(index)) : 'false'};`,
  ]
}

/** `projects.budget` and `projects.0.budget` ask the same. A map's key can't be left out. */
function canInCollection(collection: Shape, writer: Writer): Lines {
  const { list, set, map } = collection
  const asks = asksValues(writer)
  const held = asks ? writer.stored(collection, 'value') : ''
  if (map) {
    const entry = asks
      ? `${writer.use('storedEntry')}(${held}, ${hasNumericKeys(collection) ? '+' : ''}step)`
      : undefined
    return `return ${canBelow(map.value, 'rest', writer, entry)};`
  }
  // As in `accept`, an item that is written has no stored counterpart.
  const at = `caller.action === "read" ? ${list ? `${held}?.[step]` : `Array.from(${held} ?? [])[step]`} : undefined`
  const item = list ? list.rest : set
  const elements = list?.elements ?? []
  return [
    elements.map(
      ({ shape }, position) =>
        `if (step === "${position}") return ${canBelow(shape, 'rest', writer, at)};`,
    ),
    item && `if (/^\\d+$/.test(step)) return ${canBelow(item, 'rest', writer, at)};`,
    `return ${item && elements.length === 0 ? canBelow(item, 'path', writer) : 'false'};`,
  ]
}

/** Statements that return the names of the allowed fields. */
export function allowedFields(writer: Writer): Lines {
  const outer = new Set([writer.plan.root])
  for (const shape of outer) if (!shape.object) for (const item of itemsOf(shape)) outer.add(item)
  const holder = [...outer].find((shape) => shape.object)
  const object = holder && mergedObject(holder)
  const fields = object ? distinctFields(object) : []
  const getters = fields.filter(({ unwritable }) => unwritable).map(({ name }) => name)
  const rows = fields.map(({ name, rule }) => `[${quote(name)}, ${writer.mask([rule])}],`)
  const table = writer.declare('fields', writer.plan, 'FIELDS', (name) => [
    `const ${name} = [`,
    rows.map((row) => `  ${row}`),
    '];',
  ])
  const granted = `${table}.filter(([, rule]) => grants & rule).map(([name]) => name)`
  const writable = `.filter((name) => action === "read" || !${literal(getters)}.includes(name))`
  return [
    asksValues(writer) && holder && ['const depth = 1;', grantsIn(holder, writer)],
    `return ${granted}${getters.length > 0 ? writable : ''};`,
  ]
}

/** The function that copies provided fields, into nested objects too where both sides have one. */
export function copyProvided(shape: Shape, writer: Writer): string {
  const object = mergedObject(shape)
  return writer.declare('copy', object ?? shape, `copy${shape.name}`, (name) =>
    block(`function ${name}(from, to, depth)`, [
      'if (Object(from) !== from || Object(to) !== to) return to;',
      writer.depthCheck,
      (object ? distinctFields(object) : []).map((field) => {
        const [source, target] = [writer.read('from', field.name), writer.read('to', field.name)]
        if (field.rule.provided)
          return (
            !field.unwritable &&
            when(
              `!${writer.use('isZero')}(${source}, depth)`,
              writer.assign('to', field.name, source),
            )
          )
        const nested = slotsOf(field.shape).includes('object') && holdsProvided(field.shape)
        return (
          nested &&
          `${copyProvided(field.shape, writer)}(${writer.stored(field.shape, source)}, ${writer.stored(field.shape, target)}, depth + 1);`
        )
      }),
      'return to;',
    ]),
  )
}

function holdsProvided(start: Shape): boolean {
  const seen = new Set([start])
  for (const shape of seen) {
    for (const field of mergedObject(shape)?.fields ?? []) {
      if (field.rule.provided) return true
      seen.add(field.shape)
    }
  }
  return false
}
