import type { Problem } from '../diagnostics/problem.ts'
import type { Host } from '../host.ts'
import type { Declaration, ValueNode } from '../read/outline.ts'
import type { Settings } from '../settings.ts'
import type { SourceFile } from '../sources.ts'

/** A scope of a file. */
export interface Site {
  file: SourceFile
  scope: number
}

export interface Binding extends Site {
  declaration: Declaration
}

export interface Expression extends Site {
  node: ValueNode
}

/** What is known of expressions at build time. */
export interface KnownValues {
  value(expression: Expression): unknown
  /** The properties of an object literal. */
  entries(expression: Expression): ReadonlyMap<string, Expression> | undefined
}

/** The settings and packages around the file with the call. */
export interface Surroundings {
  entry: SourceFile
  /** The plugin's settings. */
  overrides: Settings
  naming: Settings['naming']
  host: Pick<Host, 'packageOf'>
  /** The settings of a file's package. */
  settingsOf(file: SourceFile): Settings
}

/** All that `check` may ask of whatever made a model. */
export interface ModelSource {
  workspace: Surroundings
  constants: KnownValues
  refs: { idOf(type: object): number }
  tags: { strays: readonly Problem[] }
}
