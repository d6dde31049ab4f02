import { memoized } from '../../memoized.ts'
import type { Named, Syntax } from '../compiler/compiler.ts'
import { assignedTo, followAliases, isWrittenThrough, removedBefore } from './assignments.ts'
import { thrownBelow } from './by-value/thrown.ts'
import type { Cell } from './cell.ts'
import { listOf, MutableObject, Narrowed } from './containers.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { Uses } from './uses.ts'
import { Broken, type Key, textOf, Value } from './value.ts'
import { Tagged } from './views.ts'

const VARIABLES = ['VariableDeclaration', 'Parameter', 'BindingElement']

/** A module or a namespace as an object: `import * as schema`. */
class Namespace extends Value {
  readonly #exports: Map<string, Named>

  constructor(flow: Flow, module: Named) {
    super(flow)
    this.#exports = flow.tree.compiler.exportsOf(module)
  }

  protected fill({ name }: Key, into: Cell): void {
    const symbol = this.#exports.get(name)
    if (symbol) into.include(this.flow.variables.ofSymbol(symbol, this.flow.modules))
  }

  protected override fillKeys(into: Cell): void {
    for (const name of this.#exports.keys()) into.add(this.flow.constant(name))
  }
}

/** Works out what each variable can hold: its first value, and all that is assigned or written to it. */
export class Variables {
  readonly #flow: Flow
  readonly #uses: Uses
  /** The functions whose callers have been looked for, by frame and node. */
  readonly #followed = new Set<string>()

  constructor(flow: Flow) {
    this.#flow = flow
    this.#uses = new Uses(flow)
  }

  /** The value of a name where it stands. */
  named(name: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    if (name.text === 'undefined') return flow.byValue?.absent.alone ?? flow.clean
    if (name.text === 'this') return this.self(name, frame)
    if (name.text === 'arguments') return flow.functions.allArguments(name, frame)
    const symbol = tree.symbolAt(name)
    const isMissing = !symbol || tree.compiler.declarationsOf(symbol).length === 0
    if (isMissing && name.text !== 'globalThis') return flow.missing(name)
    const cell = symbol ? this.ofSymbol(symbol, frame) : flow.clean
    if (flow.byValue && symbol) return flow.byValue.use(name, symbol, cell, frame)
    const gone = symbol ? removedBefore(name, symbol, flow) : []
    return gone.length > 0 ? Narrowed.all(flow, cell, (key) => !gone.includes(key), true) : cell
  }

  /** The value of `module.name` or `Enum.Member`. */
  exportedAs(access: Syntax, frame: Frame): Cell | undefined {
    const { tree } = this.#flow
    const [owner, name] = [(access.expression ?? access.left)!, access.name ?? access.right]
    const head = tree.is(owner, 'Identifier') ? owner : (owner.name ?? owner.right)
    const symbol = name && tree.is(head, 'Identifier') && tree.symbolAt(head!)
    if (!symbol || !tree.compiler.isNamespace(symbol)) return undefined
    const member = tree.symbolAt(name)
    return member ? this.ofSymbol(member, frame) : undefined
  }

  ofSymbol(symbol: Named, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, files } = flow
    const declared = tree.compiler.declarationsOf(symbol)
    const own = declared
      .filter(({ path }) => files.kindOf(path) === 'own')
      .map(({ node }) => node())
    const cells = own.flatMap((node) => this.#declaredBy(node, symbol, frame) ?? [])
    if (cells.length > 0) return flow.join(...new Set(cells))
    return own.length > 0 ? flow.nothing : flow.packages.exportOf(declared[0]?.path ?? '')
  }

  #declaredBy(node: Syntax, symbol: Named, inner: Frame): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const kind = tree.compiler.kindOf(node)
    if (kind === 'SourceFile' || kind === 'ModuleDeclaration') return this.#namespace(symbol)
    if (kind === 'InterfaceDeclaration' || kind === 'TypeAliasDeclaration') return undefined
    const frame = this.frameOf(node, inner)
    if (VARIABLES.includes(kind)) return this.variable(node, frame)
    if (kind === 'EnumDeclaration') return flow.clean
    if (kind === 'EnumMember') return flow.types.constantsOf(tree.compiler.typeAt(node))
    if (kind === 'ClassDeclaration' || kind === 'ClassExpression')
      return flow.declarations.classAt(node, frame)
    if (kind === 'ExportAssignment') return flow.expressions.of(node.expression!, frame)
    if (!tree.isFunction(node)) return flow.packages.unseen(node)
    // Of a function with overloads, the callers see the signatures.
    const isOverloaded =
      node.body &&
      tree.compiler
        .declarationsOf(symbol)
        .some((one) => one.node() !== node && tree.isFunction(one.node()))
    return flow.functions.closure(node, frame, !!isOverloaded).alone
  }

  readonly #namespace = memoized((module: Named): Cell => new Namespace(this.#flow, module).alone)

