import type { Syntax } from '../compiler/compiler.ts'
import { demandVariables } from './assignments.ts'
import { withoutRunning } from './by-value/budget.ts'
import type { Cell } from './cell.ts'
import { listOf } from './containers.ts'
import type { Flow } from './flow.ts'
import { Frame } from './frame.ts'
import { inferTypeArguments } from './patterns.ts'
import { type Call, Value } from './value.ts'

/** Calls from one place that are told apart, below one first call. Further ones share a summary. */
const MOST_RUNS = 8

/** One of the project's functions, or a written signature, with the frame that it was declared in. */
export class Closure extends Value {
  readonly node: Syntax
  readonly frame: Frame
  /** Set for the body behind overloads. Their signatures give the result, and the body only has effects. */
  isHidden = false
  /** Its summaries: one run for each distinct list of arguments, which is worked out once. */
  readonly #runs = new Map<string, Frame>()
  #anyRun?: Frame

  constructor(flow: Flow, node: Syntax, frame: Frame) {
    super(flow)
    this.node = node
    this.frame = frame
  }

  /** A call of a function inside another can change that one's variables. */
  override get isMutable(): boolean {
    return !!this.frame.parent && !!this.node.body
  }

  protected fill(): void {}

  override inner(): Cell[] {
    return [this.anyResult()]
  }

