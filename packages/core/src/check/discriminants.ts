import type { Literal } from '../read/outline.ts'
import { type Field, membersOf, type Struct } from '../model/model.ts'
import type { Settings } from '../settings.ts'
import type { Decision } from './plan.ts'
import { wireOf } from './wire.ts'

type Value = Literal | null | undefined

/** The values of a field whose type is all literals. */
function valuesOf(field: Field | undefined): Value[] | undefined {
  if (field?.visibility !== 'public' || field.form === 'method' || field.form === 'index')
    return undefined
  const values: Value[] = field.optional ? [undefined] : []
  for (const type of membersOf(field.type.get())) {
    if (type.kind === 'null') values.push(null)
    else if (type.kind === 'undefined') values.push(undefined)
    else if (type.kind !== 'primitive') return undefined
    else if (type.literal !== undefined) values.push(type.literal)
    else if (type.name === 'boolean') values.push(true, false)
    else return undefined
  }
  return values
}

/**
 * Splits the members of a union by their discriminants, adding each group that can't be split
 * further to `branches`. A number means that nothing tells these members apart.
 */
export function decide(
  structs: Struct[],
  branches: Struct[][],
  naming: Settings['naming'],
): Decision | number {
  const best = structs.length > 1 ? bestSplit(structs, naming) : undefined
  if (!best) return branchOf(structs, branches)
  const cases: { values: Value[]; group: Struct[] }[] = []
  for (const [value, group] of best.groups) {
    const same = cases.find((other) => sameMembers(other.group, group))
    if (same) same.values.push(value)
    else cases.push({ values: [value], group })
  }
  return {
    name: best.name,
    wire: best.wire,
    cases: cases.map(({ values, group }) => ({
      values,
      next:
        group.length < structs.length ? decide(group, branches, naming) : branchOf(group, branches),
    })),
  }
}

function branchOf(structs: Struct[], branches: Struct[][]): number {
  const known = branches.findIndex((branch) => sameMembers(branch, structs))
  return known >= 0 ? known : branches.push(structs) - 1
}

/** `A & B` with two different discriminants has no values, and TypeScript drops it from a union. */
export function isImpossible({ fields, declarations }: Struct): boolean {
  return (
    declarations.length === 0 &&
    fields.some((field) => field.type.factors && valuesOf(field)?.length === 0)
  )
}

function sameMembers(a: Struct[], b: Struct[]): boolean {
  return a.length === b.length && a.every((struct, position) => struct === b[position])
}

interface Split {
  name: string
  wire: string | undefined
  groups: Map<Value, Struct[]>
  largest: number
}

/** The field whose values leave the fewest members to choose between. */
function bestSplit(structs: Struct[], naming: Settings['naming']): Split | undefined {
  let best: Split | undefined
  for (const { name } of structs[0]!.fields) {
    const fields = structs.map((struct) => struct.fields.find((field) => field.name === name))
    const values = fields.includes(undefined) ? [undefined] : fields.map(valuesOf)
    if (values.includes(undefined)) continue
    const groups = new Map<Value, Struct[]>()
    structs.forEach((struct, position) => {
      for (const value of new Set(values[position]))
        groups.set(value, [...(groups.get(value) ?? []), struct])
    })
    const sizes = [...groups.values()].map(({ length }) => length)
    const largest = Math.max(...sizes)
    const wires = new Set(fields.map((field) => wireOf(field!, naming).wire))
    // If the members disagree on its wire name, a body can't state it.
    const wire = wires.size === 1 ? [...wires][0] : undefined
    if (Math.min(...sizes) < structs.length && largest < (best?.largest ?? Infinity))
      best = { name, wire, groups, largest }
  }
  return best
}
