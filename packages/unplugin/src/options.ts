import { checkOptions, TRANSFORM_OPTIONS, type TransformOptions } from '@fieldtags/core/node'
import { oneOf, type Validator } from '@fieldtags/core/settings'

export type Patterns = string | RegExp | readonly (string | RegExp)[]

export interface Options extends TransformOptions {
  /** The files to look for macros in, as globs or regular expressions. Default: all scripts, Vue and Svelte files. */
  include?: Patterns
  /** The files to leave alone. Default: those in `node_modules`. */
  exclude?: Patterns
  /** Where to write the declaration file, or `false` for nowhere. Default: `fieldtags.d.ts` where the tsconfig sees it. */
  dts?: string | false
  /** Whether a build has one copy of the code for types that several files reach. Default: `true`. */
  share?: boolean
}

export const SCRIPTS = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)(?:\?|$)/
export const INSTALLED = /[\\/]node_modules[\\/]/

const patterns: Validator = (value) =>
  [value].flat().every((item) => typeof item === 'string' || item instanceof RegExp)
    ? undefined
    : 'a glob, a regular expression, or a list of them'

export function checkPluginOptions(options: Options, more: Record<string, Validator> = {}): void {
  checkOptions(options, {
    ...more,
    ...TRANSFORM_OPTIONS,
    include: patterns,
    exclude: patterns,
    share: oneOf(true, false),
    dts: (value) =>
      value === false || (typeof value === 'string' && value.endsWith('.d.ts'))
        ? undefined
        : 'the path of a .d.ts file, or false',
  })
}
