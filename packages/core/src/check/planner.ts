import { Fatal, type Problem, problem } from '../diagnostics/problem.ts'
import { LIMITS } from '../limits.ts'
import { pascalCase } from '../names.ts'
import {
  asTuple,
  distinctMembers,
  type Ref,
  type Struct,
  type Tuple,
  type Type,
} from '../model/model.ts'
import type { ModelSource } from '../model/source.ts'
import type { Settings } from '../settings.ts'
import { decide } from './discriminants.ts'
import { faultsOf, filterable, tentatively, TYPE_FAULTS } from './field-types.ts'
import { fillObject } from './objects.ts'
import type { Origin } from './origin.ts'
import type { ChoicePlan, ObjectPlan, Shape } from './plan.ts'
import type { RuleBook } from './rules.ts'

/** Turns types into shapes. Work is queued, not recursive, so a long chain of types is no danger. */
export class Planner {
  readonly source: ModelSource
  readonly rules: RuleBook
  readonly naming: Settings['naming']
  readonly problems: Problem[]
  readonly shapes = new Map<string, Shape>()
  readonly objects = new Map<string, ObjectPlan>()
  /** Lenient work comes last, so that a type that was also written out is judged strictly. */
  readonly #queues: [strict: (() => void)[], lenient: (() => void)[]] = [[], []]
  readonly #lastChecks: (() => Problem[])[] = []
  readonly #filterable = new Map<string, boolean>()
  /** Set while it only finds out whether a type can be filtered. */
  #onTrial = false
  /** It keeps what has passed, so that many closed fields into one graph cost one walk of it. */
  #trial?: Planner

  constructor(
    source: ModelSource,
    rules: RuleBook,
    naming: Settings['naming'],
    problems: Problem[],
  ) {
    this.source = source
    this.rules = rules
    this.naming = naming
    this.problems = problems
  }

