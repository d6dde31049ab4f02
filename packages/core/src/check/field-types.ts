import type { Code } from '../diagnostics/catalogue.ts'
import { Fatal, type Problem, problem } from '../diagnostics/problem.ts'
import {
  type Invalid,
  isClass,
  membersOf,
  type Opaque,
  type Ref,
  type Type,
} from '../model/model.ts'
import { lostArgument, reachesRules, refsIn } from '../model/reach.ts'
import { isImpossible } from './discriminants.ts'
import { atOrigin, type Origin, problemOf, typeAt } from './origin.ts'

/** The errors that say that a type can't be filtered, and not that a tag is wrong. */
export const TYPE_FAULTS: readonly Code[] = [
  'unresolved-type',
  'unsupported-type',
  'circular-type',
  'unbound-parameter',
  'foreign-class',
  'opaque-hides-rules',
  'ambiguous-union',
  'untraced-field',
]

const SCALARS = ['primitive', 'opaque', 'null', 'undefined', 'free', 'invalid']

/**
 * What is wrong with the type of one field, down to the object types in it. `merged` is set where
 * we, not the user, put types together: for the fields of a union's members.
 */
export function faultsOf(root: Ref, origin: Origin, merged: boolean): Problem[] {
  const faults: Problem[] = []
  // Most fields have such a type.
  if (membersOf(root.get()).every(isPlain)) return faults
  const report = (found: Problem): void => void faults.push(atOrigin(found, origin))
  const { place } = origin
  const queue = new Map([[root, merged]])
  for (const [ref, joined] of queue) {
    const types = membersOf(ref.get())
    if (!joined && isAmbiguous(types)) {
      const reason = 'it joins a type that passes unchecked with one that has permission tags'
      report(problem('ambiguous-union', place, typeAt(origin), reason))
    }
    for (const type of types) {
      if (type.kind === 'invalid' || type.kind === 'opaque') {
        const found = unfilteredFault(type, origin)
        if (found) report(found)
      } else if (type.kind === 'struct') {
        if (origin.path.length > 0 && type.fields.length + type.gaps.length === 0 && !isClass(type))
          faults.push(problem('empty-type', place, typeAt(origin)))
      } else {
        if (type.kind === 'map' && !membersOf(type.key.get()).every(isScalar)) {
          const reason = 'the keys of a Map must be primitives'
          report(problem('unsupported-type', place, typeAt(origin), reason))
        }
        for (const item of refsIn(type, () => false)) {
          const shared = types.some((other) => other !== type && slotOf(other) === slotOf(type))
          if (!queue.has(item)) queue.set(item, joined || shared)
        }
      }
    }
  }
  return faults
}

function isPlain({ kind }: Type): boolean {
  return kind === 'primitive' || kind === 'null' || kind === 'undefined'
}

function isScalar({ kind }: Type): boolean {
  return SCALARS.includes(kind)
}

function slotOf({ kind }: Type): Type['kind'] {
  return kind === 'tuple' ? 'array' : kind
}

function unfilteredFault(type: Invalid | Opaque, origin: Origin): Problem | undefined {
  if (reachesRules((type.holds ?? []).map((ref) => ref.get()))) {
    const reason = 'it holds a type with permission tags'
    const found = problem('opaque-hides-rules', type.place, typeAt(origin), reason)
    return { ...found, mend: type.kind === 'invalid' ? type.mend : undefined }
  }
  // An argument that isn't found could have tags.
  const fault = type.kind === 'invalid' ? type : lostArgument(type)
  return fault && problemOf(fault, typeAt(origin))
}

function passes(type: Type): boolean {
  return type.kind === 'free' || (type.kind === 'opaque' && type.check === 'listed')
}

function hasValues(type: Type): boolean {
  return type.kind === 'struct'
    ? !isImpossible(type)
    : type.kind !== 'invalid' && type.kind !== 'function'
}

/** Whether nothing at run time tells a member that passes unchecked from a tagged one beside it. */
function isAmbiguous(types: Type[]): boolean {
  if (!types.some(passes)) return false
  const free = types.some(({ kind }) => kind === 'free')
  return reachesRules(
    types.filter((type) => hasValues(type) && !passes(type) && (free || type.kind === 'struct')),
  )
}

/** The members of a union that get a slot in its shape. */
export function filterable(all: Type[]): Type[] {
  const types = all.filter(hasValues)
  return isAmbiguous(types) ? types.filter((type) => !passes(type)) : types
}

/** Looks at a type that may not be needed. If it never ends or its file doesn't parse, there is no answer. */
export function tentatively<T>(look: () => T): T | undefined {
  try {
    return look()
  } catch (error) {
    const code = error instanceof Fatal && error.problem.code
    if (code === 'limit-exceeded' || code === 'syntax-error') return undefined
    throw error
  }
}
