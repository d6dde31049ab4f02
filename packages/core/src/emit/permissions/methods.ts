import type { Method } from '../../check/options.ts'
import { block, type Lines } from '../code.ts'
import type { PieceName } from '../pieces.ts'
import { Accept } from './accept.ts'
import { Extract } from './extract.ts'
import { callTable, readerOf } from './grants.ts'
import { Stringify } from './stringify.ts'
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

function byTable(piece: PieceName): (writer: Writer) => string {
  return (writer) => `${writer.use(piece)}(${callTable(writer)})`
}

function accept(writer: Writer): string {
  const fast = new Accept(writer).fast(writer.plan.root, { ...ROOT, name: 'undefined' }, 'current')
  return `${writer.use('acceptMethod')}(${callTable(writer)}${fast ? `, (value, caller, trail, current) => ${fast}` : ''})`
}

/** Each public method as an expression. */
export const METHOD_CODE: Record<Method, (writer: Writer) => string> = {
  extract: (writer) =>
    `(value, who, action = "read") => ${extractAny(writer)}(value, ${readerOf(writer)}(who, action))`,
  stringify: (writer) =>
    `(value, who) => (value === undefined ? value : ${stringifyAny(writer)}(value, ${readerOf(writer)}(who, "read")))`,
  clean: byTable('cleanMethod'),
  accept,
  patch: byTable('patchMethod'),
  copyProvided: byTable('copyProvidedMethod'),
  can: byTable('canMethod'),
  fields: byTable('fieldsMethod'),
}