  /** The function, or the field's initializer, whose runs a node belongs to. */
  scopeOf(node: Syntax): Syntax | undefined {
    const { tree } = this.#flow
    for (const outer of tree.above(node))
      if (
        tree.isFunction(outer) ||
        tree.is(outer, 'PropertyDeclaration') ||
        (outer.parameters && tree.is(node, 'Parameter'))
      )
        return outer
    return undefined
  }

  /** The frame that a declaration lives in, as seen from code that runs in `inner`. */
  frameOf(declaration: Syntax, inner?: Frame): Frame {
    const scope = this.scopeOf(declaration)
    if (!scope) return this.#flow.modules
    return (
      inner?.closest(scope) ??
      this.#flow.functions.closure(scope, this.frameOf(scope, inner)).anyRun()
    )
  }

  /** Calls `listen` with each frame in which a node runs, of those that are `outer` or lie around or inside it. */
  eachFrameAt(node: Syntax, outer: Frame, listen: (frame: Frame) => void): void {
    const scope = this.scopeOf(node)
    const known = outer.closest(scope)
    if (known) return listen(known)
    this.eachFrameAt(scope!, outer, (around) => around.eachRun(scope!, listen))
  }

  variable(declaration: Syntax, frame: Frame): Cell {
    const known = frame.cells.get(declaration)
    if (known) return known
    const flow = this.#flow
    const { tree } = flow
    const cell = flow.cell((into) => {
      const uses = (): Syntax[] => this.#uses.of(declaration)
      const values = flow.cell()
      values.include(this.boundTo(declaration, frame))
      if (!this.isConstant(declaration))
        for (const use of uses())
          if (assignedTo(use, flow))
            this.#eachFrameUsing(use, frame, true, (inner) =>
              values.include(assignedTo(use, flow)!(inner)),
            )
      const { type, name } = declaration
      if (this.#isUntyped(declaration))
        into.add(new Broken(flow, name!, `the compiler infers no type for ${name!.text}`))
      if (flow.byValue)
        into.include(
          Tagged.all(flow, flow.byValue.variable(declaration, values, frame), declaration),
        )
      else if (!type) into.include(Tagged.all(flow, values, declaration))
      else if (!tree.is(declaration, 'Parameter'))
        into.include(
          Tagged.all(flow, flow.expressions.throughType(values, type, frame), declaration),
        )
      else {
        into.include(flow.join(values, flow.types.of(type, frame)))
        // The caller's object may be out of sight, and `user.name = user.pin` must not be.
        if (uses().some((use) => isWrittenThrough(use, flow))) into.add(new MutableObject(flow))
      }
      into.once(
        (value) => value.isMutable,
        () => this.#followUses(uses(), frame),
      )
    })
    frame.cells.set(declaration, cell)
    return cell
  }

