import {
  type ChoicePlan,
  entriesOf,
  type ObjectPlan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { type Field, isClass } from '../../model/model.ts'
import { indent, literal, objectLiteral, quote } from '../code.ts'
import { holdsItself } from '../cycles.ts'
import { classSentAsPrimitive } from '../value-classes.ts'
import { branchOf, branchOfBody, discriminantsOf, isShared } from './branches.ts'
import { refuseTakeover, rolesInBranch } from './derived.ts'
import { expectedOf, expectedOneOf, primitiveTest } from './expected.ts'
import { grantsFunction } from './grants.ts'
import { hasNumericKeys, opaqueTest } from './slots.ts'
import { isKept } from './wire.ts'
import type { Writer } from './writer.ts'

// The tables that the general routines read. runtime/types.ts says what each key means.

type Entries = Record<string, string | boolean | undefined>

/** An object literal without the keys that are false or missing. */
function record(entries: Entries): string {
  const given: string[] = []
  for (const key in entries) if (entries[key]) given.push(`${key}: ${entries[key]}`)
  return objectLiteral(given)
}

function ifAny(text: string): string | undefined {
  return text === '{}' || text === '[]' ? undefined : text
}

export function shapeTable(shape: Shape, writer: Writer): string {
  const write = (name: string): string =>
    `const ${name} = /* @__PURE__ */ ${writer.use('toShape')}(${record(shapeEntries(shape, writer))});`
  return writer.declare('table', shape, `shapeOf${shape.name}`, write, 'shape')
}

function shapeEntries(shape: Shape, writer: Writer): Entries {
  const { list, set, map, object, primitives, opaques } = shape
  const later = (inner: Shape): string => `() => ${shapeTable(inner, writer)}`
  const keys = map?.key.primitives ?? []
  const least = (list?.elements.findLastIndex(({ optional }) => !optional) ?? -1) + 1
  return {
    expected: quote(expectedOf(shape)),
    free: shape.free && quote(shape.free),
    lazy: shape.lazy,
    nullable: shape.nullable,
    undefinable: shape.undefinable,
    loops: !!(list ?? set ?? map) && holdsItself(shape),
    list:
      list &&
      record({
        elements: ifAny(`[${list.elements.map((element) => later(element.shape)).join(', ')}]`),
        least: least > 0 && `${least}`,
        rest: list.rest && later(list.rest),
      }),
    set: set && later(set),
    map:
      map &&
      record({
        item: later(map.value),
        numeric: hasNumericKeys(shape),
        valueKeys: map.key.opaques.length > 0,
        keys:
          keys.length > 0 &&
          keys.every((one) => one.literal !== undefined) &&
          record({
            test: `(key) => ${primitiveTest(keys, 'key')}`,
            expected: quote(
              `${expectedOneOf(keys.map((one) => JSON.stringify(one.literal)))} as a key`,
            ),
          }),
      }),
    opaque: opaques.length > 0 && record(opaqueEntries(shape, writer)),
    scalar:
      primitives.length > 0 &&
      record({
        types: literal([...new Set(primitives.map(({ name }) => name))]),
        test: `(value) => ${primitiveTest(primitives, 'value')}`,
        digits: primitives.some((one) => one.name === 'bigint' && one.literal === undefined),
      }),
    object:
      object &&
      `() => ${object.kind === 'object' ? typeTable(object, writer) : choiceTable(object, writer)}`,
  }
}

function opaqueEntries(shape: Shape, writer: Writer): Entries {
  const { opaques } = shape
  const test = writer.use(opaqueTest(shape))
  // In a result that has the declared type, no value class may become its primitive.
  const classes = opaques.flatMap((opaque) => classSentAsPrimitive(opaque) ?? [])
  const data = classes.flatMap(({ fields }) => fields.filter(({ form }) => form === 'property'))
  const members = literal([...new Set(data.map(({ name }) => name))])
  const dates = opaques.filter(({ check }) => check === 'date').length
  return {
    test,
    instance:
      classes.length > 0 &&
      `(value) => ${test}(value) || ${writer.use('isDeclaredValue')}(value, ${members})`,
    dates: dates > 0 && quote(dates === opaques.length ? 'all' : 'some'),
    listed: opaques.some(({ check }) => check === 'listed'),
  }
}

export function typeTable(object: ObjectPlan, writer: Writer): string {
  const write = (name: string): string => {
    const rows = indent(object.fields.map((field) => `${rowOf(field, writer)},`))
    const more = ifAny(record(typeEntries(object, writer)))
    return `const ${name} = /* @__PURE__ */ ${writer.use('toType')}([${rows && `\n${rows}\n`}]${more ? `, ${more}` : ''});`
  }
  return writer.share('table', object, `typeOf${object.name}`, write, 'type')
}

function rowOf(field: PlannedField & { numeric?: boolean }, writer: Writer): string {
  const { name, wire, rule, shape } = field
  const kept = isKept(field, writer)
  const more = ifAny(
    record({
      wire: wire !== name && literal(wire),
      optional: field.optional,
      provided: rule.provided,
      unwritable: field.unwritable,
      asText: field.quoted,
      kept: kept && `(field) => ${kept}`,
      numeric: field.numeric,
    }),
  )
  return `[${quote(name)}, ${writer.graph.mask([rule])}, ${shapeTable(shape, writer)}${more ? `, ${more}` : ''}]`
}

function typeEntries(object: ObjectPlan, writer: Writer): Entries {
  const { graph, options } = writer
  const { fields, index, hidden, structs } = object
  const listed = new Set([...fields.flatMap(({ name, wire }) => [name, wire]), ...hidden])
  const identity = options.identify(object)
  const stored = storedMembers(object)
  return {
    id: identity && quote(identity),
    guarded: isGuarded(object),
    index: index && rowOf(index, writer),
    closedIndex: !index && structs.some((one) => one.fields.some(({ form }) => form === 'index')),
    hidden: ifAny(literal(hidden)),
    secrets: ifAny(literal(stored.filter((name) => hidden.includes(name)))),
    others: ifAny(literal(object.reserved.filter((name) => !listed.has(name)))),
    layout: ifAny(record(layoutEntries(object, stored))),
    endless: graph.endless.has(object),
    provides: graph.providing.has(object),
    ownRules: options.forClass && object.isRoot && '() => rules',
    grantsFor: grantsFunction(object, writer),
    refuseTakeover: refuseTakeover(object, writer),
  }
}

/** Unlike the plan's `guarded`, this is the same whether or not a call starts at the type. */
export function isGuarded(object: ObjectPlan): boolean {
  return entriesOf(object).some(({ rule }) => !rule.open)
}

function isVisible({ visibility }: Field): boolean {
  return visibility !== 'hash' && visibility !== 'foreign'
}

/** The members in which a value keeps data, whether they come out or not. */
function storedMembers({ structs }: ObjectPlan): string[] {
  const members = structs.flatMap(({ fields }) => fields)
  const stored = members.filter((one) => one.form === 'property' && isVisible(one))
  return [...new Set(stored.map(({ name }) => name))]
}

function layoutEntries({ structs, fields }: ObjectPlan, stored: string[]): Entries {
  const members = structs.flatMap((struct) => struct.fields)
  const has = (visibility: string): boolean => members.some((one) => one.visibility === visibility)
  const exposed = fields.map(({ name }) => name)
  const getters = (readonly: boolean): string[] =>
    members
      .filter((one) => one.form === 'getter' && isVisible(one) && !!one.readonly === readonly)
      .map(({ name }) => name)
      .filter((name) => exposed.includes(name))
  const copied = [...stored, ...getters(false)]
  const isUsual = copied.length === exposed.length && copied.every((one, at) => one === exposed[at])
  return {
    fields: !isUsual && literal(copied),
    getters: ifAny(literal(getters(true))),
    isClass: structs.every(isClass) && !has('foreign'),
    isSealed: has('hash'),
  }
}

function choiceTable(choice: ChoicePlan, writer: Writer): string {
  const { branches, merged } = choice
  const write = (name: string): string => {
    const shared = merged.reserved.filter((member) => isShared(choice, member))
    const carried = branches.map((branch) => {
      const writable = branch.fields.filter((one) => !one.unwritable).map((one) => one.name)
      const held = new Set([...storedMembers(branch), ...writable])
      return [...held].filter((member) => shared.includes(member))
    })
    const table = record({
      branches: `[${branches.map((branch) => typeTable(branch, writer)).join(', ')}]`,
      merged: typeTable(merged, writer),
      discriminants: literal(discriminantsOf(choice).map((one) => [one.name, one.wire])),
      shared: literal(shared),
      carried: literal(carried),
      derives: branches.some(({ derives }) => derives.length > 0),
      branchOf: branchOf(choice, writer),
      branchOfBody: branchOfBody(choice, writer),
      rolesIn: rolesInBranch(choice, writer),
    })
    return `const ${name} = ${table};`
  }
  return writer.declare('table', choice, `choiceOf${choice.name}`, write, 'choice')
}
