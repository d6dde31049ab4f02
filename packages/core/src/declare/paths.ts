import {
  type ChoicePlan,
  entriesOf,
  type ObjectPlan,
  type Plan,
  type PlannedField,
  type Shape,
} from '../check/plan.ts'
import { quote } from '../emit/code.ts'
import type { Aliases } from './aliases.ts'

/** Writes a type that indexes into the subject. A function, so that only what is used gets an alias. */
export type Path = () => string

const PRIMITIVE = 'string | number | boolean | bigint'
const LIST = 'readonly unknown[]'

/** The way from an inferred type to each object type in it. Those have no names of their own. */
export class Paths {
  readonly root: Path | undefined
  readonly #aliases: Aliases
  readonly #objects = new Map<ObjectPlan, Path>()

  constructor({ root }: Plan, aliases: Aliases, subject: string | undefined) {
    this.#aliases = aliases
    this.root = subject === undefined ? undefined : () => `(${subject})`
    const shapes = new Map(this.root && [[root, this.root]])
    const reach = (shape: Shape | undefined, path: Path | undefined): void => {
      if (shape && path && !shapes.has(shape)) shapes.set(shape, path)
    }
    for (const [shape, path] of shapes) {
      const { list, set, map } = shape
      list?.elements.forEach((element, at) => reach(element.shape, itemPath(shape, path, at)))
      for (const item of [list?.rest, set, map?.value]) reach(item, itemPath(shape, path))
      for (const [object, way] of objectsAt(shape, path)) {
        if (this.#objects.has(object) || object.structs.length > 1) continue
        this.#objects.set(object, this.#named(object, way))
        for (const field of entriesOf(object)) reach(field.shape, this.ofField(object, field))
      }
    }
  }

  ofField(object: ObjectPlan, field: PlannedField): Path | undefined {
    const owner = this.#objects.get(object)
    const { index, structs } = object
    const isIndex = field === index
    // The type of an index signature takes in those of the fields beside it.
    if (!owner || (isIndex && structs[0]!.fields.length > 1)) return undefined
    const type = (): string => `${owner()}[${isIndex ? `keyof ${owner()}` : quote(field.name)}]`
    return field.optional ? () => `Exclude<${type()}, undefined>` : type
  }

  #named({ name }: ObjectPlan, path: Path): Path {
    let alias: string | undefined
    return () => (alias ??= this.#aliases.define(this.#aliases.reserve(`${name}Source`), path()))
  }
}

function without(
  path: Path,
  { nullable, undefinable }: Shape,
  ...more: (string | undefined)[]
): string {
  const others = [...more, nullable && 'null', undefinable && 'undefined'].filter(Boolean)
  return others.length > 0 ? `Exclude<${path()}, ${others.join(' | ')}>` : path()
}

/** The primitives and opaque values at a path, if they can be told from what else it may hold. */
export function scalarsAt(shape: Shape, path: Path): string | undefined {
  const { list, set, map, object, opaques } = shape
  if (!list && !set && !map && !object) return without(path, shape)
  if (opaques.some(({ check }) => check !== 'date')) return undefined
  return `Extract<${path()}, ${PRIMITIVE}${opaques.length > 0 ? ' | Date' : ''}>`
}

/** The items of a collection. `at` is a position in a tuple, or a map's keys. */
export function itemPath(shape: Shape, path: Path, at?: number | 'key'): Path | undefined {
  const { list, set, map, lazy } = shape
  if (lazy || [list, set, map].filter(Boolean).length !== 1) return undefined
  const taken =
    (pattern: string): Path =>
    () =>
      `(${path()} extends infer Each ? Each extends ${pattern} ? Item : never : never)`
  if (set) return taken('ReadonlySet<infer Item>')
  if (map)
    return taken(`ReadonlyMap<${at === 'key' ? 'infer Item, unknown' : 'unknown, infer Item'}>`)
  if (list!.elements.length === 0) return () => `Extract<${path()}, ${LIST}>[number]`
  return at === undefined ? undefined : taken(`{ ${at}?: infer Item } & ${LIST}`)
}

function objectsAt(shape: Shape, path: Path): [ObjectPlan, Path][] {
  const { object, list, set, map, opaques, primitives, lazy } = shape
  if (!object || lazy || set || map || opaques.some(({ check }) => check !== 'date')) return []
  const objects = (): string =>
    without(path, shape, primitives[0] && PRIMITIVE, opaques[0] && 'Date', list && LIST)
  return object.kind === 'object' ? [[object, objects]] : branchesAt(object, objects)
}

/** A discriminant is compared as text, since an enum's member is not its value to the compiler. */
function branchesAt({ decision, branches }: ChoicePlan, path: Path): [ObjectPlan, Path][] {
  const follow = (step: ChoicePlan['decision'] | number, way: Path): [ObjectPlan, Path][] =>
    typeof step === 'number'
      ? [[branches[step]!, way]]
      : step.cases.flatMap(({ values, next }) => {
          const texts = values.map((value) => quote(String(value))).join(' | ')
          const text = `\`\${Each[${quote(step.name)} & keyof Each] & (${PRIMITIVE} | null | undefined)}\``
          return follow(
            next,
            () =>
              `(${way()} extends infer Each ? Each extends unknown ? [${text}] extends [${texts}] ? Each : never : never : never)`,
          )
        })
  return follow(decision, path)
}
