import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { MutableObject, writeUnder } from './containers.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { mentionedBy } from './mentions.ts'
import { isDeclaring, isSource } from './sources.ts'
import { ITEM, type Key, type Layer, REST, textOf, type Value } from './value.ts'

/** What an object literal makes in one run of the code around it. */
export class LiteralObject extends MutableObject {
  readonly node: Syntax
  readonly frame: Frame
  readonly #named = new Map<string, Syntax>()
  readonly #spreads: Syntax[] = []
  #rebuilds?: Cell

  constructor(flow: Flow, node: Syntax, frame: Frame) {
    super(flow)
    this.node = node
    this.frame = frame
    const { tree, expressions } = flow
    for (const member of tree.membersOf(node)) {
      if (tree.is(member, 'SetAccessor')) continue
      // The type of `[field]` may name one key where its value is the sender's choice.
      const isComputed = flow.byValue && tree.is(member.name?.expression, 'Identifier')
      const name = isComputed ? undefined : tree.nameOf(member)
      if (tree.is(member, 'SpreadAssignment')) this.#spreads.push(member)
      else if (name !== undefined) this.#named.set(name, member)
      else {
        const keys = expressions.of(member.name!.expression!, frame)
        writeUnder(this.alone, keys, this.#valueOf(member), flow)
      }
    }
  }

  /** If it is what a callback gives: the objects that the callback is called with. */
  get rebuilds(): Cell {
    const { flow, frame } = this
    const { tree } = flow
    const around = [...tree.above(this.node)].find(
      (one) => tree.isFunction(one) || tree.isHolder(one) || tree.is(one, 'VariableDeclaration'),
    )
    const isCallback = around === frame.node && tree.is(around?.parent, 'CallExpression')
    const given = isCallback
      ? [...around!.parameters!].flatMap((one) => frame.given.get(one) ?? [])
      : []
    return (this.#rebuilds ??= flow.structureOf(flow.join(...given)))
  }

  /** Its keys as they are written, with the objects of each spread in that spread's place. */
  outline(): (string | Cell)[] {
    const { tree, expressions } = this.flow
    return tree
      .membersOf(this.node)
      .map((member) =>
        tree.is(member, 'SpreadAssignment')
          ? expressions.narrowed(member.expression!, this.frame)
          : (tree.nameOf(member) ?? REST),
      )
  }

  /** Whether it names a key after a spread: `{ ...user, pin: '' }`. */
  overwrites(name: string): boolean {
    return this.#spreads.some((spread) => spread.end < (this.#named.get(name)?.end ?? 0))
  }

  protected override fill(key: Key, into: Cell): void {
    super.fill(key, into)
    if (key.name === ITEM) return
    const { flow } = this
    const from = flow.byValue ? this.#lastSpreadWith(key.name) : 0
    const member =
      (this.#named.get(key.name)?.end ?? 0) > from ? this.#named.get(key.name) : undefined
    const isRuled = !!member && flow.project.hasRule(member)
    const found = flow.cell()
    into.include(found)
    if (member) found.add(flow.sources.declaring(this.node, key.name, member, isRuled))
    if (member && isRuled) {
      // A rule of its own takes the place of those that flow in.
      const value = this.#valueOf(member)
      found.include(flow.filter(value, (one) => !one.isTaint))
    } else if (member) {
      into.include(this.#valueOf(member))
      into.include(mentionedBy(member, this.frame, flow))
      // In `users.map((user) => ({ pin: mask(user) }))`, the field is declared again and keeps its rule.
      into.include(
        flow.sources.as(
          'mention',
          flow.filter(flow.find(this.rebuilds, key.name), isDeclaring),
          member,
        ),
      )
    }
    // A spread before the member is overwritten. Its rule for the name stays, as a default.
    for (const spread of this.#spreads)
      if (spread.end >= (member?.end ?? from)) found.include(this.#spreadIn(spread, key))
    if (this.#spreads.length > 0 && !flow.byValue)
      flow.sources.addDefaults(found, key.name, [this.alone], into)
  }

  /** The end of the last spread that is sure to have a key, and so overwrites all before it. */
  #lastSpreadWith(name: string): number {
    const { tree } = this.flow
    const isSure = ({ expression }: Syntax): boolean =>
      tree.optionsOf(tree.compiler.typeAt(expression!)).every((option) => {
        const [property] = tree.propertiesNamed(option, name)
        return !!property && !property.optional
      })
    const isAlone = this.#spreads.length + +this.#named.has(name) < 2
    return isAlone ? 0 : (this.#spreads.findLast(isSure)?.end ?? 0)
  }

  #valueOf(member: Syntax): Cell {
    const { tree, functions, expressions } = this.flow
    if (!tree.isFunction(member))
      return expressions.of(member.initializer ?? member.name!, this.frame)
    const closure = functions.closure(member, this.frame)
    return tree.is(member, 'GetAccessor') ? closure.anyResult() : closure.alone
  }

  #spreadIn({ expression }: Syntax, { name, inCode }: Key): Cell {
    const { flow, frame } = this
    const { tree, sources } = flow
    const cell = flow.expressions.narrowed(expression!, frame)
    if (flow.byValue) return this.#spreadValue(cell, expression!, name)
    const type = tree.compiler.typeAt(expression!)
    const key = flow.keyIn(type, name)
    const plain = inCode ? flow.namedInCode(name) : flow.named(name)
    // The taint of `e.bank` is on the keys that `...e.bank` brings, and not on their neighbours.
    const mayHaveAnyKey = tree.partsOf(type).some((part) => {
      const { kind } = tree.compiler.factsOf(part)
      return (
        /^(?:any|error|generic)$/.test(kind) ||
        (kind === 'object' && tree.compiler.indexesOf(part).length > 0)
      )
    })
    const isThere =
      mayHaveAnyKey &&
      (name === REST || !this.#named.has(name) || expression!.end > this.#named.get(name)!.end)
    const found = key
      ? flow.join(
          flow.read(cell, key, expression),
          inCode ? flow.findInside(cell, plain) : undefined,
        )
      : isThere
        ? flow.join(flow.find(cell, plain), flow.packages.unnamedIn(cell))
        : flow.findInside(cell, plain)
    const row = (): string => flow.expressions.rowOf(expression!, frame)
    return flow.map(found, (value) => {
      if (!isSource(value)) return value
      const placed =
        value.relation === 'declares' ? value : sources.changed(value, value.relation, expression)
      return sources.inRow(placed, row)
    })
  }

  /** A spread copies what the object has, whatever its type says. The taint of `...user.bank` is under `REST`. */
  #spreadValue(cell: Cell, expression: Syntax, name: string): Cell {
    const { flow } = this
    const has = (key: Value): boolean => (textOf(key) ?? REST) === REST || textOf(key) === name
    return flow.map(cell, (value) => {
      if (value.isStructure)
        return flow.cell((into) =>
          value.keys().once(has, () => into.include(value.read(flow.named(name)))),
        )
      const isThere = name === REST || flow.keyIn(flow.tree.compiler.typeAt(expression), name)
      return isThere ? value.read(flow.named(name)) : undefined
    })
  }

  protected override fillKeys(into: Cell): void {
    super.fillKeys(into)
    const { flow } = this
    for (const name of this.#named.keys()) into.add(flow.constant(name))
    for (const cell of this.#spreadCells()) into.include(flow.keys(flow.structureOf(cell)))
    if (flow.byValue)
      flow.join(...this.#spreadCells()).once(isSource, () => into.add(flow.constant(REST)))
  }

  #spreadCells(): Cell[] {
    return this.#spreads.map(({ expression }) =>
      this.flow.expressions.narrowed(expression!, this.frame),
    )
  }

  override layers(): Layer[] {
    return [this.node, ...this.#spreadCells(), ...super.layers()]
  }
}
