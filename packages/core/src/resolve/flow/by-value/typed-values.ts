import { memoized } from '../../../memoized.ts'
import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { List } from '../containers.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { Broken, type Value } from '../value.ts'
import { Unknown } from './marks.ts'
import { OfType } from './of-type.ts'
import { Typed } from './typed.ts'

/** What a type says where a value wasn't followed, and what it adds to one that was. */
export class TypedValues {
  readonly #flow: Flow
  readonly #typed = new Map<string, Cell>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** Any value of a type. `described` has the fields that the type was made from. */
  ofType(type: CompilerType, described = this.#flow.nothing): Cell {
    const key = `${type.id} ${described.id}`
    if (!this.#typed.has(key))
      this.#typed.set(
        key,
        this.#flow.lazy(() => this.#valuesOf(type, described)),
      )
    return this.#typed.get(key)!
  }

  #valuesOf(type: CompilerType, described: Cell): Cell {
    const flow = this.#flow
    const { tree, packages } = flow
    const facts = tree.compiler.factsOf(type)
    if (facts.kind === 'union')
      return flow.join(...facts.members.map((member) => this.ofType(member, described)))
    if (facts.kind === 'null' || facts.kind === 'undefined') return this.#flow.byValue!.absent.alone
    if (packages.isScalar(type)) return flow.types.constantsOf(type)
    const items = tree.itemTypesOf(type)
    const name = tree.symbolOf(type)?.name ?? ''
    if (items && name.startsWith('Promise')) return this.ofType(items[0]!, described)
    if (items) {
      const cells = items.map((item) => this.ofType(item, this.#itemsOf(described)))
      const list = (all: Cell[], isTuple: boolean): Cell =>
        new List(flow, flow.join(...all), isTuple ? all : [], false).alone
      return name.endsWith('Map')
        ? list([list(cells, true)], false)
        : list(cells, facts.kind === 'tuple')
    }
    const shape = this.#flow.byValue!.shapes.of(type)
    if (shape.objects.length > 0) return new OfType(flow, shape, described).alone
    return flow.join(
      this.#flow.byValue!.unknown.alone,
      facts.kind === 'generic' ? described : undefined,
    )
  }

  /** A cell's values with each list replaced by its items, one value at a time so that equal ones are shared. */
  readonly #itemsOf = memoized((cell: Cell): Cell => {
    const flow = this.#flow
    if (cell === flow.nothing) return cell
    return flow.map(cell, (value) => {
      const inner = flow.packages.isList(value) ? flow.items(value.alone) : value.alone
      return flow.map(inner, (one) => (one instanceof OfType ? one.described : one))
    })
  })

  /** Any value of the type that the compiler has for a node. */
  ofNode(node: Syntax): Cell {
    return this.ofType(this.resultTypeOf(node))
  }

  /** For a call that is awaited, the type after that, since a package's query is often no real promise. */
  resultTypeOf(node: Syntax): CompilerType {
    const { tree } = this.#flow
    return tree.compiler.typeAt(tree.is(node.parent, 'AwaitExpression') ? node.parent : node)
  }

  /** Any value of a written type. */
  ofWritten(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    return flow.lazy(() => {
      const described = flow.types.of(node, frame)
      const type = tree.compiler.typeAt(node)
      const { objects } = this.#flow.byValue!.shapes.of(type)
      const isExact =
        tree.is(node, 'FunctionType') ||
        (tree.is(node, 'TypeQuery') && tree.is(node.exprName, 'Identifier')) ||
        tree.mentionsTypeParameter(node)
      if (isExact) return described
      // The compiler has kept all declarations of the project's own classes and interfaces.
      const isPlain = objects.every((one) => {
        const facts = tree.compiler.factsOf(one)
        return (
          facts.kind === 'object' &&
          !facts.mapped &&
          facts.arguments.length === 0 &&
          !facts.symbol?.name.startsWith('__')
        )
      })
      return this.ofType(type, isPlain ? flow.nothing : described)
    })
  }

  /** A value that passes a type. What wasn't followed is any value of that type. */
  through(value: Cell, type: CompilerType, anyValue = (): Cell => this.ofType(type)): Cell {
    const flow = this.#flow
    return flow.cell((into) => {
      const isUnknown = (one: Value): boolean => one instanceof Unknown || one instanceof Broken
      value.once(isUnknown, () => into.include(anyValue()))
      const known = flow.filter(value, (one) => !isUnknown(one))
      // Most values are scalars, and asking about a type costs more than following them.
      into.include(flow.notesOf(known))
      flow.structureOf(known).once(Boolean, () => {
        into.include(Typed.all(flow, flow.structureOf(known), type))
      })
    })
  }

  /** The same for an annotation, a cast or a result type. */
  throughWritten(value: Cell, node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    return flow.lazy(() =>
      this.through(value, flow.tree.compiler.typeAt(node), () => this.ofWritten(node, frame)),
    )
  }
}
