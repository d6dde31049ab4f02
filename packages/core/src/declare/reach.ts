import {
  entriesOf,
  type FieldRule,
  itemsOf,
  type ObjectPlan,
  objectsOf,
  type Plan,
  type Shape,
} from '../check/plan.ts'
import { componentsOf } from '../model/components.ts'

export type Thing = ObjectPlan | Shape

/** What a type has at any depth. */
export interface Reach {
  /** The rules that can change how it looks. */
  rules: FieldRule[]
  /** Whether `accept` changes it on the way in. */
  sidesDiffer: boolean
  holdsItself: boolean
}

function partsOf(thing: Thing): Thing[] {
  return 'kind' in thing
    ? entriesOf(thing).map(({ shape }) => shape)
    : [...itemsOf(thing), ...objectsOf(thing)]
}

function changes(thing: Thing): boolean {
  if ('kind' in thing)
    return entriesOf(thing).some(({ name, wire, quoted }) => name !== wire || quoted)
  return !!(thing.set ?? thing.map) || thing.opaques.length > 0
}

/** Types that reach each other have one reach, so a large model is gone through once. */
export function reachesIn({ shapes, objects }: Plan): Map<Thing, Reach> {
  const parts = new Map([...shapes, ...objects].map((thing) => [thing, partsOf(thing)]))
  const reaches = new Map<Thing, Reach>()
  for (const group of componentsOf([...parts.keys()], (thing) => parts.get(thing)!)) {
    const rules = new Set<FieldRule>()
    let [sidesDiffer, holdsItself] = [group.some(changes), false]
    for (const thing of group) {
      if ('kind' in thing) for (const { rule } of entriesOf(thing)) rules.add(rule)
      for (const part of parts.get(thing)!) {
        // Only the group's own members have none yet.
        const below = reaches.get(part)
        holdsItself ||= !below
        sidesDiffer ||= !!below?.sidesDiffer
        for (const rule of below?.rules ?? []) rules.add(rule)
      }
    }
    const reach = { rules: [...rules], sidesDiffer, holdsItself }
    for (const thing of group) reaches.set(thing, reach)
  }
  return reaches
}
