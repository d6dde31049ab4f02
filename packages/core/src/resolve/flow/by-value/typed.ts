import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { isPosition, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import { Closure } from '../functions.ts'
import { LiteralObject } from '../literals.ts'
import { isSource } from '../sources.ts'
import { type Call, Constant, ITEM, type Key, REST, textOf, Value } from '../value.ts'
import { Absent, bare, Filtered, FromCaller, Shapeless, Unknown } from './marks.ts'
import type { Shape } from './shapes.ts'

/** Text that stands in for a value that was taken away. */
const PLACEHOLDER = /^(?:[*•x.-]*|\W*(?:redacted|hidden|masked|removed|filtered)\W*)$/i

const isItem = (name: string): boolean => name === ITEM || isPosition(name)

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
        flow.join(...this.#typeArguments().map((type) => byValue.ofType(type, this.described))),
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
        for (const type of types) into.include(byValue.ofType(type, from))
      })
      flow.solver.whenSettled(() => {
        if (inside.values.length > 0 || into.values.some((one) => one instanceof Closure)) return
        const isWrapper = byValue.shapes.isPackaged(shape.type)
        for (const type of types)
          into.include(byValue.ofType(type, isWrapper ? this.described : flow.nothing))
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
            if (results.values.length === 0) into.include(flow.byValue!.ofNode(call.node))
          })
        })
      : undefined
  }
}

/** A value that has passed a type with rules. It keeps the keys that it has, and those that the type declares take its rules. */
export class Typed extends View {
  readonly #shape: Shape

  constructor(of: Value, shape: Shape) {
    super(of)
    this.#shape = shape
  }

  static all(flow: Flow, cell: Cell, type: CompilerType): Cell {
    const { shapes } = flow.byValue!
    if (!shapes.mayHaveRules(type)) return cell
    const shape = shapes.of(type)
    const isRepeat = (view: View): boolean =>
      view instanceof Typed && view.#shape.objects.every((one) => shape.objects.includes(one))
    return flow.map(cell, (value) => {
      const inner = bare(value)
      const isKnown = inner instanceof OfType && shape.objects.includes(inner.shape.type)
      const holdsNoField =
        !value.isStructure || inner instanceof Shapeless || inner instanceof Closure
      return holdsNoField || isKnown || View.isAmong(value, isRepeat)
        ? value
        : value.viewed(shape, () => new Typed(value, shape))
    })
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const byValue = flow.byValue!
    const { name } = key
    const found = this.of.read(key)
    if (isItem(name)) return into.include(byValue.through(found, this.#shape.type))
    const types = byValue.shapes.typesAt(this.#shape, name)
    if (types.length === 0) return into.include(found)
    for (const type of types) into.include(byValue.through(found, type))
    found.once(
      (value) => this.#isData(value, name),
      () => into.include(flow.filter(byValue.shapes.declaredAt(this.#shape, name), isSource)),
    )
  }

  /** False for what `{ ...user, pin: '' }` has under `pin`. */
  #isData(value: Value, name: string): boolean {
    if (isSource(value)) return value.isRead
    if (value instanceof Absent || value instanceof Filtered || value instanceof FromCaller)
      return false
    if (value instanceof Unknown) return name !== REST
    const text = value instanceof Constant ? textOf(value) : undefined
    const owner = bare(this.of)
    const isOverwrite = owner instanceof LiteralObject && owner.overwrites(name)
    return text === undefined || !(isOverwrite || PLACEHOLDER.test(text))
  }
}

/** A value with only the keys of a type, at every level: what a schema gives that strips the others. */
export class Stripped extends View {
  readonly #shape: Shape

  constructor(of: Value, shape: Shape) {
    super(of)
    this.#shape = shape
  }

  static all(flow: Flow, cell: Cell, type: CompilerType): Cell {
    const byValue = flow.byValue!
    const shape = byValue.shapes.of(type)
    if (shape.isOpen || shape.objects.every((one) => flow.packages.isOpaque(one))) return cell
    const isRepeat = (view: View): boolean => view instanceof Stripped && view.#shape === shape
    return flow.map(cell, (value) => {
      if (value instanceof Unknown) return byValue.ofType(type)
      if (!value.isStructure || View.isAmong(value, isRepeat)) return value
      return value.viewed(type, () => new Stripped(value, shape))
    })
  }

  override get instanceOf(): undefined {
    return undefined
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const found = this.of.read(key)
    const types = isItem(key.name)
      ? [this.#shape.type]
      : flow.byValue!.shapes.typesAt(this.#shape, key.name)
    for (const type of types) into.include(Stripped.all(flow, found, type))
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const { properties, rest } = this.#shape
    this.of.keys().each((key) => {
      const name = textOf(key) ?? REST
      if (rest || properties.has(name)) into.add(key)
      if (name === REST) for (const one of properties.keys()) into.add(flow.constant(one))
    })
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }
}
