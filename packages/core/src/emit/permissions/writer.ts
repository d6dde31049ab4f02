import {
  childrenOf,
  type FieldRule,
  type ObjectPlan,
  type Plan,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { rolesDerivedIn } from '../../check/derivations.ts'
import { LIMITS } from '../../limits.ts'
import { wordPattern } from '../../names.ts'
import { block, join, type Lines, literal, member, quote } from '../code.ts'
import { PIECES, type PieceName } from '../pieces.ts'
import { classSentAsPrimitive } from '../value-classes.ts'

const PIECE_NAMES = Object.keys(PIECES) as PieceName[]
const ANY_PIECE = wordPattern(PIECE_NAMES)

/** The pieces that a piece names, other than as a property, in a comment or in a message. */
function needsOf(name: PieceName): PieceName[] {
  return (PIECES[name].replace(/^ *\/\/.*|"expected [^"]*"|(?<!\.)\.\w+/gm, '').match(ANY_PIECE) ??
    []) as PieceName[]
}

/** Bits that fit a small integer on every platform. With more rules than this, grants are bigints. */
const SMALL_BITS = 30

export interface WriterOptions {
  /** What tells a class with rules of its own which type it stands in for. */
  identify(object: ObjectPlan): string | undefined
  /** Set when the code being written is such a class's own. */
  forClass: boolean
}

/** Collects the functions of one `permissions` call. Each is written once, when first needed. */
export class Writer {
  readonly plan: Plan
  readonly options: WriterOptions
  /** Whether any field is one that no caller can write. */
  readonly hasGetters: boolean
  /** The roles that `@derive` grants anywhere in the call. */
  readonly typeDerived: string[]
  readonly #recursive: boolean
  readonly #bits: Map<FieldRule, bigint>
  readonly #runtime = new Set<PieceName>()
  readonly #taken = new Set<string>(PIECE_NAMES)
  readonly #names = new Map<object, Map<string, string>>()
  readonly #queue: (() => Lines)[] = []

  constructor(plan: Plan, options: WriterOptions) {
    this.plan = plan
    this.options = options
    this.hasGetters = plan.objects.some(({ fields }) => fields.some((one) => one.unwritable))
    this.typeDerived = rolesDerivedIn(plan.objects.flatMap(({ structs }) => structs))
    this.#recursive =
      endless(plan.shapes, childrenOf).size > 0 || plan.shapes.length > LIMITS.valueDepth
    this.#bits = new Map(plan.rules.map((rule, position) => [rule, 1n << BigInt(position)]))
  }

  use(name: PieceName): string {
    if (!this.#runtime.has(name)) {
      this.#runtime.add(name)
      for (const needed of needsOf(name)) this.use(needed)
    }
    return name
  }

  /** The name of the declaration that does `job` for `thing`. */
  declare(job: string, thing: object, name: string, write: (name: string) => Lines): string {
    const jobs = this.#names.get(thing) ?? new Map<string, string>()
    this.#names.set(thing, jobs)
    if (!jobs.has(job)) {
      let unique = name
      for (let count = 2; this.#taken.has(unique); count++) unique = name + count
      this.#taken.add(unique)
      jobs.set(job, unique)
      this.#queue.push(() => write(unique))
    }
    return jobs.get(job)!
  }

  /** All declarations so far, and those that they lead to. */
  finish(): string[] {
    const written: string[] = []
    for (const write of this.#queue) written.push(join(write()))
    return [
      ...PIECE_NAMES.filter((name) => this.#runtime.has(name)).map((name) => PIECES[name]),
      ...written,
    ]
  }

  /** A caller's grants have one bit for each distinct rule. This is the mask of some of them. */
  mask(rules: readonly FieldRule[]): string {
    const bits = rules.reduce((all, rule) => all | this.#bits.get(rule)!, 0n)
    return this.#bits.size > SMALL_BITS ? `${bits}n` : `${bits}`
  }

  /** The test that a caller may use a field of this object, if one is needed. */
  allows(object: ObjectPlan, { rule, unwritable }: PlannedField): string | undefined {
    const granted = object.guarded ? `grants & ${this.mask([rule])}` : undefined
    if (!unwritable) return granted
    return `caller.action === "read"${granted ? ` && ${granted}` : ''}`
  }

  /** A class's own code can't know the setting of the call that will reach it. */
  get tracksCycles(): boolean {
    return this.plan.skipsCycles || this.options.forClass
  }

  /** The stored value behind an ORM's wrapper, loaded or not. */
  stored({ lazy }: Shape, value: string): string {
    return lazy ? `${this.use('heldBy')}(${value})` : value
  }

  read(owner: string, name: string): string {
    return name in Object.prototype
      ? `${this.use('own')}(${owner}, ${quote(name)})`
      : owner + member(name)
  }

  assign(owner: string, name: string, value: string): string {
    return name === '__proto__'
      ? `${this.use('put')}(${owner}, ${quote(name)}, ${value});`
      : `${owner}${member(name)} = ${value};`
  }

  /** An expression that throws. `expected` is the error's words, which never hold a value. */
  wrongShape(expected: string, name = 'undefined'): string {
    return `${this.use('fail')}("FIELD_SHAPE", ${name}, ${quote(expected)})`
  }

  /** Only a type that holds itself can nest without end. */
  get depthCheck(): Lines {
    return this.#recursive && `${this.use('checkDepth')}(depth);`
  }

  /** Refuses a `value` that can't stand for this object type. A plain one costs one comparison. */
  objectCheck(object: ObjectPlan, side: 'read' | 'body'): string {
    return side === 'body'
      ? `if (value.constructor !== Object) ${this.use('checkBody')}(${this.#withNames(object, 'value')});`
      : `if (value.constructor !== Object && !${this.fits(object, 'value')}) ${this.wrongShape('expected an object')};`
  }

  /** The test that a value, which isn't `null`, can stand for this object type. */
  fits(object: ObjectPlan, value: string): string {
    return `${this.use('fitsObject')}(${this.#withNames(object, value)})`
  }

  #withNames(object: ObjectPlan, value: string): string {
    const write = (name: string): string => {
      const names = object.reserved.filter((one) => !(one in Object.prototype))
      return `const ${name} = [${names.map(quote).join(', ')}];`
    }
    return object.index
      ? value
      : `${value}, ${this.declare('names', object, `namesIn${object.name}`, write)}`
  }

  /** Runs statements so that an error from them gets this value's name in its path. */
  located(body: Lines, atEnd?: string): string {
    const caught = block('catch (error)', `throw ${this.use('within')}(error, name);`)
    return join([block('try', body), caught, atEnd && block('finally', atEnd)], ' ')
  }
}

/** The nodes of a graph from which a path goes on for ever. */
export function endless<T>(nodes: readonly T[], next: (node: T) => T[]): Set<T> {
  const waiting = new Map(nodes.map((node) => [node, new Set(next(node))]))
  const holders = new Map(nodes.map((node): [T, T[]] => [node, []]))
  for (const [node, children] of waiting)
    for (const child of children) holders.get(child)!.push(node)
  const ended = nodes.filter((node) => waiting.get(node)!.size === 0)
  for (const node of ended) {
    waiting.delete(node)
    for (const holder of holders.get(node)!) {
      const children = waiting.get(holder)!
      if (children.delete(node) && children.size === 0) ended.push(holder)
    }
  }
  return new Set(waiting.keys())
}

export type Slot = 'primitive' | 'opaque' | 'list' | 'set' | 'map' | 'object'

/** The kinds of value that a shape takes, in the order that they are tried. */
export function slotsOf(shape: Shape): Slot[] {
  const filled = {
    list: shape.list,
    set: shape.set,
    map: shape.map,
    opaque: shape.opaques[0],
    primitive: shape.primitives[0],
    object: shape.object,
  }
  return (Object.keys(filled) as Slot[]).filter((slot) => filled[slot])
}

export function holdsObjects(start: Shape): boolean {
  const seen = new Set([start])
  for (const shape of seen) {
    if (shape.object) return true
    for (const child of childrenOf(shape)) seen.add(child)
  }
  return false
}

/** A level of nesting is an object, or a collection whose items aren't objects. */
export function depthOfItems(item: Shape): string {
  return slotsOf(item).join() === 'object' ? 'depth' : 'depth + 1'
}

/** Whether the keys of a map are numbers, which an object holds as text. */
export function hasNumericKeys({ map }: Shape): boolean {
  const { primitives } = map!.key
  return primitives.length > 0 && primitives.every(({ name }) => name === 'number')
}

/** The test that a value can stand for a map. Beside an object type, a plain object is that. */
export function mapTest({ object }: Shape, writer: Writer, value = 'value'): string {
  const isPlain = (): string =>
    `(typeof ${value} === "object" && ${writer.use('isPlain')}(${value}))`
  return `${value} instanceof Map${object ? '' : ` || ${isPlain()}`}`
}

/** The test that a value is one of a shape's opaque types. */
export function opaqueTest(shape: Shape, writer: Writer): string {
  const checks = new Set(shape.opaques.map(({ check }) => check))
  return `${writer.use(checks.has('listed') ? 'isInstance' : checks.has('value') ? 'isValue' : 'isDate')}(value)`
}

/** The same for a result that has the declared type, in which no value class may become its primitive. */
export function instanceTest(shape: Shape, writer: Writer): string {
  const classes = shape.opaques.flatMap((opaque) => classSentAsPrimitive(opaque) ?? [])
  if (classes.length === 0) return opaqueTest(shape, writer)
  const data = classes.flatMap(({ fields }) => fields.filter(({ form }) => form === 'property'))
  const members = literal([...new Set(data.map(({ name }) => name))])
  return `${opaqueTest(shape, writer)} || ${writer.use('isDeclaredValue')}(value, ${members})`
}
