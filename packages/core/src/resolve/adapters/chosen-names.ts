import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { REST, textOf } from '../flow/value.ts'

/** The names that an option such as `select` gives, and those that it turns off. */
export interface ChosenNames {
  on: string[]
  off: string[]
}

/** Reads `['id', 'name']`, `{ id: true, pin: false }` or `'id -pin'`. An option that isn't followed names nothing. */
export function withChosenNames(
  option: Cell,
  flow: Flow,
  then: (names: ChosenNames) => void,
): void {
  const texts = flow.join(flow.notesOf(option), flow.notesOf(flow.items(flow.structureOf(option))))
  const objects = flow.packages.withoutLists(flow.structureOf(option))
  const keys = flow.keys(objects)
  flow.settled([texts, keys], () => {
    const words = texts.values.flatMap((one) => textOf(one)?.split(/\s+/) ?? []).filter(Boolean)
    const named = keys.values.flatMap((one) => textOf(one) ?? []).filter((name) => name !== REST)
    const cells = named.map((name) => flow.filter(flow.find(objects, name), (one) => !one.isTaint))
    flow.settled(cells, () => {
      const isOff = (_: string, at: number): boolean =>
        cells[at]!.values.every(
          (one) => one === flow.byValue!.absent || /^(?:false|0)$/.test(textOf(one) ?? ''),
        )
      then({
        on: [
          ...words.filter((word) => !/^-|^(?:true|false)$/.test(word)),
          ...named.filter((name, at) => !isOff(name, at)),
        ],
        off: [...words.flatMap((word) => /^-(.+)/.exec(word)?.[1] ?? []), ...named.filter(isOff)],
      })
    })
  })
}
