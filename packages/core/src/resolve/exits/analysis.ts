import type { Place, Problem } from '../../diagnostics/problem.ts'
import { adaptersFor } from '../adapters/index.ts'
import type { Syntax } from '../compiler/compiler.ts'
import { ByValue } from '../flow/by-value/index.ts'
import type { FromCaller } from '../flow/by-value/marks.ts'
import type { Cell } from '../flow/cell.ts'
import { Flow } from '../flow/flow.ts'
import type { Frame } from '../flow/frame.ts'
import type { Source } from '../flow/sources.ts'
import type { Inference } from '../inferred/inference.ts'
import { frameAfter, type Link, namedBy } from './callers.ts'
import type { CodeIndex } from './code-index.ts'
import { type Contents, contentsOf } from './contents.ts'
import type { Protection } from './protection.ts'
import { App } from './surroundings.ts'
import type { Way } from './ways.ts'

/** How many calls away from an exit or a write its handler is looked for, and in how many ways. */
const MOST_LINKS = 6
const MOST_CHAINS = 5_000

export type Step = { label: string; place: Place }

/** What was found for one chain of calls. */
export interface Verdict {
  /** The parameters whose arguments can change it. */
  parameters: Iterable<FromCaller>
  /** What has been reported, and so is not again for the callers. */
  reported: unknown[]
}

/** One run of the flow analysis by value, with all that the three searches share. */
export class Analysis {
  readonly flow: Flow
  readonly app: App
  readonly index: CodeIndex
  readonly protection: Protection
  readonly #callersOf: (fn: Syntax) => Syntax[]

  constructor(
    inference: Inference,
    index: CodeIndex,
    protection: Protection,
    callersOf: (fn: Syntax) => Syntax[],
    searched: ReadonlySet<string>,
  ) {
    const { tree, files, resolver } = inference
    // Rows needn't be told apart, since no role is derived.
    const flow = new Flow(tree, files, { ...inference.flow.project, mayHaveOwner: () => false })
    this.app = new App(flow, index, callersOf)
    flow.byValue = new ByValue(flow, this.app)
    flow.adapters.push(...adaptersFor(flow, resolver))
    this.flow = flow
    this.index = index
    this.protection = protection
    this.#callersOf = (fn) =>
      callersOf(fn).filter((site) => searched.has(tree.compiler.pathOf(site)))
  }

  contentsOf(cell: Cell, node: Syntax): Contents {
    return contentsOf(cell, node, (source) => this.protection.guards(source, 'read'), this.flow)
  }

  /** A test of whether a cell has a field somewhere in it. */
  holding({ field }: Source, node: Syntax): (cell: Cell) => boolean {
    return (cell) => this.contentsOf(cell, node).fields.some((one) => one.source.field === field)
  }

  /**
   * Judges a node in its own function, and then for each caller, as long as the verdict depends on a
   * parameter. So a shared helper is judged once for each handler. False if a limit cut that short.
   */
  forEachCaller(
    node: Syntax,
    judge: (frame: Frame, chain: Link[], reported: unknown[]) => Verdict,
  ): boolean {
    const { flow } = this
    const pending = [{ chain: [] as Link[], reported: [] as unknown[] }]
    let isComplete = true
    for (const { chain, reported } of pending) {
      const verdict = judge(frameAfter(chain, node, flow), chain, reported)
      const open = new Set([...verdict.parameters].map(({ run }) => run.node))
      const callee = [...flow.tree.above(chain[0]?.site ?? node)].find((one) => open.has(one))
      if (!callee || chain.some((link) => link.callee === callee)) continue
      if (chain.length === MOST_LINKS || pending.length > MOST_CHAINS) isComplete = false
      else
        for (const site of this.#callersOf(callee))
          pending.push({
            chain: [{ site, callee }, ...chain],
            reported: [...reported, ...verdict.reported],
          })
    }
    return isComplete
  }

  /** The steps of a way, with `verb` for its start. Callbacks without a name are left out. */
  stepsOf({ start, returns }: Way, verb: string): Step[] {
    const { files } = this.flow
    return [
      { label: verb, place: files.placeOf(start) },
      ...returns.flatMap(({ node, frame }) => {
        const name = this.nameOf(frame.node!)
        return name ? { label: `returned by ${name}`, place: files.placeOf(node) } : []
      }),
    ]
  }

  /** The steps from a handler down to the helper that sends or writes. */
  stepsDown(chain: readonly Link[]): Step[] {
    return chain.map(({ site, callee }) => ({
      label: `passed to ${this.nameOf(callee)}`,
      place: this.flow.files.placeOf(site),
    }))
  }

  nameOf(fn: Syntax): string | undefined {
    return namedBy(fn, this.flow.tree)?.name?.text
  }
}

/** What a search gives for one exit or write. */
export interface Outcome {
  problems: Problem[]
  /** Each place that was judged, and whether its value was followed. */
  places: Map<Syntax, boolean>
}
