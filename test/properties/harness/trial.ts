import type { TransformResult } from '@fieldtags/core'
import { runLinked } from '../../support/linked.ts'
import { callFor } from '../generate/calls.ts'
import { Dice, seedsFor } from '../generate/dice.ts'
import { schemaFor } from '../generate/schemas.ts'
import { sourceOf } from '../generate/source.ts'
import { referenceFor } from '../reference/methods.ts'
import type { Schema } from '../reference/schema.ts'
import { featuresOf } from './features.ts'
import { counting } from './paths.ts'
import { picture } from './picture.ts'
import { breachesOf, type Property } from './properties.ts'
import type { READERS } from './readers.ts'

const CALLS_PER_SCHEMA = 40

export interface Findings {
  cases: number
  reached: Map<string, number>
  /** For each property that broke, the shortest accounts of it. They stand in for shrinking. */
  failures: Map<Property, { seed: number; account: string }[]>
}

export type Expand = (
  source: string,
  settings: object,
  reader: keyof typeof READERS,
  shares: boolean,
) => TransformResult

/** Where a call's code may stand. Each schema takes one of these. */
const FORMS = ['in the call', 'in functions of the file', 'in modules']

/** With a second call, a file's calls share their code. */
const SECOND_CALL = `
interface Second { /** @pex **:r */ id: number }
export const second = permissions<Second>({ only: ['can'], untagged: 'allow' })`

function trySchema(seed: number, findings: Findings, expand: Expand): void {
  const dice = new Dice(seed)
  const reach = (feature: string) => {
    findings.reached.set(feature, (findings.reached.get(feature) ?? 0) + 1)
  }
  const schema: Schema = schemaFor(dice)
  const form = FORMS[seed % FORMS.length]
  const source =
    sourceOf(schema, dice, reach) + (form === 'in functions of the file' ? SECOND_CALL : '')
  const settings = schema.optionsIn === 'plugin' ? schema.options : {}
  featuresOf(schema).forEach(reach)

  const failed = new Set<Property>()
  function fail(property: Property, what: string): void {
    // One account for each schema and property, or the shortest schema would fill the list.
    if (failed.has(property)) return
    failed.add(property)
    const account = `${source}\nsettings ${JSON.stringify(settings)}, schema ${seed}\n${what}`
    const accounts = [...(findings.failures.get(property) ?? []), { seed, account }]
    findings.failures.set(
      property,
      accounts.sort((a, b) => a.account.length - b.account.length).slice(0, 8),
    )
  }

  let exports
  try {
    const { code, shared = [] } = expand(source, settings, 'swc', form === 'in modules')
    if (code !== expand(source, settings, 'babel', form === 'in modules').code)
      fail('readers', 'The readers differ.')
    if (shared.length > 1) reach('types in modules')
    else
      reach(
        /^function fieldtags_(?!routines)/m.test(code)
          ? 'types in functions of the file'
          : 'types in the call',
      )
    const counted = shared.map((module) => ({ ...module, code: counting(module.code) }))
    exports = runLinked({ code: counting(code), shared: counted }, { reach })
  } catch (error) {
    return fail('builds', String(error))
  }
  const world = { schema, classes: exports, callers: exports.callers!, reach }
  const reference = referenceFor(world)
  for (let count = 0; count < CALLS_PER_SCHEMA; count++) {
    const call = callFor(world, dice)
    findings.cases++
    for (const [property, what] of breachesOf(call, exports.methods!, reference, world)) {
      fail(property, `${call.method}(${picture(call.args).slice(1, -1)})\n${what}`)
    }
  }
}

/** Compares generated code with the reference on that many calls, or on these schemas, until `isDone`. */
export async function runTrial(
  cases: number | number[],
  expand: Expand,
  isDone = (_findings: Findings) => false,
): Promise<Findings> {
  const findings: Findings = { cases: 0, reached: new Map(), failures: new Map() }
  const seeds = Array.isArray(cases) ? cases : seedsFor(Math.ceil(cases / CALLS_PER_SCHEMA))
  for (const seed of seeds) {
    trySchema(seed, findings, expand)
    if (isDone(findings)) break
    // The test runner gives up on a worker that doesn't answer for a minute.
    await new Promise(setImmediate)
  }
  return findings
}
