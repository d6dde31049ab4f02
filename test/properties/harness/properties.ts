import type { Call } from '../generate/calls.ts'
import { MARKER } from '../generate/values.ts'
import { Refusal } from '../reference/data.ts'
import { jsonOf, type Methods } from '../reference/methods.ts'
import type { Data, World } from '../reference/schema.ts'
import { picture } from './picture.ts'
import { signedInBreaches } from './signed-in.ts'

export type Property =
  | 'builds'
  | 'readers'
  | 'reference'
  | 'secrecy'
  | 'json'
  | 'purity'
  | 'owners'
  | 'takeover'
  | 'kept'
export type Breach = [Property, string]

type Outcome = { value: unknown; error?: undefined } | { value?: undefined; error: Error & Data }

function attempt(work: () => unknown): Outcome {
  try {
    return { value: work() }
  } catch (error) {
    return { error: error as Error & Data }
  }
}

function perform(methods: Methods, { method, args }: Call): Outcome {
  // Detached, since methods don't use `this`. Each side gets a target of its own to copy onto.
  const detached = methods[method] as (...args: unknown[]) => unknown
  const own = method === 'copyProvided' ? [args[0], { ...(args[1] as Data) }] : args
  return attempt(() => detached(...own))
}

/** Equal for two JSON texts that differ only in the order of keys. The length shows a repeated key. */
function jsonPicture(text: unknown): string {
  const { value, error } = attempt(() => JSON.parse(text as string))
  return error ? `not JSON: ${text}` : `${picture(value)} in ${(text as string).length} characters`
}

function summary({ value, error }: Outcome, isJson: boolean, promised?: Refusal): string {
  if (!error) return isJson ? jsonPicture(value) : picture(value)
  // Where the design names no code, any error will do.
  if (promised && !promised.details.code) return 'an error'
  const { code, path, fields } = (error instanceof Refusal ? error.details : error) as Data
  if (code === 'FIELD_DENIED') return `${code} ${picture((fields as string[]).toSorted())}`
  return code ? `${code} at ${picture(path)}` : String(error)
}

function markersIn(text: string): string[] {
  return text.match(MARKER) ?? []
}

const builtIns = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype))
const PRISTINE = picture(builtIns())

/** Makes one call of the generated code, and gives the properties that it breaks. */
export function breachesOf(
  call: Call,
  generated: Methods,
  reference: Methods,
  world: World,
): Breach[] {
  const { reach } = world
  const breaches: Breach[] = []
  const before = picture(call.args)
  const expected = perform(reference, call)
  if (expected.error && !(expected.error instanceof Refusal)) throw expected.error
  const promised = expected.error as Refusal | undefined
  if (promised) reach(`error: ${promised.details.code ?? 'other'}`)
  const got = perform(generated, call)

  const isJson = call.method === 'stringify'
  // Under `strict` a body can have several faults, and the design doesn't say which is reported.
  const isAnyFault = world.schema.options.strict && ['accept', 'patch'].includes(call.method)
  const [wanted, given] = [expected, got]
    .map((outcome) => summary(outcome, isJson, promised))
    .map((text) => (isAnyFault && text.startsWith('FIELD_SHAPE') ? 'FIELD_SHAPE' : text)) as [
    string,
    string,
  ]
  if (got.error?.code === 'FIELD_SHAPE' && !got.error.message.includes(': expected '))
    breaches.push(['reference', `${got.error.message} doesn't say what was expected`])
  if (wanted !== given) breaches.push(['reference', `expected ${wanted}\n     got ${given}`])

  const shown = got.error ? `${got.error.stack} ${picture(got.error)}` : picture(got.value)
  const released = new Set(markersIn(wanted))
  if (markersIn(before).some((marker) => !released.has(marker))) reach('marker withheld')
  const leaked = markersIn(shown).filter((marker) => !released.has(marker))
  if (leaked.length > 0) breaches.push(['secrecy', `${leaked.join(', ')} came out in ${shown}`])

  if (isJson) {
    const extracted = attempt(() => jsonOf(generated.extract(call.args[0], call.args[1])))
    const [direct, indirect] = [got, extracted].map(({ value, error }) => {
      return error ? 'an error' : jsonPicture(value)
    })
    // It isn't defined for a bigint.
    const plain = attempt(() => JSON.stringify(generated.extract(call.args[0], call.args[1])))
    if (!plain.error && plain.value !== got.value) {
      breaches.push(['json', `stringify ${got.value}\nJSON.stringify ${plain.value}`])
    }
    if (direct !== indirect) breaches.push(['json', `stringify ${direct}\n  extract ${indirect}`])
  }

  const run = {
    generated: (other: Call) => perform(generated, other).value,
    reference: (other: Call) => perform(reference, other).value,
  }
  if (!got.error) breaches.push(...signedInBreaches(call, got.value, run, world))

  const after = picture(call.args)
  if (after !== before) breaches.push(['purity', `the arguments became ${after}`])
  if (picture(builtIns()) !== PRISTINE) breaches.push(['purity', 'a built-in prototype changed'])
  return breaches
}