  finish(): void {
    const [strict, lenient] = this.#queues
    for (let [a, b] = [0, 0]; a < strict.length || b < lenient.length;) {
      if (a < strict.length) strict[a++]!()
      else lenient[b++]!()
      // One fault settles a trial, and the rest may be all of a large package.
      if (this.#onTrial && this.problems.some(isTypeFault)) return
      if (this.#onTrial) this.problems.length = 0
    }
    if (!this.#onTrial) for (const check of this.#lastChecks) this.problems.push(...check())
  }

  /** For a check that reads types which the plan doesn't need, and must not use up its limits. */
  afterwards(check: () => Problem[]): void {
    this.#lastChecks.push(check)
  }

  /** Whether a field that no caller may use can be planned, at every depth, without an error about a type. */
  canFilter(refs: Ref[], origin: Origin): boolean {
    // Such a field inside another is judged by itself, once the outer one is planned.
    if (this.#onTrial) return false
    const answer = tentatively(() => {
      const key = refs.map(({ id }) => id).join()
      if (!this.#filterable.has(key)) this.#filterable.set(key, this.#try(refs, origin))
      return this.#filterable.get(key)
    })
    return answer ?? false
  }

  #try(refs: Ref[], origin: Origin): boolean {
    if (refs.some((ref) => faultsOf(ref, origin, refs.length > 1).some(isTypeFault))) return false
    if (!this.#trial) {
      const problems: Problem[] = []
      this.#trial = new Planner(this.source, this.rules.apart(problems), this.naming, problems)
      this.#trial.#onTrial = true
    }
    return this.#trial.#passes(refs, origin)
  }

  #passes(refs: Ref[], origin: Origin): boolean {
    const [shapes, objects] = [this.shapes.size, this.objects.size]
    let passed = false
    try {
      this.shapeOf(refs, origin)
      this.finish()
      return (passed = !this.problems.some(isTypeFault))
    } finally {
      for (const list of [...this.#queues, this.#lastChecks, this.problems]) list.length = 0
      // What a failed trial met is faulty, or wasn't looked at to the end.
      if (!passed) {
        truncate(this.shapes, shapes)
        truncate(this.objects, objects)
      }
    }
  }

  unchecked(): Shape {
    if (!this.shapes.has('unchecked'))
      this.shapes.set('unchecked', { ...emptyShape(), free: 'unchecked' })
    return this.shapes.get('unchecked')!
  }

  /** The shape of a value that has any of these types. */
  shapeOf(refs: Ref[], origin: Origin): Shape {
    const types = filterable(distinctMembers(refs.map((ref) => ref.get())))
    const key = this.#keyOf(types)
    let shape = this.shapes.get(key)
    if (shape) return shape
    if (this.shapes.size >= LIMITS.shapes) {
      throw new Fatal(
        problem(
          'limit-exceeded',
          origin.place,
          'The number of types that this call reaches',
          LIMITS.shapes,
        ),
      )
    }
    const created = (shape = emptyShape())
    this.shapes.set(key, shape)
    this.#queues[+origin.lenient]!.push(() => this.#fill(created, types, origin))
    return shape
  }

  #keyOf(types: Type[]): string {
    const keys = types.map((type) => {
      if (type.kind === 'primitive') {
        const plain = type.literal === undefined && type.pattern === undefined
        return plain ? type.name : JSON.stringify([type.name, type.literal, type.pattern])
      }
      return type.kind === 'null' || type.kind === 'undefined' || type.kind === 'unloaded'
        ? type.kind
        : this.source.refs.idOf(type)
    })
    return keys.length === 1 ? String(keys[0]) : [...new Set(keys)].sort().join()
  }

  #fill(shape: Shape, types: Type[], origin: Origin): void {
    const free = types.filter((type) => type.kind === 'free')
    if (free.length > 0) {
      shape.free = free.every(({ untyped }) => untyped) ? 'untyped' : 'free'
      return
    }
    shape.nullable = types.some(({ kind }) => kind === 'null')
    shape.lazy = types.some(({ kind }) => kind === 'unloaded')
    shape.undefinable = shape.lazy || types.some(({ kind }) => kind === 'undefined')
    shape.primitives = types.filter((type) => type.kind === 'primitive')
    shape.opaques = types.filter((type) => type.kind === 'opaque')

    const inner = (refs: Ref[]): Shape => this.shapeOf(refs, origin)
    const lists = types.map(asTuple).filter((list) => list !== undefined)
    if (lists.length > 0) shape.list = listOf(lists, inner)
    const sets: Ref[] = []
    for (const type of types) if (type.kind === 'set') sets.push(type.element)
    if (sets.length > 0) shape.set = inner(sets)
    const maps = types.filter((type) => type.kind === 'map')
    if (maps.length > 0) {
      const keys = maps.map(({ key }) => key)
      shape.map = { key: inner(keys), value: inner(maps.map(({ value }) => value)) }
    }
    const structs = types.filter((type) => type.kind === 'struct')
    if (structs.length > 0) shape.object = this.#choiceOf(structs, origin)
  }

  #choiceOf(structs: Struct[], origin: Origin): ObjectPlan | ChoicePlan {
    const groups: Struct[][] = []
    const decision = decide(structs, groups, this.naming)
    const branches = groups.map((group) => this.#objectOf(group, origin))
    if (typeof decision === 'number') return branches[0]!
    const merged = this.#objectOf(structs, { ...origin, lenient: true })
    // Branches written in place all have the union's name, so their discriminants name them.
    for (const { values, next } of decision.cases) {
      const branch = typeof next === 'number' ? branches[next]! : undefined
      if (branch?.name === merged.name && branch !== merged)
        branch.name += pascalCase(String(values[0]))
    }
    return { kind: 'choice', name: merged.name, decision, branches, merged }
  }

  #objectOf(structs: Struct[], origin: Origin): ObjectPlan {
    const key = this.#keyOf(structs)
    const known = this.objects.get(key)
    if (known) return known
    const name = [...new Set(structs.map((struct) => pascalCase(struct.name)))]
      .slice(0, 2)
      .join('Or')
    const plan: ObjectPlan = {
      kind: 'object',
      name,
      structs,
      fields: [],
      derives: [],
      hidden: [],
      keptIn: [],
      reserved: [],
      isRoot: false,
      guarded: false,
    }
    this.objects.set(key, plan)
    this.#queues[+origin.lenient]!.push(() => fillObject(plan, origin, this))
    return plan
  }
}

function truncate(map: Map<string, unknown>, size: number): void {
  for (const key of [...map.keys()].slice(size)) map.delete(key)
}

function isTypeFault({ code }: Problem): boolean {
  return TYPE_FAULTS.includes(code)
}

function emptyShape(): Shape {
  return { name: 'Value', nullable: false, undefinable: false, primitives: [], opaques: [] }
}

/** Arrays and tuples as one list, position by position. */
function listOf(lists: Tuple[], shapeOf: (refs: Ref[]) => Shape): Shape['list'] {
  const length = Math.max(...lists.map(({ elements }) => elements.length))
  const rests = lists.map(({ rest }) => rest).filter((rest) => rest !== undefined)
  return {
    elements: Array.from({ length }, (_, position) => ({
      shape: shapeOf(lists.flatMap(({ elements, rest }) => elements[position]?.type ?? rest ?? [])),
      optional: lists.some(({ elements }) => elements[position]?.optional ?? true),
    })),
    rest: rests.length > 0 ? shapeOf(rests) : undefined,
  }
}
