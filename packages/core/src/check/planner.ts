import { Fatal, type Place, type Problem, problem } from '../diagnostics/problem.ts'
import { LIMITS } from '../limits.ts'
import { pascalCase } from '../names.ts'
import {
  asTuple,
  type Invalid,
  membersOf,
  type Opaque,
  type Ref,
  type Struct,
  type Tuple,
  type Type,
} from '../model/model.ts'
import type { Resolver } from '../resolve/written/resolver.ts'
import type { Settings } from '../settings.ts'
import { decide, isImpossible } from './discriminants.ts'
import { fillObject } from './objects.ts'
import type { ChoicePlan, ObjectPlan, Shape } from './plan.ts'
import type { RuleBook } from './rules.ts'
import { reachesRules } from '../model/reach.ts'

/** How a shape was come by. */
export interface Origin {
  /** Names the field in an error, such as `The type of "income"`. */
  owner: string
  place: Place
  /** Set where we, not the user, put the types together: the fields of a union's members. */
  merged: boolean
  /** Set inside the all-branches view of a discriminated union, whose members may rightly disagree. */
  lenient: boolean
}

/** Turns types into shapes. Work is queued, not recursive, so a long chain of types is no danger. */
export class Planner {
  readonly resolver: Resolver
  readonly rules: RuleBook
  readonly naming: Settings['naming']
  readonly problems: Problem[]
  readonly shapes = new Map<string, Shape>()
  readonly objects = new Map<string, ObjectPlan>()
  /** Lenient work comes last, so that a type that was also written out is judged strictly. */
  readonly #queues: [strict: (() => void)[], lenient: (() => void)[]] = [[], []]

  constructor(
    resolver: Resolver,
    rules: RuleBook,
    naming: Settings['naming'],
    problems: Problem[],
  ) {
    this.resolver = resolver
    this.rules = rules
    this.naming = naming
    this.problems = problems
  }

  finish(): void {
    const [strict, lenient] = this.#queues
    for (let [a, b] = [0, 0]; a < strict.length || b < lenient.length;) {
      if (a < strict.length) strict[a++]!()
      else lenient[b++]!()
    }
  }

  unchecked(): Shape {
    if (!this.shapes.has('unchecked'))
      this.shapes.set('unchecked', { ...emptyShape(), free: 'unchecked' })
    return this.shapes.get('unchecked')!
  }

  /** The shape of a value that has any of these types. */
  shapeOf(refs: Ref[], origin: Origin): Shape {
    const types = this.#usable([...new Set(refs.flatMap((ref) => membersOf(ref.get())))], origin)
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
      if (type.kind === 'primitive') return JSON.stringify([type.name, type.literal, type.pattern])
      return type.kind === 'null' || type.kind === 'undefined' || type.kind === 'unloaded'
        ? type.kind
        : this.resolver.refs.idOf(type)
    })
    return [...new Set(keys)].sort().join()
  }

  /** Reports the types that can't be filtered, and gives the rest. */
  #usable(all: Type[], origin: Origin): Type[] {
    for (const type of all)
      if (type.kind === 'invalid' || type.kind === 'opaque') this.#checkUnfiltered(type, origin)
    const types = all.filter(
      (type) =>
        type.kind !== 'invalid' &&
        type.kind !== 'function' &&
        !(type.kind === 'struct' && isImpossible(type)),
    )
    // Nothing at run time tells these from the tagged type beside them.
    const passes = (type: Type): boolean =>
      type.kind === 'free' || (type.kind === 'opaque' && type.check === 'listed')
    const free = types.some(({ kind }) => kind === 'free')
    const rivals = types.filter((type) => !passes(type) && (free || type.kind === 'struct'))
    if (!types.some(passes) || !reachesRules(rivals)) return types
    if (!origin.merged) {
      const reason = 'it joins a type that passes unchecked with one that has permission tags'
      this.problems.push(problem('ambiguous-union', origin.place, origin.owner, reason))
    }
    return types.filter((type) => !passes(type))
  }

  #checkUnfiltered(type: Invalid | Opaque, { owner }: Origin): void {
    const held = (type.holds ?? []).flatMap((ref) => membersOf(ref.get()))
    if (reachesRules(held)) {
      this.problems.push(
        problem('opaque-hides-rules', type.place, owner, 'it holds a type with permission tags'),
      )
    } else if (type.kind === 'invalid')
      this.problems.push(problem(type.code, type.place, owner, type.reason))
    else {
      // An argument that isn't found could have tags.
      const lost = held.find(
        (inner) => inner.kind === 'invalid' && inner.code === 'unresolved-type',
      )
      if (lost?.kind === 'invalid')
        this.problems.push(problem(lost.code, lost.place, owner, lost.reason))
    }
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

    const inner = (refs: Ref[]): Shape =>
      this.shapeOf(refs, { ...origin, merged: origin.merged || refs.length > 1 })
    const lists = types.flatMap((type) => asTuple(type) ?? [])
    if (lists.length > 0) shape.list = listOf(lists, inner)
    const sets = types.flatMap((type) => (type.kind === 'set' ? [type.element] : []))
    if (sets.length > 0) shape.set = inner(sets)
    const maps = types.filter((type) => type.kind === 'map')
    if (maps.length > 0) {
      const keys = maps.map(({ key }) => key)
      const scalar = ['primitive', 'opaque', 'null', 'undefined', 'free', 'invalid']
      if (!keys.every((key) => membersOf(key.get()).every(({ kind }) => scalar.includes(kind)))) {
        this.problems.push(
          problem(
            'unsupported-type',
            origin.place,
            origin.owner,
            'the keys of a Map must be primitives',
          ),
        )
      }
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
      hidden: [],
      reserved: [],
      isRoot: false,
      guarded: false,
    }
    this.objects.set(key, plan)
    this.#queues[+origin.lenient]!.push(() => fillObject(plan, origin, this))
    return plan
  }
}

function emptyShape(): Shape {
  return { name: 'Value', nullable: false, undefinable: false, primitives: [], opaques: [] }
}

/** Arrays and tuples as one list, position by position. */
function listOf(lists: Tuple[], shapeOf: (refs: Ref[]) => Shape): Shape['list'] {
  const length = Math.max(...lists.map(({ elements }) => elements.length))
  const rests = lists.flatMap(({ rest }) => rest ?? [])
  return {
    elements: Array.from({ length }, (_, position) => ({
      shape: shapeOf(lists.flatMap(({ elements, rest }) => elements[position]?.type ?? rest ?? [])),
      optional: lists.some(({ elements }) => elements[position]?.optional ?? true),
    })),
    rest: rests.length > 0 ? shapeOf(rests) : undefined,
  }
}
