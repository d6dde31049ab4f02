import type { ChoicePlan, Decision } from '../../check/plan.ts'
import { block, type Lines, literal, quote } from '../code.ts'
import { expectedOneOf } from './expected.ts'
import type { Writer } from './writer.ts'

function cases(
  decision: Decision | number,
  switchOn: (decision: Decision, cases: Lines) => Lines,
  isQuoted: (decision: Decision) => boolean = () => false,
): Lines {
  if (typeof decision === 'number') return `return ${decision};`
  const labelled = decision.cases.map(({ values, next }) => {
    const texts = isQuoted(decision) ? values.filter((value) => value != null).map(String) : []
    const labels = [...new Set([...values, ...texts])]
      .map((value) => `case ${literal(value)}:`)
      .join(' ')
    return typeof next === 'number'
      ? `${labels} return ${next};`
      : block(labels, cases(next, switchOn, isQuoted))
  })
  return switchOn(decision, labelled)
}

function expectedAt(decision: Decision): string {
  return expectedOneOf(decision.cases.flatMap(({ values }) => values.map(literal)))
}

/** The fields that tell a union's branches apart, each once. */
export function discriminantsOf({ decision }: ChoicePlan): Decision[] {
  const all = [decision]
  for (const one of all)
    for (const { next } of one.cases) if (typeof next !== 'number') all.push(next)
  return [...new Map(all.map((one) => [one.name, one])).values()]
}

/** Whether a member has one type and one rule in all the branches that declare it. */
export function isShared({ branches }: ChoicePlan, name: string): boolean {
  const [first, ...others] = branches
    .filter(
      ({ fields, hidden }) => hidden.includes(name) || fields.some((field) => field.name === name),
    )
    .map(({ fields }) => fields.find((field) => field.name === name))
  return others.every(
    (other) =>
      other?.rule === first?.rule &&
      other?.shape === first?.shape &&
      (other?.wire === undefined) === (first?.wire === undefined),
  )
}

/** The function that gives the position of a value's branch. */
export function branchOf(choice: ChoicePlan, writer: Writer): string {
  return writer.declare('branch', choice, `branchOf${choice.name}`, (name) =>
    block(`function ${name}(view)`, [
      // A class's own rules may hide the discriminant from the caller, but not from us.
      `const value = view[${writer.use('SOURCE')}] ?? view;`,
      cases(choice.decision, (decision, labelled) =>
        block(`switch (${writer.read('value', decision.name)})`, [
          labelled,
          `default: return ${writer.wrongShape(expectedAt(decision), quote(decision.name))};`,
        ]),
      ),
    ]),
  )
}

/** The same for a request body. With `partial`, a body that doesn't state its branch gives -1. */
export function branchOfBody(choice: ChoicePlan, writer: Writer): string {
  return writer.declare('body branch', choice, `branchOf${choice.name}Body`, (name) =>
    block(
      `function ${name}(value, partial)`,
      cases(
        choice.decision,
        (decision, labelled) => {
          const { wire } = decision
          if (wire === undefined) return 'return -1;'
          const read = writer.read('value', wire)
          return [
            `if (partial && ${read} === undefined) return -1;`,
            block(`switch (${read})`, [
              labelled,
              `default: return ${writer.wrongShape(expectedAt(decision), quote(wire))};`,
            ]),
          ]
        },
        ({ name: field }) => choice.merged.fields.some((one) => one.name === field && one.quoted),
      ),
    ),
  )
}
