import type { Method } from '../../check/options.ts'
import { block, type Lines } from '../code.ts'
import { Accept } from './accept.ts'
import { Extract } from './extract.ts'
import { callerOf, callTable, typeDerivedIn } from './grants.ts'
import { Stringify } from './stringify.ts'
import { shapeTable } from './tables.ts'
import type { Spot } from './walk.ts'
import type { Writer } from './writer.ts'

const ROOT: Spot = { value: 'value', depth: '1' }
const ITEM: Spot = { value: 'item', depth: '1' }

/** How a method gives a result for one `T`, for an array of them, and from what the general routine gave. */
interface Results {
  one(): string
  each(isOne: string, general: string): Lines
  fromGeneral(result: string): string
}

/** The function that takes a `T` or an array of them. Maps, and arrays in arrays, go the general way. */
function oneOrMany(method: string, writer: Writer, results: Results): string {
  const { root } = writer.plan
  const many = writer.declare(`${method} many`, writer.plan, `${method}Many`, (name) => {
    const general = (value: string, level: string): string =>
      results.fromGeneral(
        `${writer.use('readAny')}(${writer.use('EXTRACT')}, ${value}, caller, ${level})`,
      )
    const isOne = `item?.constructor === Object${root.lazy ? '' : ' || !(Array.isArray(item) || item instanceof Map)'}`
    return block(`function ${name}(value, caller)`, [
      root.lazy && `value = ${writer.use('ifLoaded')}(value);`,
      !root.list && block('if (Array.isArray(value))', results.each(isOne, general('item', '1'))),
      !root.map && `if (value instanceof Map) return ${general('value', '0')};`,
      `return ${results.one()};`,
    ])
  })
  return writer.declare(method, writer.plan, `${method}Any`, (name) => {
    const tried = block(
      'try',
      `return value?.constructor === Object ? ${results.one()} : ${many}(value, caller);`,
    )
    const again = results.fromGeneral(`${writer.use('readAgain')}(error, value, caller)`)
    return block(
      `function ${name}(value, caller)`,
      `${tried} ${block('catch (error)', `return ${again};`)}`,
    )
  })
}

function eachItem(statement: string): string {
  return block('for (let i = 0; i < value.length; i++)', ['const item = value[i];', statement])
}

function extractAny(writer: Writer): string {
  const { root } = writer.plan
  const walk = new Extract(writer)
  return oneOrMany('extract', writer, {
    one: () => walk.of(root, ROOT),
    each: (isOne, general) => [
      'const out = new Array(value.length);',
      eachItem(`out[i] = ${isOne} ? ${walk.of(root, ITEM)} : ${general};`),
      'return out;',
    ],
    fromGeneral: (result) => result,
  })
}

function stringifyAny(writer: Writer): string {
  const { root } = writer.plan
  const walk = new Stringify(writer)
  return oneOrMany('stringify', writer, {
    one: () => walk.of(root, ROOT),
    each: (isOne, general) => [
      'let json = "[";',
      eachItem(
        `json = ${isOne} ? ${walk.onto('json', root, ITEM, 'i > 0')} : json + (i > 0 ? "," : "") + (${general} ?? "null");`,
      ),
      'return json + "]";',
    ],
    fromGeneral: (result) => `${writer.use('toJson')}(${result})`,
  })
}

function readerOf(action: string, writer: Writer, hurried = true): string {
  return `${callerOf(writer)}(who, ${action}, ${hurried}${writer.plan.skipsCycles ? ', new Set()' : ''})`
}

/** Without derived roles, a value makes no difference to what a caller may do. */
function askedValue({ plan }: Writer): string {
  return plan.derived.length + typeDerivedIn(plan).length > 0 ? ', value' : ''
}

function rootOf(writer: Writer): string {
  return shapeTable(writer.plan.root, writer)
}

/** Each public method as an arrow function. */
export const METHOD_CODE: Record<Method, (writer: Writer) => string> = {
  extract: (writer) =>
    `(value, who, action = "read") => ${extractAny(writer)}(value, ${readerOf('action', writer)})`,
  stringify: (writer) =>
    `(value, who) => (value === undefined ? value : ${stringifyAny(writer)}(value, ${readerOf('"read"', writer)}))`,
  clean: (writer) =>
    `(value, who, action = "read") => ${writer.use('readAny')}(${writer.use('CLEAN')}, value, ${readerOf('action', writer, false)}, 0)`,
  accept(writer) {
    const { root } = writer.plan
    const current = (root.object ?? root.map) && 'current'
    return block(`(value, who, action, { denied = "drop"${current ? ', current' : ''} } = {}) =>`, [
      `if (action === "read" || (denied !== "drop" && denied !== "throw")) ${writer.use('fail')}("FIELD_ACTION");`,
      `const caller = ${callerOf(writer)}(who, action);`,
      `const trail = ${writer.use('startBody')}(${callTable(writer)}, value, denied);`,
      `return ${writer.use('endBody')}(${new Accept(writer).of(root, { ...ROOT, name: 'undefined' }, current)}, trail);`,
    ])
  },
  patch: (writer) =>
    `(current, value, who, { denied = "drop" } = {}) => ${writer.use('patchValue')}(current, value, { ...${callerOf(writer)}(who, "update"), patching: true }, denied)`,
  copyProvided: (writer) =>
    `(from, to) => ${writer.use('copyProvidedIn')}(${rootOf(writer)}, from, to, 1)`,
  can: (writer) =>
    block(`(who, action, field${askedValue(writer)}) =>`, [
      `const caller = ${callerOf(writer)}(who, action);`,
      `return typeof field === "string" && ${writer.use('canBelow')}(${rootOf(writer)}, field, caller, 1${askedValue(writer)});`,
    ]),
  fields: (writer) =>
    `(who, action = "read"${askedValue(writer)}) => ${writer.use('allowedFields')}(${callerOf(writer)}(who, action)${askedValue(writer)})`,
}
