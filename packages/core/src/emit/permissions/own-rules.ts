import type { ObjectPlan } from '../../check/plan.ts'
import { block, indent, type Lines, literal, quote } from '../code.ts'
import { Extract } from './extract.ts'
import { callerOf } from './grants.ts'
import { shapeTable, typeTable } from './tables.ts'
import type { Writer } from './writer.ts'

/**
 * The object that a class with `static { permissions() }` puts on its prototype. Code from other
 * calls, and other releases, finds it there, so `filter` and `restrict` must keep their signatures.
 *
 * `type` names what the other call declared at that spot, and `declared` is its function for it.
 * In the place of itself or a base, the class's rules decide alone. In any other place, such as a
 * `Pick`, a field needs both.
 */
export function ownRules(lineage: string[], unadorned: string | undefined, writer: Writer): Lines {
  const { root } = writer.plan
  const object = root.object as ObjectPlan
  const table = typeTable(object, writer)
  return [
    `const LINEAGE = ${literal(lineage)};`,
    'const rules = {',
    indent([
      block(
        'filter(method, value, outer, depth, name, declared, type)',
        [
          `${writer.use('checkDepth')}(depth);`,
          `const caller = ${callerOf(writer)}(outer.who, outer.action, outer.hurried, outer.writing);`,
          block('if (method !== "veil" && (!declared || LINEAGE.includes(type)))', [
            `if (method === "clean") return ${writer.use('readObject')}(${writer.use('CLEAN')}, ${table}, value, caller, depth, name);`,
            `const out = caller.hurried ? ${new Extract(writer).object(object)}(value, caller, depth) : readObject(${writer.use('EXTRACT')}, ${table}, value, caller, depth, name);`,
            `return method === "stringify" ? ${writer.use('toJson')}(out) : out;`,
          ]),
          `return declared(${writer.use('behindVeil')}(${table}, value, ${unadorned ? `type === ${quote(unadorned)} ? undefined : ` : ''}caller, depth, name), outer, depth, name);`,
        ],
        ',',
      ),
      block(
        'restrict(out, current, { who, action }, depth, trail, type)',
        [
          unadorned && `if (type === ${quote(unadorned)}) return;`,
          `${writer.use('restrictValue')}(${shapeTable(root, writer)}, out, ${callerOf(writer)}(who, action), depth, trail, current);`,
        ],
        ',',
      ),
    ]),
    '};',
    `Object.defineProperty(owner.prototype, ${writer.use('RULES')}, { value: rules });`,
  ]
}
