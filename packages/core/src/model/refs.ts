import { Fatal, type Place, problem } from '../diagnostics/problem.ts'
import { LIMITS } from '../limits.ts'
import { excerptAt, invalid, type Ref, type Type } from './model.ts'

/** Makes one reference for each distinct type, so a shared type is worked out once. */
export class Refs {
  readonly #byKey = new Map<string, Ref>()
  readonly #ids = new Map<object, number>()
  #nesting = 0

  /** A number that stands for an object in a key. */
  idOf(thing: object): number {
    let id = this.#ids.get(thing)
    if (id === undefined) this.#ids.set(thing, (id = this.#ids.size))
    return id
  }

  /** `label` and `parts` together must settle what `work` gives. */
  make(label: string, parts: readonly Ref[], place: Place, work: () => Type): Ref {
    let key = `${label}(`
    for (const { id } of parts) key += `${id},`
    let ref = this.#byKey.get(key)
    if (ref) return ref

    let type: Type | undefined
    let working = false
    const get = (): Type => {
      if (type) return type
      if (working)
        return invalid('circular-type', place, `${excerptAt(place)} is defined by itself`)
      // An alias takes two references: its instance and its body.
      if (this.#nesting >= 2 * LIMITS.typeDepth) {
        throw new Fatal(
          problem('limit-exceeded', place, 'The chain of aliases and base types', LIMITS.typeDepth),
        )
      }
      working = true
      this.#nesting++
      try {
        return (type = work())
      } finally {
        working = false
        this.#nesting--
      }
    }
    const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0)
    this.#byKey.set(key, (ref = { id: this.#byKey.size, depth, parts, get }))
    return ref
  }

  of(type: Type, place: Place): Ref {
    return this.make(`type ${this.idOf(type)}`, [], place, () => type)
  }
}

/** Finding a field's type can mean opening files, which only `permissions` needs, and not for hidden fields. */
export class LazyRef implements Ref {
  readonly #find: () => Ref
  #ref?: Ref

  constructor(find: () => Ref) {
    this.#find = find
  }

  get id(): number {
    return (this.#ref ??= this.#find()).id
  }

  get depth(): number {
    return (this.#ref ??= this.#find()).depth
  }

  get parts(): readonly Ref[] | undefined {
    return (this.#ref ??= this.#find()).parts
  }

  get(): Type {
    return (this.#ref ??= this.#find()).get()
  }
}
