import {
  itemsOf,
  mergedObject,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { LIMITS } from '../../limits.ts'
import { block, type Lines, literal, quote, when } from '../code.ts'
import { both } from './walk.ts'
import { slotsOf, type Writer } from './writer.ts'

/** A field that has several wire names in a union is still one field. */
function distinctFields({ fields }: ObjectPlan): PlannedField[] {
  return [...new Map(fields.map((field) => [field.name, field])).values()]
}

function isAllowed({ rule, unwritable }: PlannedField, writer: Writer): string {
  return both(unwritable && 'action === "read"', `!!(grants & ${writer.mask([rule])})`)
}

/** An expression for whether the rest of a dotted `path` is allowed below a shape. */
export function canBelow(shape: Shape, path: string, writer: Writer): string {
  if (shape.free) return 'true'
  const object = mergedObject(shape)
  if (!object && itemsOf(shape).length === 0) return `${path} === undefined`
  const name = writer.declare('can', shape, `can${shape.name}`, (unique) =>
    block(`function ${unique}(grants, path, depth${writer.hasGetters ? ', action' : ''})`, [
      'if (path === undefined) return true;',
      `if (depth > ${LIMITS.valueDepth}) return false;`,
      // A field's own name may have a dot in it.
      object &&
        distinctFields(object)
          .filter((field) => field.name.includes('.'))
          .map((field) => `if (path === ${quote(field.name)}) return ${isAllowed(field, writer)};`),
      `const [, ${object || !shape.map ? 'step' : ''}, rest] = /^([^.]*)(?:\\.([^]*))?$/.exec(path);`,
      object ? canInObject(object, writer) : canInCollection(shape, writer),
    ]),
  )
  return `${name}(grants, ${path}, depth + 1${writer.hasGetters ? ', action' : ''})`
}

function canInObject(object: ObjectPlan, writer: Writer): Lines {
  const answer = (field: PlannedField): string =>
    both(isAllowed(field, writer), canBelow(field.shape, 'rest', writer))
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
function canInCollection({ list, set, map }: Shape, writer: Writer): Lines {
  if (map) return `return ${canBelow(map.value, 'rest', writer)};`
  const item = list ? list.rest : set
  const elements = list?.elements ?? []
  return [
    elements.map(
      ({ shape }, position) =>
        `if (step === "${position}") return ${canBelow(shape, 'rest', writer)};`,
    ),
    item && `if (/^\\d+$/.test(step)) return ${canBelow(item, 'rest', writer)};`,
    `return ${item && elements.length === 0 ? canBelow(item, 'path', writer) : 'false'};`,
  ]
}

/** An expression for the names of the fields that `grants` allows. */
export function allowedFields(writer: Writer): string {
  const outer = new Set([writer.plan.root])
  for (const shape of outer) if (!shape.object) for (const item of itemsOf(shape)) outer.add(item)
  const object = [...outer].map(mergedObject).find(Boolean)
  const fields = object ? distinctFields(object) : []
  const getters = fields.filter(({ unwritable }) => unwritable).map(({ name }) => name)
  const rows = fields.map(({ name, rule }) => `[${quote(name)}, ${writer.mask([rule])}],`)
  const table = writer.declare('fields', writer.plan, 'FIELDS', (name) => [
    `const ${name} = [`,
    rows.map((row) => `  ${row}`),
    '];',
  ])
  const granted = `${table}.filter(([, rule]) => grants & rule).map(([name]) => name)`
  if (getters.length === 0) return granted
  return `${granted}.filter((name) => action === "read" || !${literal(getters)}.includes(name))`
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
