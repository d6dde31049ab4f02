// For `node --import fieldtags/register`.
import module from 'node:module'
import { expandRequiredFiles } from './node/commonjs.ts'
import { expanderOfFiles } from './node/expanded-file.ts'
import { type SyncLoadHook, syncLoadHook } from './node/load-hook.ts'

const { registerHooks } = module as { registerHooks?(hooks: { load: SyncLoadHook }): unknown }
const expand = expanderOfFiles()

// Expanded code is longer than its source, so without maps every line below a call would be off.
process.setSourceMapsEnabled(true)
expandRequiredFiles(expand)
if (registerHooks) registerHooks({ load: syncLoadHook(expand) })
else module.register('./register-thread.mjs', import.meta.url)
