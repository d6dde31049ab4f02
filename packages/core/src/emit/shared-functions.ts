import type { Method } from '../check/options.ts'
import { block, join, type Lines, restoreGlobals } from './code.ts'
import { type Feature, type PieceName, piecesFor } from './pieces.ts'
import { digestOf, type Needs, type Part, type Sharing } from './shared.ts'

const ROUTINES = 'fieldtags_routines'

/** For the calls of one file, in a host that can add no modules: each part is a function that makes it once. */
export class SharedFunctions implements Sharing {
  readonly methods: ReadonlySet<Method>
  readonly modules = []
  readonly #bound: ReadonlySet<string>
  readonly #names = new Map<string, string>()
  readonly #pieces = new Set<PieceName>()
  readonly #features = new Set<Feature>()

  constructor(methods: ReadonlySet<Method>, bound: ReadonlySet<string>) {
    this.methods = methods
    this.#bound = bound
  }

  add({ code, exports, needs }: Part): string {
    const body = join([this.bind(needs, []), code, `return { ${exports.join(', ')} };`])
    if (!this.#names.has(body)) this.#names.set(body, `fieldtags_${digestOf(body).slice(0, 10)}`)
    return this.#names.get(body)!
  }

  bind({ pieces, parts }: Needs, features: readonly Feature[]): Lines {
    for (const piece of pieces) this.#pieces.add(piece)
    for (const feature of features) this.#features.add(feature)
    return [
      pieces.size > 0 && `const { ${[...pieces].join(', ')} } = ${ROUTINES}();`,
      [...parts].map(([name, members]) => {
        const list = [...members].map(([theirs, ours]) =>
          theirs === ours ? ours : `${theirs}: ${ours}`,
        )
        return `const { ${list.join(', ')} } = ${name}();`
      }),
    ]
  }

  header(): string {
    const routines = join([
      piecesFor(this.#pieces, [...this.#features]),
      `return { ${[...this.#pieces].join(', ')} };`,
    ])
    return join([
      this.#once(ROUTINES, routines),
      [...this.#names].map(([body, name]) => this.#once(name, body)),
    ])
  }

  /** Unlike a constant, a function is there before its file has run, as the import was. */
  #once(name: string, body: string): string {
    const statements = [restoreGlobals(body, this.#bound), body]
    return block(
      `function ${name}()`,
      block(`return (${name}.made ??= (() =>`, statements, ')());'),
    )
  }
}
