import type * as Babel from '@babel/core'
import type { Settings } from '@fieldtags/core'
import { checkOptions } from '@fieldtags/core/node'
import { SETTINGS } from '@fieldtags/core/settings'
import { expandFile } from './expand-file.ts'

/** The Babel plugin, for projects without babel-plugin-macros. */
export default function fieldtags(
  api: object,
  options: Settings = {},
): { name: string; visitor: object } {
  checkOptions(options, SETTINGS)
  return {
    name: 'fieldtags',
    visitor: {
      Program(_: unknown, state: Babel.PluginPass): void {
        expandFile(api as typeof Babel, state, options)
      },
    },
  }
}
