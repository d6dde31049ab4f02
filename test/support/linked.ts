import { specifierOf } from '@fieldtags/core/emit/shared-names'
import { transformSync } from 'esbuild'

/** The module of routines is the same for every call, and long. */
const scripts = new Map()

function scriptOf(code, isKept) {
  const script = scripts.get(code) ?? transformSync(code, { loader: 'ts', format: 'cjs' }).code
  if (isKept) scripts.set(code, script)
  return script
}

/** Runs expanded code with the modules that it shares, and gives its exports. All of them see `globals`. */
export function runLinked({ code, shared = [] }, globals = {}) {
  const modules = new Map()
  function run(script) {
    const module = { exports: {} }
    const names = ['module', 'require', ...Object.keys(globals)]
    new Function(...names, script)(module, (id) => modules.get(id), ...Object.values(globals))
    return module.exports
  }
  for (const [position, { name, code: text }] of shared.entries())
    modules.set(specifierOf(name), run(scriptOf(text, position === 0)))
  return run(scriptOf(code, false))
}
