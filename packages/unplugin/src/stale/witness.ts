import type { LoaderSetup } from '../loader-expanders.ts'
import type { Outcome } from './fingerprint.ts'

/** One run of the loader on a file with macros. */
export interface Expanded {
  module: object
  setup: LoaderSetup
  path: string
  code: string
  outcome: Outcome
}

/** The plugin's way to hear from the loader. It gives whether the module may be cached, since the plugin will check it. */
type Witness = (expanded: Expanded) => boolean

/** It lies on the compilation, since the loader and the plugin may be two copies of our code. */
const WITNESS = Symbol.for('fieldtags.witness')

export function setWitness(compilation: object, witness: Witness): void {
  Reflect.set(compilation, WITNESS, witness)
}

/** There is none without the plugin, or in another thread. */
export function witnessOf(compilation: object | undefined): Witness | undefined {
  return compilation && (Reflect.get(compilation, WITNESS) as Witness | undefined)
}
