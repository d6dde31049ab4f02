import { memoized } from '../../memoized.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import type { PackageCall } from './adapter.ts'
import { PUTS } from './assignments.ts'
import type { Cell } from './cell.ts'
import { eachObject, List, View } from './containers.ts'
import type { Flow } from './flow.ts'
import { Closure } from './functions.ts'
import { LiteralObject } from './literals.ts'
import { Made, Rebuilt } from './made.ts'
import { isDeclaring, isSource } from './sources.ts'
import { Broken, type Call, Constant, ITEM, Lost, REST, textOf, type Value } from './value.ts'

/** Names of functions and properties whose number says how many rows there are, and nothing of a field. */
const COUNTS =
  /count|total(?:items|pages|docs)?$|^(?:size|length|affected\w*|limit|offset)$|pages?$/i

/** What is assumed of code that we can't see into: it may give back anything that it was given. */
export class Packages {
  readonly #flow: Flow
  /** The scalar that a package's result is, by that result and the scalar's type. */
  readonly #inner = new Map<string, Cell>()
  readonly #described = new Map<string, Made>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** The value of something that a package exports. */
  readonly exportOf = memoized(
    (path: string): Cell => Object.assign(new Made(this.#flow), { path }).alone,
  )

  /** A value from where we can't see. Only the declarations that its type has kept say what is in it. */
  unseen(node: Syntax): Cell {
    const { byValue } = this.#flow
    if (byValue) return node.type ? byValue.unknown.alone : byValue.types.ofNode(node)
    return Object.assign(new Made(this.#flow), { node, isUnseen: true }).alone
  }

  /** A package's type with these arguments. */
  described(inputs: Cell[], path = ''): Made {
    const key = `${inputs.map(({ id }) => id).join()} ${path}`
    if (!this.#described.has(key)) {
      const made = Object.assign(new Made(this.#flow), { describes: true, path })
      for (const input of inputs) made.take(input)
      this.#described.set(key, made)
    }
    return this.#described.get(key)!
  }

  /** What a call makes, before anything is known of its type. Its callbacks get all that it was given. */
  made(call: PackageCall, describes = false): Made {
    const flow = this.#flow
    const { node, frame, path, receiver, callee } = call
    const isShared = describes || !frame.parent
    const made = Object.assign(new Made(flow), { node, path, describes, isShared })
    const passed = Object.assign(new Made(flow), { node, path, describes, isShared: false })
    let callbacks = 0
    for (const input of [receiver ?? callee, ...call.arguments]) {
      const [functions, others] = [true, false].map((wanted) =>
        flow.filter(input, (value) => value instanceof Closure === wanted),
      ) as [Cell, Cell]
      made.take(others)
      passed.take(others)
      functions.once(Boolean, () => {
        // A callback may also hand a value over by calling one that it is given: `done(null, row)`.
        made.take(passed.alone)
        const given = Array.from({ length: 4 }, () => passed.alone)
        const results = flow.functions.callBack(functions, call, given, passed.alone)
        made.take(results)
        made.results.include(results)
        // One callback may be given what another gives: `flow(first, second)`.
        if (++callbacks > 1) passed.take(made.results)
      })
    }
    for (const input of call.typeArguments ?? [])
      for (const one of [made, passed]) one.take(input, true)
    return made
  }

  /** A call of a function that no adapter knows. */
  call(call: PackageCall): Cell {
    const flow = this.#flow
    const { tree } = flow
    const { node, name, receiver, callee, arguments: given } = call
    const made = this.made(call)
    // `hash.update(user.pin)` changes the hash.
    ;(receiver ?? callee).each((value) => {
      if (value instanceof Made && value.isMutable) for (const input of given) value.take(input)
    })
    if (given.length > 1 && PUTS.test(name) && tree.is(node.parent, 'ExpressionStatement')) {
      const others = flow.join(...given.slice(1))
      eachObject(given[0]!, (target) =>
        target.assign(flow.structureOf(flow.join(others, made.results))),
      )
      given[0]!.each((target) =>
        target.write(
          REST,
          this.scalarFrom(flow.notesOf(flow.join(others, flow.items(others), made.results))),
        ),
      )
    }
    if (receiver && PUTS.test(name) && call.path === '')
      receiver.each((list) => list instanceof List && list.write(ITEM, flow.join(...given)))
    if (tree.is(node.parent, 'ExpressionStatement')) return made.alone
    const type = tree.compiler.typeAt(node)
    const isScalar = tree.optionsOf(type).every((option) => {
      const [promised] = tree.symbolOf(option)?.name.startsWith('Promise')
        ? (tree.itemTypesOf(option) ?? [])
        : []
      return this.isScalar(promised ?? option)
    })
    return isScalar ? this.scalarOf(made, type, name) : made.alone
  }

  /** A call of a callback that isn't the project's own: `pins.map(String)`. */
  callUnknown(callee: Value, call: Call): Cell | undefined {
    if (!callee.isStructure) return undefined
    // `ids.map(String)` keeps the values, and `users.map(pkg.format)` may.
    if (this.#flow.byValue) return call.arguments[0]
    const named = { ...call, callee: callee.alone, name: '', owner: '', path: callee.packagePath }
    return this.made({ ...named, arguments: call.arguments.slice(0, 1), receiver: undefined }).alone
  }

  isOwnLiteral(value: Value): boolean {
    return value instanceof View ? this.isOwnLiteral(value.of) : value instanceof LiteralObject
  }

  /** Whether a type holds no fields: a primitive, or nothing at all. */
  isScalar(type: CompilerType): boolean {
    const { tree } = this.#flow
    return tree
      .optionsOf(type)
      .every(
        (option) =>
          !!tree.primitiveOf(option) ||
          /^(?:null|undefined|never)$/.test(tree.compiler.factsOf(option).kind),
      )
  }

  /** Whether a type's values are sent whole, as a date or a package's decimal is. */
  isOpaque(type: CompilerType): boolean {
    const { tree, files } = this.#flow
    const symbol = tree.symbolOf(type)
    if (!symbol || symbol.name.startsWith('__') || tree.itemTypesOf(type)) return false
    const home = tree.homeOf(type)
    if (files.kindOf(home) !== 'library') return false
    const isClass = tree.compiler
      .declarationsOf(symbol)
      .some(({ node }) => tree.is(node(), 'ClassDeclaration'))
    return isClass || tree.compiler.isStandard(home) || home.includes('/@types/node/')
  }

  /**
   * A scalar that is computed from these values. It takes the rules of the fields that code has
   * read. Of a whole row it may hold any field, and is lost.
   */
  scalarFrom(given: Cell, node?: Syntax): Cell {
    const flow = this.#flow
    const notes = flow.map(given, (value) => {
      if (isSource(value))
        return flow.sources.changed(value, value.relation === 'mention' ? 'mention' : 'part')
      return value.isTaint || value instanceof Broken ? value : undefined
    })
    if (flow.byValue) return flow.join(flow.clean, notes)
    const whole = flow.cell((into) =>
      flow
        .structureOf(given)
        .once(Boolean, () =>
          into.add(
            new Lost(
              flow,
              flow.structureOf(given),
              (type) => `it is computed from a whole ${type}`,
              node,
            ),
          ),
        ),
    )
    return flow.join(flow.clean, notes, whole)
  }

  /** What a package's result holds where its type is a scalar. `name` is that of the function or the property. */
  scalarOf(made: Made, type: CompilerType, name = ''): Cell {
    const flow = this.#flow
    const { tree } = flow
    const kinds = tree
      .leavesOf(type)
      .flatMap((leaf) => tree.primitiveOf(leaf)?.name ?? (this.isScalar(leaf) ? [] : 'object'))
    const isCount =
      COUNTS.test(name) && kinds.every((kind) => kind === 'number' || kind === 'bigint')
    if (isCount) return this.scalarFrom(flow.notesOf(made.given))
    if (made.describes || kinds.every((kind) => kind === 'boolean')) {
      const computed = flow.map(made.surface, (value) => {
        const inner = value instanceof View ? value.of : value
        return inner instanceof Made && inner !== made && made.describes
          ? this.#scalarOfInner(inner, type)
          : undefined
      })
      return flow.join(flow.clean, this.namedBy(made), computed)
    }
    return this.scalarFrom(made.given, made.node)
  }

  #scalarOfInner(made: Made, type: CompilerType): Cell {
    const key = `${made.id} ${type.id}`
    if (!this.#inner.has(key))
      this.#inner.set(
        key,
        this.#flow.lazy(() => this.scalarOf(made, type)),
      )
    return this.#inner.get(key)!
  }

  /** The fields that a call was pointed at: by their values, by a callback's result, or by their names. */
  readonly namedBy = memoized((made: Made): Cell => {
    const flow = this.#flow
    const named = flow.map(made.given, (value) => {
      const name = textOf(value)?.split('.')[0]
      if (!name || made.describes) return undefined
      const fields = flow.filter(flow.find(flow.structureOf(made.surface), name), isDeclaring)
      return flow.sources.as('part', fields, made.node)
    })
    const isTaint = (value: Value): boolean => !(value instanceof Constant)
    return flow.filter(flow.join(this.scalarFrom(flow.notesOf(made.surface)), named), isTaint)
  })

  /** What a package's result holds under a name that its type doesn't list: `{ ...omitBy(user, isNil) }`. */
  unnamedIn(cell: Cell): Cell {
    return this.#flow.filter(
      cell,
      (value) => value instanceof Made && !value.describes && !!value.node,
    )
  }

  /** What a package can get out of a value that it is given, short of reading its properties. */
  behind(value: Value): Cell[] {
    const flow = this.#flow
    if (value instanceof Closure) return [value.anyResult()]
    if (!value.isStructure || value instanceof Made) return []
    const instance = flow.declarations.instanceOf(value)
    return [instance ?? flow.items(value.alone)]
  }

  /** One value of a cell, with the taints of that cell. */
  readonly withNotes = memoized((cell: Cell) =>
    memoized((value: Value): Cell => this.#flow.join(value.alone, this.#flow.notesOf(cell))),
  )

  isList(value: Value): boolean {
    return value instanceof View ? this.isList(value.of) : value instanceof List
  }

  readonly withoutLists = memoized((cell: Cell): Cell =>
    this.#flow.filter(cell, (value) => !this.isList(value)),
  )

  /** A value from inside a package's input, as it stands in that package's result. */
  rebuilt(value: Value, { describes }: Made): Value {
    if (!value.isStructure || value instanceof Made || value instanceof Closure) return value
    if (value instanceof Rebuilt)
      return describes || !value.made.describes
        ? value
        : this.rebuilt(value.of, { describes } as Made)
    return value.viewed(describes ? 'described' : 'rebuilt', () => new Rebuilt(value, describes))
  }
}
