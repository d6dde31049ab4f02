import type { FieldRule, ObjectPlan, Plan } from '../../check/plan.ts'
import { isVariableName } from '../../names.ts'
import { join, type Lines, member, quote } from '../code.ts'
import { PIECES, type PieceName } from '../pieces.ts'
import type { Needs } from '../shared.ts'
import type { Graph } from './graph.ts'

/** The parameters and variables of generated functions, and what a call has around them. */
const FIXED = new Set(
  `value caller depth step json follows gap grants out field error data key item i start
  options owner rules globalThis`.split(/\s+/),
)

/** Tables come after the functions that people step through, each kind after those that it names. */
const SECTIONS = ['code', 'shape', 'type', 'choice', 'caller'] as const
export type Section = (typeof SECTIONS)[number]

export interface WriterOptions {
  /** What tells a class with rules of its own which type it stands in for. */
  identify(object: ObjectPlan): string | undefined
  /** Set when the code being written is such a class's own. */
  forClass: boolean
}

/** A part that is written, under the name that it is shared by. */
export interface Finished {
  name: string
  writer: Writer
}

/** Collects the declarations of one part of a graph, or of the call itself. Each is written once, when first needed. */
export class Writer {
  readonly graph: Graph
  readonly plan: Plan
  readonly options: WriterOptions
  readonly needs: Needs = { pieces: new Set(), parts: new Map() }
  readonly #before: readonly Finished[]
  readonly #taken = new Set<string>()
  readonly #variables = new Set<string>()
  readonly #names = new Map<object, Map<string, string>>()
  readonly #queue: [Section, () => Lines][] = []

  constructor(graph: Graph, options: WriterOptions, before: readonly Finished[]) {
    this.graph = graph
    this.plan = graph.plan
    this.options = options
    this.#before = [...before]
  }

  use(name: PieceName): string {
    this.needs.pieces.add(name)
    return name
  }

  /** The name of the declaration that does `job` for `thing`. */
  declare(
    job: string,
    thing: object,
    name: string,
    write: (name: string) => Lines,
    section: Section = 'code',
  ): string {
    let jobs = this.#names.get(thing)
    if (!jobs) this.#names.set(thing, (jobs = new Map()))
    if (!jobs.has(job)) {
      let unique = name
      for (let count = 2; this.#isTaken(unique) || this.#variables.has(unique); count++)
        unique = name + count
      this.#taken.add(unique)
      jobs.set(job, unique)
      this.#queue.push([section, () => write(unique)])
    }
    return jobs.get(job)!
  }

  /** The same for a declaration that the part which has the type makes for all. */
  share(
    job: string,
    object: ObjectPlan,
    name: string,
    write: (name: string) => Lines,
    section?: Section,
  ): string {
    const part = this.#before[this.graph.partOf(object)]
    if (!part) return this.declare(job, object, name, write, section)
    const local = this.declare(job, object, name, () => false)
    const imports = this.needs.parts.get(part.name) ?? new Map<string, string>()
    this.needs.parts.set(part.name, imports.set(part.writer.#names.get(object)!.get(job)!, local))
    return local
  }

  /** A variable for a field, which hides no declaration and none of the `others` in its function. */
  variable(field: string, others: Set<string>): string {
    // A capital could hide a global, and Svelte keeps the dollar sign for itself.
    const name = /^[a-z_]\w*$/.test(field) && isVariableName(field) ? field : 'member'
    let unique = name
    for (let count = 2; this.#isTaken(unique) || others.has(unique); count++) unique = name + count
    others.add(unique)
    this.#variables.add(unique)
    return unique
  }

  #isTaken(name: string): boolean {
    return this.#taken.has(name) || FIXED.has(name) || Object.hasOwn(PIECES, name)
  }

  /** All declarations so far, and those that they lead to. */
  finish(): string {
    const written = SECTIONS.map((): Lines[] => [])
    for (const [section, write] of this.#queue) written[SECTIONS.indexOf(section)]!.push(write())
    return join(written)
  }

  get rules(): FieldRule[] {
    return this.graph.rulesIn(this.#before.length)
  }

  /** A class's own code can't know the setting of the call that will reach it. */
  get tracksCycles(): boolean {
    return this.plan.skipsCycles || this.options.forClass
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
}