  /** The run for whatever arguments the parameters' types allow. */
  anyRun(): Frame {
    if (this.#anyRun) return this.#anyRun
    const { flow, node } = this
    const run = (this.#anyRun = new Frame(flow.solver.nextId(), node, this.frame))
    // A callback's parameter has its type from the call that it is given to, and so its values.
    for (const parameter of node.parameters ?? [])
      if (flow.byValue || (!parameter.type && !parameter.initializer))
        run.given.set(
          parameter,
          flow.cell((into) => {
            const known = flow.byValue?.parameters.of(parameter, run)
            if (known) return into.include(known)
            let isCalled = false
            this.frame.eachRun(node, (other) => {
              isCalled ||= other !== run
              if (other !== run) into.include(other.given.get(parameter) ?? flow.nothing)
            })
            flow.variables.followCallers(node, this.frame)
            flow.solver.whenSettled(() => {
              if (!isCalled) into.include(flow.packages.unseen(parameter))
            })
          }),
        )
    this.frame.addRun(run)
    return run
  }

  runAtLeastOnce(): void {
    if (this.#runs.size === 0) this.anyRun()
  }

  /** What it gives for whatever arguments. This is `ReturnType`. */
  anyResult(): Cell {
    return this.isHidden ? this.flow.nothing : this.flow.functions.resultOf(this.anyRun())
  }

  override call(call: Call): Cell {
    const { flow } = this
    const spared = flow.byValue && withoutRunning(this.node, call, flow)
    if (spared) return spared
    const result = flow.functions.resultOf(this.run(call))
    // Where values decide, the body behind overloads gives the result, and their signatures don't.
    if (flow.byValue && flow.functions.hasBodyElsewhere(this.node)) return flow.nothing
    // Of a generic signature, only the compiler knows what this call gives.
    if (
      flow.byValue &&
      !this.node.body &&
      this.node.typeParameters &&
      flow.tree.is(call.node, 'CallExpression')
    )
      return flow.lazy(() =>
        flow.byValue!.types.ofType(flow.byValue!.types.resultTypeOf(call.node), result),
      )
    if (flow.byValue) return result
    if (this.isHidden) return flow.nothing
    if (!this.node.type) return result
    // A written result type decides. But `mask(user.pin): string` has no field to carry a rule.
    return flow.lazy(() => {
      const { tree } = flow
      const isScalar = tree
        .leavesOf(tree.compiler.typeAt(this.node.type!))
        .some((leaf) => tree.primitiveOf(leaf))
      const given = flow.join(...call.arguments.flatMap((cell) => [cell, flow.items(cell)]))
      return isScalar ? flow.join(result, flow.sources.as('mention', given)) : result
    })
  }

  /** The run for a call. */
  run(call: Call): Frame {
    const { flow, node } = this
    const site = flow.tree.idOf(call.node)
    const root = call.frame.parent ? call.frame.root : call.node
    const inputs = [call.receiver, ...call.arguments, ...(call.typeArguments ?? [])]
    // Without arguments, each call still makes objects of its own.
    const exact = inputs.some(Boolean)
      ? inputs.map((cell) => cell?.id).join()
      : `${site} ${call.frame.id}`
    const known = this.#runs.get(exact)
    if (known) return this.#noted(call, known)
    const isShared =
      flow.functions.isRecursive(call, node) || flow.functions.count(root, call.node) > MOST_RUNS
    const key = isShared ? `shared ${site} ${flow.functions.idOf(root)}` : exact
    let run = this.#runs.get(key)
    const isNew = !run
    if (!run) {
      run = new Frame(flow.solver.nextId(), node, this.frame)
      Object.assign(run, { root, caller: { frame: call.frame, node: call.node } })
      this.#runs.set(key, run)
    }
    this.#runs.set(exact, run)
    this.#pass(call, run)
    if (isNew) this.frame.addRun(run)
    return this.#noted(call, run)
  }

  #noted({ node, frame }: Call, run: Frame): Frame {
    const earlier = frame.calls.get(node) ?? []
    if (this.flow.byValue && !earlier.includes(run)) frame.calls.set(node, [...earlier, run])
    return run
  }

  #pass(call: Call, run: Frame): void {
    const { flow, node } = this
    const give = (to: Syntax, value: Cell): void => {
      if (!run.given.has(to)) run.given.set(to, flow.cell())
      run.given.get(to)!.include(value)
    }
    const { receiver, arguments: given, spreadFrom = Infinity, typeArguments = [] } = call
    const parameters = [...(node.parameters ?? [])].filter(({ name }) => name?.text !== 'this')
    const passed = parameters.map((parameter, at) => {
      const isRest = !!parameter.dotDotDotToken
      const cells =
        isRest || at >= spreadFrom ? given.slice(Math.min(at, spreadFrom)) : given.slice(at, at + 1)
      const value = isRest ? listOf(flow, flow.join(...cells)) : flow.join(...cells)
      give(parameter, value)
      // Whoever asks about an object must learn what this function does to it.
      if (node.body && (!flow.byValue || flow.variables.isWritten(parameter)))
        for (const cell of cells) cell.whenDemanded(() => demandVariables(parameter, run, flow))
      return value
    })
    give(node, receiver ?? flow.nothing)
    if (receiver && node.body && !flow.tree.is(node, 'ArrowFunction'))
      receiver.whenDemanded(() => flow.variables.selfIn(run).demand())
    const inferred = inferTypeArguments([...(node.typeParameters ?? [])], parameters, passed, flow)
    for (const [at, [parameter, cell]] of [...inferred].entries())
      give(parameter, flow.join(cell, typeArguments[at]))
  }
}

/** Runs the project's own functions. */
export class Functions {
  readonly #flow: Flow
  readonly #closures = new Map<Frame, Map<Syntax, Closure>>()
  readonly #results = new Map<Frame, Cell>()
  readonly #roots = new Map<object, Map<Syntax, number>>()
  readonly #rootIds = new Map<object, number>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  closure(node: Syntax, frame: Frame, isHidden = false): Closure {
    let closures = this.#closures.get(frame)
    if (!closures) this.#closures.set(frame, (closures = new Map()))
    if (!closures.has(node)) closures.set(node, new Closure(this.#flow, node, frame))
    const closure = closures.get(node)!
    closure.isHidden ||= isHidden
    return closure
  }

  /** The results of calling each function in a cell. */
  callEach(functions: Cell, call: Call): Cell {
    return this.#flow.map(functions, (value) => value.call(call))
  }

  /** Calls a callback as a library would, and follows what it does to its arguments. */
  callBack(functions: Cell, { node, frame }: Call, given: Cell[], receiver?: Cell): Cell {
    const flow = this.#flow
    const call = { node, frame, arguments: given, receiver }
    const results = flow.map(
      functions,
      (value) => value.call(call) ?? flow.packages.callUnknown(value, call),
    )
    results.demand()
    for (const cell of given) cell.demand()
    return results
  }

  resultOf(run: Frame): Cell {
    const flow = this.#flow
    if (!this.#results.has(run))
      this.#results.set(
        run,
        flow.lazy(() => this.#returned(run)),
      )
    return this.#results.get(run)!
  }

  #returned(run: Frame): Cell {
    const flow = this.#flow
    const { type, body } = run.node!
    if (!type || (flow.byValue && flow.tree.is(run.node, 'PropertyDeclaration')))
      return this.#fromBody(run)
    if (!flow.byValue) return flow.types.of(type, run)
    return body
      ? flow.byValue.types.throughWritten(this.#fromBody(run), type, run)
      : flow.byValue.types.ofWritten(type, run)
  }

  /** Whether a node is the signature of an overload. */
  hasBodyElsewhere(node: Syntax): boolean {
    const siblings = node.body ? [] : (node.parent.statements ?? node.parent.members ?? [])
    return [...siblings].some((one) => one.body && one.name?.text === node.name?.text)
  }

  /** The expressions that a function returns. */
  returnsOf(node: Syntax, kind = 'ReturnStatement'): Syntax[] {
    const { tree } = this.#flow
    const body = node.body ?? node.initializer
    if (!tree.is(body, 'Block')) return body ? [body] : []
    return tree
      .within(body!, (one) => !tree.isFunction(one) && !tree.isDeclaration(one))
      .flatMap((one) => (tree.is(one, kind) && one.expression) || [])
  }

  #fromBody(run: Frame): Cell {
    const flow = this.#flow
    const { expressions } = flow
    const node = run.node!
    const given = (kind?: string): Cell[] =>
      this.returnsOf(node, kind).map((one) => {
        const cell = expressions.of(one, run)
        return one.parent.asteriskToken ? flow.items(cell) : cell
      })
    const returned = given()
    if (node.asteriskToken) return listOf(flow, flow.join(...returned, ...given('YieldExpression')))
    return returned.length > 0 ? flow.join(...returned) : flow.clean
  }

  /** The value of `arguments`. */
  allArguments(name: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const caller = frame.caller
    return caller
      ? flow.expressions.notFollowed(caller.node, caller.frame)
      : flow.packages.unseen(name)
  }

  /** Whether a call stands in a run that the same call began. */
  isRecursive({ node, frame }: Call, callee: Syntax): boolean {
    for (let run: Frame | undefined = frame; run?.caller; run = run.caller.frame)
      if (run.caller.node === node && run.node === callee) return true
    return false
  }

  /** Counts one more run from a call site, below one first call. */
  count(root: object, site: Syntax): number {
    let counts = this.#roots.get(root)
    if (!counts) this.#roots.set(root, (counts = new Map()))
    counts.set(site, (counts.get(site) ?? 0) + 1)
    return counts.get(site)!
  }

  idOf(root: object): number {
    if (!this.#rootIds.has(root)) this.#rootIds.set(root, this.#rootIds.size)
    return this.#rootIds.get(root)!
  }
}
