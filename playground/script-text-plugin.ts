import { build, type Plugin, type Rolldown } from 'vite'

const SUFFIX = '?script-text'

/**
 * `import text from './entry.ts?script-text'` gives the entry bundled into one classic script.
 * The sandbox can fetch nothing, so its code has to reach it as text, in development too.
 */
export function scriptText(): Plugin {
  return {
    name: 'script-text',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null
      const entry = id.slice(0, -SUFFIX.length)
      const [bundle] = (await build({
        configFile: false,
        publicDir: false,
        logLevel: 'warn',
        build: { write: false, lib: { entry, formats: ['iife'], name: 'script' } },
      })) as Rolldown.RolldownOutput[]
      const [{ code, moduleIds }] = bundle!.output
      for (const file of moduleIds) if (!file.startsWith('\0')) this.addWatchFile(file)
      return `export default ${JSON.stringify(code)}`
    },
  }
}
