import type { PackageCall } from '../adapter.ts'
import type { Cell } from '../cell.ts'
import { isItem, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { type Key, textOf, type Value } from '../value.ts'
import { JsonText } from './marks.ts'

/** A value after the replacer of `JSON.stringify`, which drops keys at every level. */
class Replaced extends View {
  readonly #keeps: (name: string) => boolean

  constructor(of: Value, keeps: (name: string) => boolean) {
    super(of)
    this.#keeps = keeps
  }

  static all(flow: Flow, cell: Cell, keeps: (name: string) => boolean): Cell {
    return flow.map(cell, (value) =>
      value.isStructure ? value.viewed(keeps, () => new Replaced(value, keeps)) : value,
    )
  }

  protected override fill(key: Key, into: Cell): void {
    const { name } = key
    if (isItem(name) || this.#keeps(name))
      into.include(Replaced.all(this.flow, this.of.read(key), this.#keeps))
  }
}

/** What `JSON.stringify` and `JSON.parse` give, or their like from a package. */
export function jsonResult(
  { name, owner, path, node, arguments: given }: PackageCall,
  flow: Flow,
): Cell | undefined {
  const { tree } = flow
  const byValue = flow.byValue!
  const [first, second] = given
  const isJson =
    owner === 'JSON' || /\/node_modules\/(?:superjson|devalue|serialize-javascript)\//.test(path)
  if (!isJson || !first) return undefined
  if (name === 'parse' || name === 'deserialize')
    return flow.map(first, (value) => {
      if (value instanceof JsonText) return value.value
      return value.isTaint ? value : byValue.unknown
    })
  const [, replacer] = node.arguments!
  if (!replacer || tree.is(replacer, 'NullKeyword') || replacer.text === 'undefined')
    return new JsonText(flow, first).alone
  // A replacer function that names no key only converts values, such as bigints.
  const names = tree
    .within(replacer)
    .filter((one) => tree.is(one, 'StringLiteral') && !tree.is(one.parent.left, 'TypeOfExpression'))
  if (tree.isFunction(replacer))
    return new JsonText(
      flow,
      Replaced.all(flow, first, (key) => !names.some(({ text }) => text === key)),
    ).alone
  return flow.cell((into) => {
    const listed = flow.items(second!)
    flow.settled([listed], () => {
      const keys = listed.values.map(textOf)
      into.add(
        new JsonText(
          flow,
          keys.length > 0 ? Replaced.all(flow, first, (key) => keys.includes(key)) : first,
        ),
      )
    })
  })
}
