import { memoized } from '../../memoized.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Surroundings } from '../flow/by-value/index.ts'
import { RequestData } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { permissionsMethodOf } from '../flow/own-filters.ts'
import type { Call, Key } from '../flow/value.ts'
import { type CodeIndex, ownerOf } from './code-index.ts'
import { filteredBy } from './filters.ts'
import type { Exit, Framework } from './frameworks/framework.ts'
import { frameworksFor } from './frameworks/index.ts'

/** Puts the frameworks' knowledge to the flow analysis, and lists their exits. */
export class App implements Surroundings {
  readonly #flow: Flow
  readonly #index: CodeIndex
  readonly #frameworks: Framework[]
  readonly #callersOf: (fn: Syntax) => Syntax[]

  constructor(flow: Flow, index: CodeIndex, callersOf: (fn: Syntax) => Syntax[]) {
    this.#flow = flow
    this.#index = index
    this.#callersOf = callersOf
    const received = memoized((node: Syntax): Cell => new RequestData(flow, node).alone)
    this.#frameworks = frameworksFor({ flow, index, received })
  }

  exitsIn(path: string): Exit[] {
    const file = this.#flow.tree.compiler.file(path)!
    return [
      ...this.#index.callsIn(file).flatMap(this.#exitsOf),
      ...this.#frameworks.flatMap((one) => one.exitsIn?.(file, path) ?? []),
    ]
  }

  readonly #exitsOf = memoized((call: Syntax): Exit[] =>
    this.#knowing(call).flatMap((one) => one.exitsOf?.(this.#index.useOf(call)) ?? []),
  )

  readonly #isUsed = memoized((packages: RegExp): boolean => this.#index.usesAny(packages))

  /** The frameworks that declare what a call calls. */
  #knowing(call: Syntax): Framework[] {
    const name = call.expression ? this.#index.nameOf(call) : ''
    return this.#frameworks.filter(
      ({ calls, packages }) =>
        calls?.test(name) && this.#isUsed(packages) && packages.test(this.#index.useOf(call).path),
    )
  }

  call(call: Call): Cell | undefined {
    const flow = this.#flow
    const method = permissionsMethodOf(call.node, flow.tree)
    if (method) return filteredBy(method, call, flow)
    const knowing = this.#knowing(call.node)
    if (knowing.length === 0) return undefined
    // What a call has sent is reported there, and not again where its result is returned.
    if (this.#exitsOf(call.node).some(({ sends }) => sends === 'value')) return flow.clean
    const use = this.#index.useOf(call.node)
    return knowing.map((one) => one.resultOf?.(use, call.arguments)).find(Boolean)
  }

  property({ name, properties }: Key, node: Syntax): Cell | undefined {
    const { tree } = this.#flow
    const asked = this.#frameworks.filter((one) => one.properties?.test(name))
    if (asked.length === 0 || !properties) return undefined
    const declared = properties().flatMap((one) => tree.keptDeclarations(one))
    for (const { path, node: member } of declared) {
      const framework = asked.find(({ packages }) => packages.test(this.#index.publishedPath(path)))
      const owner = (framework && ownerOf(member(), tree)) ?? ''
      const value = framework?.propertyOf!({ node, name, path, owner, arguments: [] })
      if (value) return value
    }
    return undefined
  }

  parameter(parameter: Syntax): Cell | undefined {
    const { tree, byValue } = this.#flow
    for (const framework of this.#frameworks) {
      const value = framework.parameterOf?.(parameter)
      if (value) return value
    }
    // A framework gives a handler what its types say, so the route's call needn't be followed.
    const call = tree.callGiven(parameter.parent)
    const path = call ? this.#index.useOf(call).path : ''
    const isHandler = this.#frameworks.some(
      ({ packages, isPlatform }) => !isPlatform && packages.test(path),
    )
    return isHandler ? byValue!.types.ofNode(parameter) : undefined
  }

  hasCallers(fn: Syntax): boolean {
    return this.#callersOf(fn).length > 0
  }

  implementersOf(holder: Syntax): Syntax[] {
    return this.#index.implementersOf(holder)
  }
}
