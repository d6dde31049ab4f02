import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import type { Flow } from '../../flow/flow.ts'
import { withChosenNames } from '../chosen-names.ts'
import type { Column, Loading } from '../entity.ts'

const RELATION = /^(?:One|Many)To(?:One|Many)$/

/** What a member's decorators say. */
export function columnOf(member: Syntax, { tree }: Flow): Column {
  const ours = tree
    .decoratorsOf(member)
    .filter(({ path }) => path.includes('/node_modules/typeorm/'))
  const says = (name: string, kind: string): boolean =>
    ours.some((one) => one.arguments.some((options) => tree.is(tree.optionIn(options, name), kind)))
  const isRelation = ours.some(({ name }) => RELATION.test(name))
  return {
    isRelation,
    isLoaded: isRelation ? says('eager', 'TrueKeyword') : !says('select', 'FalseKeyword'),
  }
}

/** The loading of `find({ select, relations })`. `dotted` are the names that `['posts.author']` gives from further up. */
export function byOptions(
  select: Cell,
  relations: Cell,
  flow: Flow,
  dotted = { select: [], relations: [] } as Record<'select' | 'relations', string[]>,
): Loading {
  return (then) =>
    withChosenNames(select, flow, (selected) =>
      withChosenNames(relations, flow, (related) => {
        const columns = [...selected.on, ...dotted.select]
        const paths = [...related.on, ...dotted.relations]
        const below = (all: string[], name: string): string[] =>
          all.flatMap((one) => (one.startsWith(`${name}.`) ? one.slice(name.length + 1) : []))
        const inside = (cell: Cell, name: string): Cell =>
          flow.structureOf(flow.find(flow.structureOf(cell), name))
        then({
          only: columns.length > 0 ? columns : undefined,
          also: [],
          isEager: true,
          relation: (name) =>
            paths.some((one) => one.split('.')[0] === name)
              ? byOptions(inside(select, name), inside(relations, name), flow, {
                  select: below(columns, name),
                  relations: below(paths, name),
                })
              : undefined,
        })
      }),
    )
}
