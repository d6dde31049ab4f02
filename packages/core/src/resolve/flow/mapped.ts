import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { isPosition, View } from './containers.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { isSource } from './sources.ts'
import { Constant, ITEM, type Key, type Layer, Lost, REST, textOf, Value } from './value.ts'

const quote = JSON.stringify

/**
 * `[K, T[K]]` or `Record<K, T[K]>` for the keys that `T` doesn't name. A record that is put together
 * from it must still keep out the fields that `T` has left out.
 */
class RestEntry extends View {
  readonly #owners: Cell

  constructor(of: Value, owners: Cell) {
    super(of)
    this.#owners = owners
  }

  override layers(): Layer[] {
    return [this.of.alone, this.#owners]
  }
}

/** One instance of a mapped type of the project's: `{ [K in Keys as Name]: Template }`. */
export class Mapped extends Value {
  readonly #node: Syntax
  readonly #frame: Frame
  readonly #frames = new Map<Value, Frame>()

  constructor(flow: Flow, node: Syntax, frame: Frame) {
    super(flow)
    this.#node = node
    this.#frame = frame
  }

  get #keys(): Cell {
    return this.flow.types.of(this.#node.typeParameter!.constraint!, this.#frame)
  }

  /** The frame in which `K` is one key. */
  #frameFor(key: Value): Frame {
    if (!this.#frames.has(key)) {
      const frame = this.flow.types.frameBelow(this.#frame, this.#node)
      frame.given.set(this.#node.typeParameter!, key.alone)
      this.#frames.set(key, frame)
    }
    return this.#frames.get(key)!
  }

  /** The types whose keys it runs over, as `T` in `keyof T`, and those that it reads with `T[K]`. */
  get #sources(): Syntax[] {
    const { tree } = this.flow
    const { typeParameter } = this.#node
    const keyed = tree
      .within(typeParameter!.constraint!)
      .filter(
        (one) => tree.is(one, 'TypeOperator') && tree.compiler.operatorOf(one) === 'KeyOfKeyword',
      )
    return [...keyed.map(({ type }) => type!), ...this.#reads.map(({ objectType }) => objectType!)]
  }

  /** Each `T[K]` of the template. */
  get #reads(): Syntax[] {
    const { tree } = this.flow
    const { typeParameter, type } = this.#node
    const isKey = (one: Syntax): boolean => one.typeName?.text === typeParameter!.name!.text
    return (type ? tree.within(type) : []).filter(
      (one) =>
        tree.is(one, 'IndexedAccessType') &&
        (isKey(one.indexType!) || [...(one.indexType!.types ?? [])].some(isKey)),
    )
  }

  #cellsOf(types: Syntax[]): Cell {
    return this.flow.join(...types.map((type) => this.flow.types.of(type, this.#frame)))
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    if (name === ITEM || isPosition(name)) {
      // Over a list, it maps the items.
      const sources = this.#cellsOf(this.#sources)
      const position = flow.constant(name === ITEM ? undefined : name)
      return flow
        .findInside(sources, flow.named(name))
        .once(Boolean, () => into.include(this.#template(position)))
    }
    if (this.#node.nameType) return this.#fillRenamed(key, into)
    const mayBe = (one: Value): boolean => (textOf(one) ?? REST) === REST || textOf(one) === name
    this.#keys.once(mayBe, () => into.include(this.#field(name)))
  }

  #template(key: Value): Cell {
    const { flow } = this
    return this.#node.type
      ? flow.join(flow.clean, flow.types.of(this.#node.type, this.#frameFor(key)))
      : flow.clean
  }

  /** A key that keeps its name is still that field, whatever the template makes of its type. */
  #field(name: string): Cell {
    const { flow } = this
    const fields = flow.filter(
      flow.find(this.#cellsOf(this.#sources), name),
      (value) => isSource(value) || value instanceof Lost,
    )
    const template = this.#template(flow.constant(name))
    return flow.join(fields, name === REST ? this.#asRestEntries(template) : template)
  }

  #asRestEntries(template: Cell): Cell {
    const { flow } = this
    const { typeParameter, type } = this.#node
    const uses = (type ? flow.tree.within(type) : []).filter(
      (one) => one.typeName?.text === typeParameter!.name!.text,
    )
    if (uses.length <= this.#reads.length) return template
    const owners = this.#cellsOf(this.#sources)
    return flow.map(template, (value) =>
      value.isStructure ? value.viewed(this, () => new RestEntry(value, owners)) : value,
    )
  }

  #fillRenamed(key: Key, into: Cell): void {
    const { flow } = this
    const { tree } = flow
    const { name } = key
    const [property] = key.properties?.() ?? []
    // The compiler knows which key gave a computed name, if it runs over `keyof T`.
    const [root] = property ? tree.compiler.rootsOf(property).filter((one) => one !== property) : []
    const given = flow.types.mentionedIn(this.#node.typeParameter!.constraint!, this.#frame)
    const lose = (reason: Lost['reason']): void =>
      into.add(new Lost(flow, given, reason, this.#node.nameType))
    if (root && root.name !== name)
      return lose((type) => `it is ${quote(root.name)} of ${type} under another name`)
    this.#keys.each((from) => {
      const old = textOf(from)
      const names = flow.types.of(this.#node.nameType!, this.#frameFor(from))
      const isComputed = (one: Value): boolean =>
        one.isStructure || (one instanceof Constant && one.text === undefined)
      const mayBeComputed = root
        ? old === name || old === undefined
        : !flow.declarations.keptBy(key).own
      const mayGive = (one: Value): boolean =>
        textOf(one) === name || (isComputed(one) && mayBeComputed)
      names.once(mayGive, () => {
        if (old === name) into.include(this.#field(name))
        else if (old === undefined) into.include(this.#template(from))
        else if (old !== REST) lose((type) => `it may be another field of ${type} under this name`)
      })
    })
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const { nameType } = this.#node
    const keys = nameType
      ? flow.map(this.#keys, (key) => flow.types.of(nameType, this.#frameFor(key)))
      : this.#keys
    into.include(
      flow.map(keys, (key) => (isSource(key) ? undefined : flow.constant(textOf(key) ?? REST))),
    )
  }

  override inner(): Cell[] {
    return [this.flow.types.mentionedIn(this.#node, this.#frame)]
  }

  override layers(): Layer[] {
    const given = this.flow.types.mentionedIn(this.#node.typeParameter!.constraint!, this.#frame)
    const entries = this.flow.filter(this.flow.join(this.#keys, given), (key) =>
      View.isAmong(key, (view) => view instanceof RestEntry),
    )
    return [this.#cellsOf(this.#sources), entries]
  }
}
