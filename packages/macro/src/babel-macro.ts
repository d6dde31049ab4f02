import type * as Babel from '@babel/core'
import { FieldtagsError, type Settings } from '@fieldtags/core'
import { checkOptions } from '@fieldtags/core/node'
import { PROJECT_SETTINGS } from '@fieldtags/core/settings'
import { expandFile } from './expand-file.ts'

interface MacroCall {
  babel: typeof Babel
  state: Babel.PluginPass
}

/** What babel-plugin-macros calls, once for each import. The first call expands the whole file. */
function macro({ babel, state }: MacroCall): { keepImports: boolean } {
  if (state.get('fieldtags')) return { keepImports: true }
  state.set('fieldtags', true)
  const settings = (state.opts as { fieldtags?: Settings }).fieldtags ?? {}
  try {
    // No cache key here: a macro runs too late to tell Babel's watchers of any file.
    checkOptions(settings, PROJECT_SETTINGS)
    expandFile(babel, state, settings)
  } catch (error) {
    // Under any other name, babel-plugin-macros adds a link to a package registry.
    if (error instanceof FieldtagsError) Object.assign(error, { name: 'MacroError' })
    throw error
  }
  return { keepImports: true }
}

// This is all that `createMacro` adds, and it spares other users the dependency.
export default Object.assign(macro, { isBabelMacro: true, options: {} })
