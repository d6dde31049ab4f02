import {
  type ChoicePlan,
  type FieldRule,
  isRequired,
  type PlannedField,
  type Shape,
} from '../../check/plan.ts'
import { type Lines, literal, quote, when } from '../code.ts'
import { discriminantsOf, isShared } from './branches.ts'
import { builtInOf, gainsByBranch } from './derived.ts'
import { symbolFor } from '../callers.ts'
import { both } from './walk.ts'
import { holdsObjects, type Writer } from './writer.ts'

/** When a field of the body counts as declared, when it may be written, and when `strict` asks for it. */
export interface Gate {
  declared?: string
  allowed?: string
  required?: string
  /** Its type in the branch that the body names, where that is narrower, with the test for that branch. */
  narrower?: [test: string, shape: Shape][]
}

/** For a body whose branch isn't the stored one: a field must be allowed in both. -1 stands for all branches. */
export function gateAcross(choice: ChoicePlan, field: PlannedField, writer: Writer): Gate {
  const { merged, branches } = choice
  const inBranches = (sameWire: boolean): (PlannedField | undefined)[] =>
    branches.map(({ index, fields }) =>
      field === merged.index
        ? index
        : fields.find(
            ({ name, wire }) => name === field.name && (!sameWire || wire === field.wire),
          ),
    )
  const positionsBy = <Key>(
    keyOf: (own: PlannedField) => Key,
    sameWire: boolean,
    groups = new Map<Key, number[]>(),
  ): Map<Key, number[]> => {
    inBranches(sameWire).forEach((own, position) => {
      if (own) groups.set(keyOf(own), [...(groups.get(keyOf(own)) ?? []), position])
    })
    return groups
  }
  /** The positions of the branches that declare the field, by its rule there. */
  const declaring = (sameWire: boolean): Map<FieldRule, number[]> =>
    positionsBy(({ rule }) => rule, sameWire, new Map([[field.rule, [-1]]]))
  const allowedIn = (branch: string, groups: Map<FieldRule, number[]>): string =>
    [...groups]
      .map(
        ([rule, positions]) =>
          `${literal(positions)}.includes(${branch}) && grants & ${writer.mask([rule])}`,
      )
      .join(' || ')
  const asked = declaring(true)
  const stored = `${allowedIn('stored', declaring(false))} || (${builtInOf('caller.who')}) === ${symbolFor('ReadWriteAll')}`
  const requiring = [
    ...(isRequired(field) ? [-1] : []),
    ...(positionsBy(isRequired, true).get(true) ?? []),
  ]
  const isCarried =
    isShared(choice, field.name) &&
    `(stored < 0 || ${writer.read('current', field.name)} === undefined)`
  return {
    declared: `${literal([...asked.values()].flat())}.includes(branch)`,
    allowed: both(
      writer.allows({ ...merged, guarded: false }, field),
      `(${allowedIn('branch', asked)}) && (${stored})`,
    ),
    required:
      requiring.length > 0 ? both(`${literal(requiring)}.includes(branch)`, isCarried) : undefined,
    // Going through nested objects twice would double the work at each level of a recursive type.
    narrower: [...positionsBy(({ shape }) => shape, true)]
      .filter(([shape]) => shape !== field.shape && !shape.free && !holdsObjects(shape))
      .map(([shape, positions]) => [`${literal(positions)}.includes(branch)`, shape]),
  }
}

/** Statements that refuse a change of branch as a whole. */
export function refuseChange(choice: ChoicePlan, writer: Writer): Lines {
  const stated = discriminantsOf(choice).filter(({ wire }) => wire !== undefined)
  const isDenied = stated.map(
    ({ name, wire }) =>
      `${writer.read('value', wire!)} !== undefined && ${writer.read('out', name)} === undefined`,
  )
  const gains = gainsByBranch(choice, 'out', writer)
  return [
    // The other fields were meant for a branch that the stored value won't have.
    stated.length > 0 &&
      `if (caller.patching && stored >= 0 && (${isDenied.join(' || ')})) return {};`,
    gains &&
      when(gains, [
        `${writer.use('deny')}(trail, ${quote(choice.decision.wire ?? choice.decision.name)});`,
        'return {};',
      ]),
  ]
}
