import type { PackageType } from './adapter.ts'
import type { Cell } from './cell.ts'
import { List, Narrowed } from './containers.ts'
import type { Flow } from './flow.ts'
import { Closure } from './functions.ts'
import { resultsOf } from './patterns.ts'
import { ITEM, type Key, REST, textOf, Value } from './value.ts'

/** These hold what their first argument holds, or a part of it. */
const SAME =
  /^(?:Awaited|Promise(?:Like)?|Partial|Required|Readonly|NonNullable|NoInfer|Extract|Exclude)$/

/** `Record<K, V>` */
class RecordType extends Value {
  readonly #keys: Cell
  readonly #values: Cell

  constructor(flow: Flow, keys: Cell, values: Cell) {
    super(flow)
    this.#keys = keys
    this.#values = values
  }

  protected fill({ name }: Key, into: Cell): void {
    const mayBe = (key: Value): boolean => (textOf(key) ?? REST) === REST || textOf(key) === name
    if (name !== ITEM)
      this.#keys.once(mayBe, () => into.include(this.flow.join(this.flow.clean, this.#values)))
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.flow.map(this.#keys, (key) => this.flow.constant(textOf(key) ?? REST)))
  }
}

/** What one of the compiler's own generic types holds. */
export function standardType(
  { node, name, arguments: given }: PackageType,
  flow: Flow,
): Cell | undefined {
  const { tree } = flow
  const [first, second] = given
  if (!first) return flow.clean
  if (SAME.test(name)) return first
  switch (name) {
    case 'Record':
      return new RecordType(flow, first, second ?? flow.clean).alone
    case 'Pick':
    case 'Omit': {
      const [, keys] = node.typeArguments!
      const names =
        keys &&
        !tree.mentionsTypeParameter(keys) &&
        flow.types.literalsOf(tree.compiler.typeAt(keys))
      return names
        ? Narrowed.all(
            flow,
            first,
            (key) => key === REST || names.includes(key) === (name === 'Pick'),
          )
        : first
    }
    case 'ReturnType':
      return resultsOf(first, flow)
    case 'InstanceType':
      return flow.declarations.instancesOf(first)
    case 'Parameters':
      return flow.map(first, (value) =>
        value instanceof Closure
          ? parametersOf(value, flow)
          : flow.packages.described([value.alone]),
      )
    default:
      return containerType(name, given, flow)
  }
}

function parametersOf(closure: Closure, flow: Flow): Value {
  const cells = [...closure.node.parameters!].map((one) =>
    flow.variables.variable(one, closure.anyRun()),
  )
  return new List(flow, flow.join(...cells), cells, false)
}

export function containerType(name: string, [first, second]: Cell[], flow: Flow): Cell | undefined {
  const list = (items: Cell, elements: Cell[] = []): Cell =>
    new List(flow, items, elements, false).alone
  if (!first) return undefined
  if (name === 'Promise') return first
  if (/^(?:Readonly|Weak)?Map$/.test(name) && second)
    return list(list(flow.join(first, second), [first, second]))
  return /^(?:(?:Readonly)?(?:Array|Set)|ArrayLike|(?:Async)?(?:Iterable(?:Iterator)?|Generator))$/.test(
    name,
  )
    ? list(first)
    : undefined
}
