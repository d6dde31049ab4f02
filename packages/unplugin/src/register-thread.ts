// The hooks of `module.register` run on a thread of their own. This is its entry.
import { expanderOfFiles } from './node/expanded-file.ts'
import { asyncLoadHook } from './node/load-hook.ts'

export const load = asyncLoadHook(expanderOfFiles())
