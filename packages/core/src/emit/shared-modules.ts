import { METHODS } from '../check/options.ts'
import { join, type Lines, quote } from './code.ts'
import { PIECES } from './pieces.ts'
import { digestOf, type Needs, type Part, type SharedModule, type Sharing } from './shared.ts'
import { specifierOf } from './shared-names.ts'

let routines: SharedModule | undefined

/** All fixed pieces, whatever a call uses, so that a bundle has one such module. The bundler drops the rest. */
function routinesModule(): SharedModule {
  if (routines) return routines
  const code = join(Object.values(PIECES).map((piece) => `export ${piece}`))
  return (routines = { name: digestOf(code), code })
}

/** For a bundler: each part is a module, which it includes once. */
export class SharedModules implements Sharing {
  readonly methods = new Set(METHODS)
  readonly #modules = new Map<string, SharedModule>()
  readonly #imported = new Set<string>()

  get modules(): SharedModule[] {
    return [...this.#modules.values()]
  }

  add({ code: declarations, exports, needs }: Part): string {
    const imports = this.#importsOf(needs).map(([name, members]) => {
      const list = [...members].map(([theirs, ours]) =>
        theirs === ours ? ours : `${theirs} as ${ours}`,
      )
      return `import { ${list.join(', ')} } from ${quote(specifierOf(name))};`
    })
    const code = join([imports, declarations, `export { ${exports.join(', ')} };`])
    const name = digestOf(code)
    this.#modules.set(name, { name, code })
    return name
  }

  bind(needs: Needs): Lines {
    return this.#importsOf(needs).map(([name, members]) => {
      this.#imported.add(name)
      // Not every bundler can tell which exports a destructuring pattern uses.
      return [...members].map(([theirs, ours]) => `const ${ours} = ${namespaceOf(name)}.${theirs};`)
    })
  }

  header(): string {
    return [...this.#imported]
      .map((name) => `import * as ${namespaceOf(name)} from ${quote(specifierOf(name))};`)
      .join(' ')
  }

  #importsOf({ pieces, parts }: Needs): [string, Map<string, string>][] {
    const fixed = routinesModule()
    this.#modules.set(fixed.name, fixed)
    return [[fixed.name, new Map([...pieces].map((piece) => [piece, piece]))], ...parts]
  }
}

function namespaceOf(name: string): string {
  return `fieldtags_${name.slice(0, 10)}`
}
