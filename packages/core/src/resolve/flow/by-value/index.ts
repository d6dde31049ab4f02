import { memoized } from '../../../memoized.ts'
import type { CompilerType, Named, Syntax } from '../../compiler/compiler.ts'
import type { PackageCall } from '../adapter.ts'
import { callAt } from '../calls.ts'
import type { Cell } from '../cell.ts'
import { List, View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { standardResult } from '../standard-library.ts'
import { Broken, type Call, type Key, REST, type Value } from '../value.ts'
import { changedLike, Changes } from './changes.ts'
import { valuesByKey, withoutOtherKeys } from './keyed.ts'
import { keysAt } from './key-tests.ts'
import { Absent, bare, Filtered, FromCaller, Unknown } from './marks.ts'
import { narrowedAt } from './narrowing.ts'
import { packageResult } from './package-results.ts'
import { Shapes } from './shapes.ts'
import { OfType, Typed } from './typed.ts'

/** What only the search for exits knows: where values enter the program, and who calls what. */
export interface Surroundings {
  /** The result of a call that filters, sends, or gives request data. */
  call(call: Call): Cell | undefined
  /** The value of a property that holds request data. */
  property(key: Key, node: Syntax): Cell | undefined
  /** The value of a parameter that a framework fills. */
  parameter(parameter: Syntax): Cell | undefined
  hasCallers(fn: Syntax): boolean
  /** The classes that implement an interface, or extend a class. */
  implementersOf(holder: Syntax): Syntax[]
}

/** A container that outlives a request. A write to it would show in every route, so it is dropped. */
class Shared extends View {
  override get isMutable(): boolean {
    return false
  }

  override write(): void {}
}

/**
 * Turns the analysis from a proof about types into a search for values. The value decides, through
 * casts and annotations, and a type speaks only where the value wasn't followed.
 */
export class ByValue {
  readonly shapes: Shapes
  readonly absent: Absent
  readonly unknown: Unknown
  readonly filtered: Filtered
  readonly surroundings: Surroundings
  readonly #flow: Flow
  readonly #changes: Changes
  readonly #typed = new Map<string, Cell>()

  constructor(flow: Flow, surroundings: Surroundings) {
    this.#flow = flow
    this.surroundings = surroundings
    this.shapes = new Shapes(flow)
    this.absent = new Absent(flow, undefined)
    this.unknown = new Unknown(flow)
    this.filtered = new Filtered(flow)
    this.#changes = new Changes(flow)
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
    if (facts.kind === 'null' || facts.kind === 'undefined') return this.absent.alone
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
    const shape = this.shapes.of(type)
    if (shape.objects.length > 0) return new OfType(flow, shape, described).alone
    return flow.join(this.unknown.alone, facts.kind === 'generic' ? described : undefined)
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
      const { objects } = this.shapes.of(type)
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

  /** What a variable or a parameter holds, given all that is assigned to it. */
  variable(declaration: Syntax, values: Cell, frame: Frame): Cell {
    const flow = this.#flow
    const { type, initializer } = declaration
    const isFilledElsewhere =
      !frame.parent &&
      (!flow.variables.isConstant(declaration) || !initializer || this.#isEmpty(initializer))
    const all = isFilledElsewhere && type ? flow.join(values, this.unknown.alone) : values
    return type ? this.throughWritten(all, type, frame) : all
  }

  /** What a parameter holds when its function is looked at without a call. `undefined` for a callback's. */
  parameter(parameter: Syntax, run: Frame): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const fn = parameter.parent
    const filled = this.surroundings.parameter(parameter)
    if (filled) return filled
    if (this.surroundings.hasCallers(fn)) return this.#fromCaller(run)
    const call = tree.callGiven(fn)
    if (!call) return parameter.type ? this.unknown.alone : this.ofNode(parameter)
    this.#runWrapper(call, run.parent!)
    return undefined
  }

  /** In `route(schema, (body) => …)`, the wrapper calls the handler in a function that only the framework runs. */
  #runWrapper(node: Syntax, frame: Frame): void {
    const flow = this.#flow
    const { tree, expressions, variables } = flow
    const wrapper = tree.functionCalledBy(node)
    if (!wrapper || flow.files.kindAt(wrapper) !== 'own') return
    const call = callAt(node, tree.unwrapped(node.expression!), frame, flow)
    const run = flow.functions.closure(wrapper, variables.frameOf(wrapper, frame)).run(call)
    const isGiven = (name: Syntax): boolean => {
      const symbol = tree.is(name, 'Identifier') && tree.symbolAt(name)
      const [declared] = symbol ? tree.compiler.declarationsOf(symbol) : []
      return (
        declared?.path === tree.compiler.pathOf(wrapper) &&
        variables.scopeOf(declared.node()) === wrapper
      )
    }
    for (const one of tree.within(wrapper.body!))
      if (tree.is(one, 'CallExpression') && isGiven(one.expression!.expression ?? one.expression!))
        expressions.of(one, variables.frameOf(one, run)).demand()
  }

  /** What `this` is in a method of a plain class, if the method is looked at without a call. A framework's classes have decorators. */
  self(run: Frame): Cell | undefined {
    const { tree } = this.#flow
    const method = run.node!
    const isPlain =
      tree.is(method.parent, 'ClassDeclaration') &&
      !tree.modifiersOf(method.parent).includes('Decorator')
    return !run.caller && isPlain && tree.isFunction(method) && this.surroundings.hasCallers(method)
      ? this.#fromCaller(run)
      : undefined
  }

  readonly #fromCaller = memoized((run: Frame): Cell => new FromCaller(this.#flow, run).alone)

  /** The value of a variable where it is used. */
  use(name: Syntax, symbol: Named, whole: Cell, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, files } = flow
    const [declared] = tree.compiler.declarationsOf(symbol)
    const node = declared && files.kindOf(declared.path) === 'own' ? declared.node() : undefined
    if (!node || !tree.is(node, 'VariableDeclaration', 'Parameter', 'BindingElement')) return whole
    if (!flow.variables.scopeOf(node))
      return frame.caller && node.initializer && this.#isEmpty(node.initializer)
        ? this.shared(whole)
        : whole
    const changed = this.#changes.at(name, symbol, whole, frame, (value) =>
      node.type ? this.throughWritten(value, node.type, frame) : value,
    )
    const holder = tree.is(name.parent, 'AsExpression') ? name.parent.parent : name.parent
    const isKey =
      tree.is(holder, 'ComputedPropertyName') ||
      (tree.is(holder, 'ElementAccessExpression') && holder.expression!.end < name.end)
    if (isKey) return keysAt(name, symbol, changed, frame, flow)
    // Reading a property picks the members that have it anyway.
    return tree.is(holder, 'PropertyAccessExpression')
      ? changed
      : narrowedAt(name, node, changed, flow)
  }

  /** The value of a property that isn't read from its owner: request data, or a length, which tells no value. */
  property(owners: Cell, key: Key, node: Syntax): Cell | undefined {
    const flow = this.#flow
    if (
      key.name === 'length' &&
      !key
        .properties?.()
        .some((one) =>
          flow.tree.keptDeclarations(one).some(({ path }) => flow.files.kindOf(path) === 'own'),
        )
    )
      return flow.clean
    const entering = this.surroundings.property(key, node)
    // `req.body = schema.parse(req.body)` has put something else there.
    return (
      entering &&
      flow.cell((into) =>
        flow.settled([owners], () => into.include(changedLike(owners, key, entering, flow))),
      )
    )
  }

  /** `[]`, `{}` or `new Map()` */
  #isEmpty(initializer: Syntax): boolean {
    const { tree } = this.#flow
    const node = tree.unwrapped(initializer)
    return tree.is(node, 'NewExpression')
      ? /^(?:Weak)?(?:Map|Set)$/.test(tree.calleeOf(node))
      : [...(node.elements ?? node.properties ?? [node])].length === 0
  }

  shared(containers: Cell): Cell {
    return this.#flow.map(containers, (value) =>
      value.isMutable ? value.viewed(Shared, () => new Shared(value)) : value,
    )
  }

  valuesIn(owners: Cell, keys?: Cell): Cell {
    return valuesByKey(owners, this.#flow, keys)
  }

  /** What a write under a computed key puts under one name. */
  underKey(value: Cell, name: string): Cell {
    return name === REST ? value : withoutOtherKeys(value, name, this.#flow)
  }

  /** A boolean holds no field's value. But `body.admin === 'on'` is still the sender's choice. */
  test(operands: Cell): Cell {
    const flow = this.#flow
    const isChosen = (one: Value): boolean => one.isStructure && one.isTaint
    return flow.join(flow.clean, flow.filter(operands, isChosen))
  }

  /** Whether an ORM leaves a field out unless a query asks for it. */
  readonly isLeftOut = memoized((member: Syntax): boolean =>
    this.#flow.adapters.some((adapter) => adapter.isLeftOut?.(member)),
  )

  /** The result of a call of a package. */
  result(call: PackageCall): Cell {
    const flow = this.#flow
    for (const adapter of flow.adapters) {
      const result = (adapter.value ?? adapter.call)?.call(adapter, call)
      if (result) return result
    }
    return standardResult(call, flow) ?? packageResult(call, flow)
  }

  /** Whether a cell has an object whose class is known, so that `this` needn't stand for any instance. */
  hasInstance(cell: Cell): boolean {
    return cell.values.some((value) => !!value.instanceOf && !(bare(value) instanceof OfType))
  }
}
