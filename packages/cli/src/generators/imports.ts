import { existsSync } from 'node:fs'
import { quote } from '@fieldtags/core/emit/code'
import type { DeclaredType } from '@fieldtags/core/expand/survey'
import { type Importer, TypeText } from '@fieldtags/core/declare/type-text'
import { dirname, join } from 'pathe'
import { UsageError } from '../usage.ts'

/** The type imports of one generated file. Only what gets used is written. */
export class Imports {
  readonly text: TypeText
  readonly #locals = new Map<
    string,
    { specifier: string; exported: string | undefined; local: string }
  >()
  readonly #taken: Set<string>

  constructor(output: string, taken: readonly string[] = []) {
    this.#taken = new Set(taken)
    this.text = new TypeText(output, this.add, isForDeno(dirname(output)))
  }

  readonly add: Importer = (specifier, exported) => {
    const key = JSON.stringify([specifier, exported])
    if (!this.#locals.has(key)) {
      const wanted = exported === undefined || exported === 'default' ? 'Imported' : exported
      let local = wanted
      for (let count = 2; this.#taken.has(local); count++) local = wanted + count
      this.#taken.add(local)
      this.#locals.set(key, { specifier, exported, local })
    }
    return this.#locals.get(key)!.local
  }

  /** The name of a type that the generated file is about. */
  nameOf({ binding, name }: DeclaredType): string {
    const written = this.text.nameOf(binding)
    if (!written)
      throw new UsageError(
        `${name} must be exported by a file of this project, so that the generated file can import it.`,
      )
    return written
  }

  /** The statements that `code` needs. */
  linesFor(code: string): string {
    const words = new Set(code.match(/[\p{ID_Continue}$]+/gu))
    const used = [...this.#locals.values()].filter(({ local }) => words.has(local))
    return [...new Set(used.map(({ specifier }) => specifier))]
      .flatMap((specifier) => {
        const own = used.filter((entry) => entry.specifier === specifier)
        const names = own
          .filter(({ exported }) => exported)
          .map(({ exported, local }) => (exported === local ? local : `${exported} as ${local}`))
        const clauses = [
          ...own.filter(({ exported }) => !exported).map(({ local }) => `* as ${local}`),
          ...(names.length > 0 ? [`{ ${names.join(', ')} }`] : []),
        ]
        return clauses.map((clause) => `import type ${clause} from ${quote(specifier)};`)
      })
      .join('\n')
  }
}

/** Whether the nearest config is Deno's, which finds no `.ts` file under a `.js` name. */
function isForDeno(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name))
  if (has('tsconfig.json')) return false
  if (has('deno.json') || has('deno.jsonc')) return true
  return dirname(folder) !== folder && isForDeno(dirname(folder))
}
