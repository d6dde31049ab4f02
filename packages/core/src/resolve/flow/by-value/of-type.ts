import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { isItem } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { Closure } from '../functions.ts'
import { isSource } from '../sources.ts'
import { type Call, type Key, REST, Value } from '../value.ts'
import type { Shape } from './shapes.ts'

/** An object of which only the type is known: a package's result, or a parameter that nobody passes. */
export class OfType extends Value {
  readonly shape: Shape
  /** What the type was made from, which has the fields whose declarations the compiler has lost. */
  readonly described: Cell

  constructor(flow: Flow, shape: Shape, described: Cell) {
    super(flow)
    this.shape = shape
    this.described = described
  }

  override get instanceOf(): Syntax | undefined {
    return this.flow.byValue!.shapes.classOf(this.shape.type)
  }

  override get packagePath(): string {
    const { tree, files } = this.flow
    const home = tree.homeOf(this.shape.type)
    return home && files.kindOf(home) !== 'own' ? home : ''
  }

  protected fill({ name }: Key, into: Cell): void {
    const { flow, shape } = this
    const byValue = flow.byValue!
    // A package's list class, or the result of a query that has yet to be awaited.
    if (isItem(name))
      return into.include(
        flow.join(
          ...this.#typeArguments().map((type) => byValue.types.ofType(type, this.described)),
        ),
      )
    const types = byValue.shapes.typesAt(shape, name)
    if (types.length === 0) return
    // Working out what a type was made from is dear, and only needed where its declarations don't tell.
    const isDeclared =
      byValue.shapes.membersAt(shape, name).length > 0 && !byValue.shapes.isMethod(shape, name)
    const described = isDeclared ? flow.nothing : flow.findInside(this.described, flow.named(name))
    const inside = flow.cell()
    const take = (found: Cell): void => {
      into.include(flow.filter(found, (one) => !one.isStructure || one instanceof Closure))
      inside.include(flow.filter(found, (one) => one.isStructure && !(one instanceof Closure)))
    }
    take(described)
    described.demand()
    flow.solver.whenSettled(() => {
      const declared = byValue.shapes.declaredAt(shape, name)
      take(described.values.length > 0 ? flow.filter(declared, isSource) : declared)
      inside.each((value) => {
        const from = value instanceof OfType ? value.described : value.alone
        for (const type of types) into.include(byValue.types.ofType(type, from))
      })
      flow.solver.whenSettled(() => {
        if (inside.values.length > 0 || into.values.some((one) => one instanceof Closure)) return
        const isWrapper = byValue.shapes.isPackaged(shape.type)
        for (const type of types)
          into.include(byValue.types.ofType(type, isWrapper ? this.described : flow.nothing))
      })
    })
  }

  #typeArguments(): CompilerType[] {
    const { tree, byValue } = this.flow
    const facts = tree.compiler.factsOf(this.shape.type)
    return facts.kind === 'object' && byValue!.shapes.isPackaged(this.shape.type)
      ? facts.arguments.slice(0, 1)
      : []
  }

  protected override fillKeys(into: Cell): void {
    const { flow, shape } = this
    const { shapes } = flow.byValue!
    for (const name of shapes.dataNames(shape))
      if (!shapes.membersAt(shape, name).some((member) => flow.byValue!.isLeftOut(member)))
        into.add(flow.constant(name))
    if (shape.rest && !shapes.isPackaged(shape.type)) into.add(flow.constant(REST))
  }

  override call(call: Call): Cell | undefined {
    const { flow } = this
    const isOwn = !this.packagePath && flow.tree.symbolOf(this.shape.type)
    return isOwn
      ? flow.cell((into) => {
          const results = flow.functions.callEach(this.described, call)
          into.include(results)
          flow.solver.whenSettled(() => {
            if (results.values.length === 0) into.include(flow.byValue!.types.ofNode(call.node))
          })
        })
      : undefined
  }
}
