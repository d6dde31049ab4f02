import { quote } from '../emit/code.ts'
import { isIdentifier } from '../names.ts'

export function propertyKey(name: string): string {
  return isIdentifier(name) && name !== 'new' ? name : quote(name)
}

/** The named types of one generated file. */
export class Aliases {
  readonly lines: string[] = []
  readonly #counts = new Map<string, number>()
  readonly #taken = new Set<string>()

  reserve(wanted: string): string {
    const stem = isIdentifier(wanted) ? wanted : `_${wanted}`
    let name = stem
    while (this.#taken.has(name)) {
      this.#counts.set(stem, (this.#counts.get(stem) ?? 1) + 1)
      name = stem + this.#counts.get(stem)
    }
    this.#taken.add(name)
    return name
  }

  /** Users' declaration files spell out a type that isn't exported, which they can't if it holds itself. */
  define(name: string, type: string, holdsItself = false): string {
    this.lines.push(`${holdsItself ? 'export ' : ''}type ${name} = ${type}`)
    return name
  }
}
