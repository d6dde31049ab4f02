import type { Cell } from '../cell.ts'
import { View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { isSource } from '../sources.ts'
import { ITEM, REST, textOf, type Value } from '../value.ts'
import { bare } from './marks.ts'

/** An object that a loop over keys has taken out of another. It remembers its key, as a field's taint does. */
class UnderKey extends View {
  readonly name: string

  constructor(of: Value, name: string) {
    super(of)
    this.name = name
  }
}

/** What the objects of a cell hold under any of their keys, or of these keys: `Object.values(row)`, or `row[key]`. */
export function valuesByKey(owners: Cell, flow: Flow, keys?: Cell): Cell {
  const under = (owner: Value, name: string): Cell =>
    flow.map(owner.read(flow.namedInCode(name)), (value) => {
      const inner = value instanceof UnderKey ? value.of : value
      const isPlain = !inner.isStructure || name === REST
      return isPlain ? inner : inner.viewed(`under ${name}`, () => new UnderKey(inner, name))
    })
  return flow.map(owners, (owner) => {
    if (!owner.isStructure) return owner.read(flow.named(REST))
    // A query's row stands for its list too, and is no value of itself.
    const items = flow.filter(
      owner.read(flow.named(ITEM)),
      (item) => bare(item) !== bare(owner) || item.isTaint,
    )
    const any = flow.lazy(() =>
      flow.join(
        items,
        under(owner, REST),
        flow.map(owner.keys(), (key) => under(owner, textOf(key) ?? REST)),
      ),
    )
    const isName = (name: string | undefined): name is string =>
      name !== undefined && name !== REST && !/^\d+$/.test(name)
    return keys
      ? flow.map(keys, (key) => (isName(textOf(key)) ? under(owner, textOf(key)!) : any))
      : any
  })
}

/** In `copy[key] = row[key]`, or in a loop over entries, each value stays under its own key. */
export function withoutOtherKeys(value: Cell, name: string, flow: Flow): Cell {
  const isOfOtherKey = (one: Value): boolean => {
    if (one instanceof UnderKey) return one.name !== name
    const { tree } = flow
    const isByKey =
      isSource(one) &&
      tree.is(one.via, 'ElementAccessExpression', 'CallExpression') &&
      tree.accessedBy(one.via!) === undefined
    return isByKey && one.field.name !== name
  }
  return flow.filter(value, (one) => !isOfOtherKey(one))
}
