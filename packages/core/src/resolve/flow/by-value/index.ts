import { memoized } from '../../../memoized.ts'
import type { Named, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import { View } from '../containers.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { type Call, type Key, REST, type Value } from '../value.ts'
import { changedLike } from './changed.ts'
import { Changes } from './changes.ts'
import { keysAt } from './key-tests.ts'
import { valuesByKey, withoutOtherKeys } from './keyed.ts'
import { Absent, bare, Filtered, Unknown } from './marks.ts'
import { narrowedAt } from './narrowing.ts'
import { OfType } from './of-type.ts'
import { Parameters } from './parameters.ts'
import { Shapes } from './shapes.ts'
import { TypedValues } from './typed-values.ts'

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
  readonly types: TypedValues
  readonly parameters: Parameters
  readonly absent: Absent
  readonly unknown: Unknown
  readonly filtered: Filtered
  readonly surroundings: Surroundings
  readonly #flow: Flow
  readonly #changes: Changes

  constructor(flow: Flow, surroundings: Surroundings) {
    this.#flow = flow
    this.surroundings = surroundings
    this.shapes = new Shapes(flow)
    this.types = new TypedValues(flow)
    this.parameters = new Parameters(flow, surroundings)
    this.absent = new Absent(flow, undefined)
    this.unknown = new Unknown(flow)
    this.filtered = new Filtered(flow)
    this.#changes = new Changes(flow)
  }

  /** What a variable or a parameter holds, given all that is assigned to it. */
  variable(declaration: Syntax, values: Cell, frame: Frame): Cell {
    const flow = this.#flow
    const { type, initializer } = declaration
    const isFilledElsewhere =
      !frame.parent &&
      (!flow.variables.isConstant(declaration) || !initializer || this.#isEmpty(initializer))
    const all = isFilledElsewhere && type ? flow.join(values, this.unknown.alone) : values
    return type ? this.types.throughWritten(all, type, frame) : all
  }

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
      node.type ? this.types.throughWritten(value, node.type, frame) : value,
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

  /** Whether a cell has an object whose class is known, so that `this` needn't stand for any instance. */
  hasInstance(cell: Cell): boolean {
    return cell.values.some((value) => !!value.instanceOf && !(bare(value) instanceof OfType))
  }
}