  /** A schema that names itself gets `any` for its type, and no error. */
  #isUntyped({ name, type, initializer }: Syntax): boolean {
    const { tree } = this.#flow
    return (
      !type &&
      tree.is(initializer, 'CallExpression') &&
      tree
        .within(initializer!)
        .some((one) => tree.is(one, 'Identifier') && one.text === name!.text) &&
      tree.compiler.factsOf(tree.compiler.typeAt(name!)).kind === 'any'
    )
  }

  /** Whether code writes into a variable's object, or goes through its items. */
  readonly isWritten = memoized((declaration: Syntax): boolean => {
    const flow = this.#flow
    const loops = ({ parent }: Syntax): boolean =>
      flow.tree.is(parent, 'ForOfStatement') || parent.name?.text === 'forEach'
    return this.#uses.of(declaration).some((use) => loops(use) || isWrittenThrough(use, flow))
  })

  isConstant(declaration: Syntax): boolean {
    const { tree, files } = this.#flow
    const list = tree.is(declaration, 'VariableDeclaration') && declaration.parent
    if (!list || !tree.is(list, 'VariableDeclarationList')) return false
    const { file, start } = files.placeOf(list)
    return file.text.startsWith('const', start)
  }

  /** An object can be changed wherever its variable is used, so each use is looked at. */
  #followUses(uses: Syntax[], frame: Frame): void {
    const flow = this.#flow
    for (const use of uses) {
      const writes = isWrittenThrough(use, flow)
      // A module's object is named in many functions. Only those that visibly write to it count.
      if (frame.parent || writes || !this.scopeOf(use))
        this.#eachFrameUsing(use, frame, writes, (inner) => followAliases(use, inner, flow))
    }
  }

  /** Also finds the calls of the functions between a variable and its use. With `always`, they are taken to run. */
  #eachFrameUsing(
    use: Syntax,
    outer: Frame,
    always: boolean,
    listen: (frame: Frame) => void,
  ): void {
    const { functions } = this.#flow
    const scope = this.scopeOf(use)
    const known = outer.closest(scope)
    if (known) return listen(known)
    this.#eachFrameUsing(scope!, outer, always, (around) => {
      around.eachRun(scope!, listen)
      const closure = functions.closure(scope!, around)
      this.followCallers(scope!, around)
      if (always) this.#flow.solver.whenSettled(() => closure.runAtLeastOnce())
    })
  }

  /** Looks for the calls of a function in the code around it. */
  followCallers(node: Syntax, frame: Frame): void {
    const flow = this.#flow
    const { tree } = flow
    if (this.#followed.has(`${frame.id} ${tree.idOf(node)}`)) return
    this.#followed.add(`${frame.id} ${tree.idOf(node)}`)
    const isNamed =
      tree.is(node.parent, 'VariableDeclaration') && tree.is(node.parent.name, 'Identifier')
    if (!tree.is(node, 'FunctionDeclaration', 'MethodDeclaration') && !isNamed)
      return followAliases(node, frame, flow)
    for (const use of this.#uses.of(isNamed ? node.parent : node))
      this.#eachFrameUsing(use, frame, !frame.parent, (inner) => followAliases(use, inner, flow))
  }

  /** What a declaration, or an element of a pattern, starts with. */
  boundTo(declaration: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, expressions } = flow
    const initial = declaration.initializer && expressions.of(declaration.initializer, frame)
    if (tree.is(declaration, 'Parameter'))
      return flow.join(frame.given.get(declaration) ?? flow.nothing, initial)
    if (tree.is(declaration, 'BindingElement'))
      return flow.join(this.#destructured(declaration, frame), initial)
    const statement = declaration.parent.parent
    if (tree.is(statement, 'ForOfStatement'))
      return flow.sources.read(flow.items(expressions.of(statement.expression!, frame)), undefined)
    if (tree.is(statement, 'ForInStatement'))
      return flow.keys(expressions.of(statement.expression!, frame))
    if (!tree.is(declaration.parent, 'CatchClause')) return initial ?? flow.nothing
    const thrown = tree
      .within(statement.tryBlock!, (node) => !tree.isFunction(node))
      .filter((node) => tree.is(node, 'ThrowStatement'))
    return flow.join(
      flow.clean,
      ...thrown.map((node) => expressions.of(node.expression!, frame)),
      flow.byValue && thrownBelow(statement.tryBlock!, frame, flow),
    )
  }

  #destructured(element: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, expressions } = flow
    const pattern = element.parent
    const whole = this.variable(pattern.parent, frame)
    const siblings = [...pattern.elements!]
    if (tree.is(pattern, 'ArrayBindingPattern')) {
      if (element.dotDotDotToken) return listOf(flow, flow.items(whole))
      return flow.sources.read(flow.find(whole, String(siblings.indexOf(element))), undefined)
    }
    const isPossible = (value: Value): boolean =>
      flow.declarations.mayBe(value, () => tree.compiler.typeAt(pattern))
    const owners = flow.filter(whole, isPossible)
    if (element.dotDotDotToken) {
      const taken = siblings.filter((one) => one !== element).map((one) => tree.accessedBy(one))
      const computed = siblings.flatMap((one) => one.propertyName?.expression ?? [])
      if (!flow.byValue || computed.length === 0) return this.rest(owners, taken)
      const keys = flow.join(...computed.map((one) => expressions.of(one, frame)))
      return flow.cell((into) =>
        flow.settled([keys], () =>
          into.include(this.rest(owners, [...taken, ...keys.values.map(textOf)])),
        ),
      )
    }
    const name = tree.accessedBy(element)
    if (name === undefined)
      return expressions.computed(
        owners,
        expressions.of(element.propertyName!.expression!, frame),
        element,
      )
    const owner = pattern.parent.initializer ?? pattern
    return expressions.property(owners, expressions.keyAt(name, pattern), element, () =>
      expressions.rowOf(owner, frame),
    )
  }

  /** The `rest` of `{ a, ...rest }`. It is a new object, which can be written to by itself. */
  rest(owners: Cell, taken: (string | undefined)[]): Cell {
    const flow = this.#flow
    return flow.join(
      Narrowed.all(flow, owners, (key) => !taken.includes(key)),
      new MutableObject(flow).alone,
    )
  }

  /** The value of `this`. */
  self(node: Syntax, inner: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    let scope = this.scopeOf(node)
    while (tree.is(scope, 'ArrowFunction')) scope = this.scopeOf(scope!)
    if (!scope) return flow.clean
    const frame = inner.closest(scope) ?? this.frameOf(scope.body ?? scope.initializer!, inner)
    return this.selfIn(frame)
  }

  selfIn(frame: Frame): Cell {
    const flow = this.#flow
    const scope = frame.node!
    const known = frame.cells.get(scope)
    if (known) return known
    const cell = flow.cell((into) => {
      into.include(frame.given.get(scope) ?? flow.nothing)
      const { byValue } = flow
      const anySelf = (): void => into.include(flow.declarations.selfOf(scope, frame))
      into.include(byValue?.parameters.self(frame) ?? flow.nothing)
      if (byValue) flow.solver.whenSettled(() => byValue.hasInstance(into) || anySelf())
      else anySelf()
      const uses = (): Syntax[] => this.#uses.ofThis(scope)
      into.once(
        (value) => value.isMutable,
        () => this.#followUses(uses(), frame),
      )
    })
    frame.cells.set(scope, cell)
    return cell
  }
}
