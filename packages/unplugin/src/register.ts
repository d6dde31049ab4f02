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
if (registerHooks && hasSoundHooks()) registerHooks({ load: syncLoadHook(expand) })
else module.register('./register-thread.mjs', import.meta.url)

/** In earlier versions, a synchronous hook breaks CommonJS for tools that use `module.register`, as tsx does there. */
function hasSoundHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number)
  const since = ({ 22: [22, 3], 24: [11, 1], 25: [1, 0] } as Record<number, number[]>)[major]
  return since ? (minor - since[0]! || patch - since[1]!) >= 0 : major > 25
}
