import type { Decorator } from '../compiler/tree.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Adapter } from '../flow/adapter.ts'
import { Typed } from '../flow/by-value/typed.ts'
import type { Cell } from '../flow/cell.ts'
import { isItem, View } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { Closure } from '../flow/functions.ts'
import { type Key, REST, textOf, type Value } from '../flow/value.ts'

const PACKAGE = '/node_modules/class-transformer/'

/** One run of the library. */
export interface Transform {
  direction: 'toPlain' | 'toClass'
  /** Its options, as they are written. */
  options?: Syntax
}

/** What the library makes of an object: an instance of `target`, or a plain object by the decorators of the object's own class. */
class Transformed extends View {
  readonly #transform: Transform
  readonly #class: Syntax | undefined

  constructor(of: Value, transform: Transform, target: Syntax | undefined) {
    super(of)
    this.#transform = transform
    this.#class = target ?? of.instanceOf
  }

  static isMadeBy(value: Value, transform: Transform, target: Syntax | undefined): boolean {
    return View.isAmong(
      value,
      (view) =>
        view instanceof Transformed &&
        view.#transform === transform &&
        (!target || view.#class === target),
    )
  }

  override get instanceOf(): Syntax | undefined {
    return this.#transform.direction === 'toClass' ? this.#class : undefined
  }

  #decoratorsOf(name: string): Decorator[] {
    const { tree, byValue } = this.flow
    const { shapes } = byValue!
    const members = this.#class
      ? shapes.membersAt(shapes.of(tree.compiler.typeAt(this.#class)), name)
      : []
    const other = this.#transform.direction === 'toPlain' ? 'toClassOnly' : 'toPlainOnly'
    return members
      .flatMap((member) => tree.decoratorsOf(member))
      .filter(
        (one) =>
          one.path.includes(PACKAGE) &&
          !tree.is(tree.optionIn(one.arguments.at(-1), other), 'TrueKeyword'),
      )
  }

  /** Whether only what has `@Expose` is taken. */
  get #isStrict(): boolean {
    const { tree } = this.flow
    const { options } = this.#transform
    return (
      !!this.#class &&
      (tree.is(tree.optionIn(options, 'excludeExtraneousValues'), 'TrueKeyword') ||
        tree.optionIn(options, 'strategy')?.text === 'excludeAll' ||
        tree.decoratorsOf(this.#class).some(({ name }) => name === 'Exclude'))
    )
  }

  #keeps(name: string): boolean {
    const { tree, files } = this.flow
    const decorators = this.#decoratorsOf(name)
    const exposing = decorators.find((one) => one.name === 'Expose')
    const groupsIn = (options: Syntax | undefined): string[] =>
      [...(tree.optionIn(options, 'groups')?.elements ?? [])].map(
        (one) => one.text ?? files.sourceOf(one),
      )
    const [needed, given] = [groupsIn(exposing?.arguments[0]), groupsIn(this.#transform.options)]
    // What `@Transform` makes of a value isn't followed.
    if (decorators.some((one) => one.name === 'Exclude' || one.name === 'Transform')) return false
    return exposing
      ? needed.length === 0 || needed.some((one) => given.includes(one))
      : !this.#isStrict
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    const transform = this.#transform
    const found = this.of.read(key)
    if (isItem(name))
      return into.include(
        transformed(
          found,
          transform,
          flow,
          transform.direction === 'toClass' ? this.#class : undefined,
        ),
      )
    if (this.instanceOf)
      into.include(
        flow.filter(
          flow.find(flow.declarations.anyOf(this.instanceOf), name),
          (one) => one instanceof Closure,
        ),
      )
    if (name === 'toJSON' || !this.#keeps(name)) return
    const [typed] = this.#decoratorsOf(name).find((one) => one.name === 'Type')?.arguments ?? []
    const named =
      typed?.body && flow.tree.compiler.resultsOf(flow.tree.compiler.typeAt(typed.body), 'new')[0]
    into.include(transformed(found, transform, flow, named && flow.byValue!.shapes.classOf(named)))
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const { shapes } = flow.byValue!
    this.of.keys().each((key) => {
      const name = textOf(key) ?? REST
      const declared =
        name === REST && this.#class
          ? shapes.dataNames(shapes.of(flow.tree.compiler.typeAt(this.#class)))
          : []
      for (const one of [name, ...declared]) if (this.#keeps(one)) into.add(flow.constant(one))
    })
  }

  override inner(): Cell[] {
    return [this.flow.readAny(this.alone)]
  }
}

/** The values of a cell after the library has run over them. `target` is the class that it makes of each. */
export function transformed(cell: Cell, transform: Transform, flow: Flow, target?: Syntax): Cell {
  return flow.map(cell, (value) => {
    if (!value.isStructure || Transformed.isMadeBy(value, transform, target)) return value
    return value.viewed(
      target ? `${flow.functions.idOf(transform)} ${flow.tree.idOf(target)}` : transform,
      () => new Transformed(value, transform, target),
    )
  })
}

/** A macro takes the written class's rules, so only the search for exits needs to know this library. */
export function classTransformerAdapter(flow: Flow): Adapter {
  return {
    value({ name, path, node, arguments: [first, second] }) {
      if (!path.includes(PACKAGE) || !first) return undefined
      const [, ...options] = node.arguments!
      if (/^(?:(?:instance|class)ToPlain|serialize)$/.test(name))
        return transformed(first, { direction: 'toPlain', options: options[0] }, flow)
      if (!/^plainTo(?:Instance|Class)$/.test(name) || !second) return undefined
      const transform: Transform = { direction: 'toClass', options: options[1] }
      const classes = flow.map(first, (value) => flow.declarations.instanceOf(value) ?? value)
      return flow.map(classes, (one) =>
        one.instanceOf
          ? Typed.all(
              flow,
              transformed(second, transform, flow, one.instanceOf),
              flow.tree.compiler.typeAt(one.instanceOf),
            )
          : one,
      )
    },
  }
}
