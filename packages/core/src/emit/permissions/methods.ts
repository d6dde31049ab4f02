import type { Method } from '../../check/options.ts'
import { mergedObject } from '../../check/plan.ts'
import { block, join, type Lines } from '../code.ts'
import { Accept } from './accept.ts'
import { Clean } from './clean.ts'
import { expectedOf } from './expected.ts'
import { Extract } from './extract.ts'
import { callerOf, grantsOf } from './grants.ts'
import { Merge } from './merge.ts'
import { allowedFields, asksValues, canBelow, copyProvided } from './queries.ts'
import { Stringify } from './stringify.ts'
import { both, type Walk } from './walk.ts'
import { slotsOf, type Writer } from './writer.ts'

const ROOT = { value: 'value', depth: '1', name: 'undefined' }

/** The function that takes a `T`, or arrays and maps of them. `T` is tried first. */
function oneOrMany(walk: Walk, writer: Writer): string {
  const { root } = writer.plan
  return writer.declare(`${walk.method} many`, root, `${walk.method}Any`, (name) => {
    const text = walk instanceof Stringify
    const inner = (at: string): string => `${name}(item, caller, level + 1, ${at})`
    // A recursive call can't be inlined, so the usual item goes straight to its own function.
    const item = `item?.constructor === Object ? ${walk.of(root, { ...ROOT, value: 'item', name: 'i' })} : ${inner('i')}`
    const each = (statement: string): string =>
      block('for (let i = 0; i < value.length; i++)', ['const item = value[i];', statement])
    const list = text
      ? [
          'let json = "[";',
          each(`json += (i > 0 ? "," : "") + ((${item}) ?? "null");`),
          'return json + "]";',
        ]
      : ['const out = new Array(value.length);', each(`out[i] = ${item};`), 'return out;']
    const map = text
      ? `return ${writer.use('toJson')}(${oneOrMany(new Extract(writer), writer)}(value, caller, level));`
      : `return ${walk.collection(`new Map(Array.from(value, ([at, item]) => [(at = ${writer.use('primitive')}(at)), ${inner('at')}]))`)};`
    const many = [!root.list && 'Array.isArray(value)', !root.map && 'value instanceof Map']
      .filter(Boolean)
      .join(' || ')
    const one = `return ${walk.of(root, { ...ROOT, name: 'name' })};`
    const unwrap = root.lazy && `value = ${walk.loaded(root, 'value')};`
    if (!many) return block(`function ${name}(value, caller, level, name)`, [unwrap, one])
    return block(`function ${name}(value, caller, level, name)`, [
      unwrap,
      `if (!(${many})) ${one}`,
      writer.located([
        `${writer.use('checkDepth')}(level);`,
        `if (value instanceof Map) ${map}`,
        list,
      ]),
    ])
  })
}

function readerOf(action: string, writer: Writer): string {
  return callerOf(action, writer, writer.plan.skipsCycles ? 'writing: new Set()' : undefined)
}

function reading(walk: Walk, writer: Writer): string {
  return `(value, who, action = "read") => ${oneOrMany(walk, writer)}(value, ${readerOf('action', writer)}, 0)`
}

/** `finish` makes the result from the expression for the accepted body. */
function takeIn(
  caller: string,
  writer: Writer,
  finish = (accepted: string): Lines => `const out = ${accepted};`,
): Lines {
  const { root } = writer.plan
  return [
    `const caller = ${caller};`,
    `if (value === undefined${root.nullable ? '' : ' || value === null'}) ${writer.wrongShape(expectedOf(root))};`,
    'const trail = denied === "throw" ? { denied: [], path: "" } : undefined;',
    finish(new Accept(writer).of(root, ROOT, writer.stored(root, 'current'))),
    `if (trail?.denied.length) ${writer.use('failDenied')}(trail.denied);`,
  ]
}

function acceptBody(writer: Writer): Lines {
  return [
    `if (action === "read" || (denied !== "drop" && denied !== "throw")) ${writer.use('fail')}("FIELD_ACTION");`,
    takeIn(callerOf('action', writer), writer),
    'return out;',
  ]
}

function patchBody(writer: Writer): Lines {
  const { root } = writer.plan
  const misfits = [
    `current === undefined${root.nullable ? '' : ' || current === null'}`,
    slotsOf(root).join() === 'object' &&
      !root.lazy &&
      both(root.nullable && 'current !== null', `!${writer.fits(mergedObject(root)!, 'current')}`),
  ]
  return [
    `if (denied !== "drop" && denied !== "throw") ${writer.use('fail')}("FIELD_ACTION");`,
    `if (${join(misfits, ' || ')}) ${writer.wrongShape(`${expectedOf(root)} as the stored value`)};`,
    takeIn(callerOf('"update"', writer, 'patching: true'), writer, (accepted) => [
      `const accepted = ${accepted};`,
      `const out = ${new Merge(writer).of(root, { ...ROOT, value: 'accepted' }, 'current')};`,
    ]),
    root.list && 'if (out === current && Array.isArray(out)) return [...out];',
    root.set && 'if (out === current && out instanceof Set) return new Set(out);',
    'return out;',
  ]
}

/** Without derived roles, a value makes no difference to what a caller may do. */
function asking(parameters: string, writer: Writer, answer: Lines): string {
  return asksValues(writer)
    ? block(`(${parameters}, value) =>`, [`const caller = ${callerOf('action', writer)};`, answer])
    : block(`(${parameters}) =>`, [`const grants = ${grantsOf(writer)}(who, action);`, answer])
}

/** Each public method as an arrow function. */
export const METHOD_CODE: Record<Method, (writer: Writer) => string> = {
  extract: (writer) => reading(new Extract(writer), writer),
  clean: (writer) => reading(new Clean(writer), writer),
  stringify: (writer) =>
    `(value, who) => (value === undefined ? value : ${oneOrMany(new Stringify(writer), writer)}(value, ${readerOf('"read"', writer)}, 0))`,
  accept: (writer) =>
    block('(value, who, action, { denied = "drop", current } = {}) =>', acceptBody(writer)),
  patch: (writer) => block('(current, value, who, { denied = "drop" } = {}) =>', patchBody(writer)),
  copyProvided: (writer) => `(from, to) => ${copyProvided(writer.plan.root, writer)}(from, to, 1)`,
  can: (writer) =>
    asking('who, action, field', writer, [
      'const depth = 0;',
      `return typeof field === "string" && ${canBelow(writer.plan.root, 'field', writer, 'value')};`,
    ]),
  fields: (writer) => asking('who, action = "read"', writer, allowedFields(writer)),
}
