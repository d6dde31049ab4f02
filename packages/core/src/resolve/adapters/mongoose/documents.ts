import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import { isItem, MutableObject, Narrowed } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { KnownFunction } from '../../flow/function-values.ts'
import { Made } from '../../flow/made.ts'
import { type Call, type Key, textOf } from '../../flow/value.ts'
import { withChosenNames } from '../chosen-names.ts'

/** A query as far as its chain of calls has got. */
export interface Finding {
  type: CompilerType
  /** The values of `new Schema(…)` that its model was made from. */
  schemas: Cell
  select: Cell
  /** The model that `ref` names. */
  modelNamed(name: string): Finding | undefined
  /** The arguments of each `populate`, with the type that the query has after it. */
  populated: { path: Cell; select: Cell; type?: CompilerType }[]
  /** Set for the result of `find`, which is a list. */
  isMany?: boolean
  /** Set after `lean`, where no `toJSON` runs. */
  isPlain: boolean
  /** Set for a document that code built, which has its hidden fields too. */
  isBuilt: boolean
}

/** The schemas that the models in a cell were made from. */
export function schemasOf(models: Cell, flow: Flow): Cell {
  const made = flow.cell((into) => {
    into.include(flow.filter(models, (one) => one instanceof Made))
    into.each((one) =>
      into.include(flow.filter((one as Made).given, (given) => given instanceof Made)),
    )
  })
  const isSchema = ({ node }: Made): boolean =>
    flow.tree.is(node, 'NewExpression') && flow.tree.calleeOf(node!) === 'Schema'
  return flow.filter(made, (one) => isSchema(one as Made))
}

/** The definitions of the fields of those schemas. */
export function definitionsOf(schemas: Cell, flow: Flow): Cell {
  return flow.map(schemas, (one) => {
    const [fields] = (one as Made).node!.arguments ?? []
    return fields && flow.expressions.of(fields, flow.variables.frameOf(fields))
  })
}

/** Whether a field's definition, or its `@Prop`, has `select: false`. */
export function isHidden(member: Syntax, { tree }: Flow): boolean {
  const options = tree
    .decoratorsOf(member)
    .flatMap((one) => (/^prop$/i.test(one.name) ? one.arguments : []))
  return [member.initializer, ...options].some((one) =>
    tree.is(tree.optionIn(one, 'select'), 'FalseKeyword'),
  )
}

/** A document as a query loads it, or the list of such documents, and also the query itself. */
export class Documents extends MutableObject {
  readonly finding: Finding
  readonly #definitions: Cell

  constructor(flow: Flow, finding: Finding) {
    super(flow)
    this.finding = finding
    this.#definitions = definitionsOf(finding.schemas, flow)
  }

  override get ignoresDelete(): boolean {
    return !this.finding.isPlain && !this.finding.isMany
  }

  /** Any document of its model. */
  get whole(): Cell {
    return this.flow.byValue!.types.ofType(this.finding.type, this.#definitions)
  }

  #optionOf(name: string, option: string): Cell {
    const { flow } = this
    const field = flow.structureOf(flow.find(this.#definitions, name))
    return flow.find(flow.structureOf(flow.join(field, flow.items(field))), option)
  }

  #ifLoaded(name: string, then: () => void): void {
    const { flow, finding } = this
    const { shapes } = flow.byValue!
    const selects = this.#optionOf(name, 'select')
    withChosenNames(finding.select, flow, ({ on, off }) =>
      flow.settled([selects], () => {
        const listed = on.filter((one) => !one.startsWith('+')).map((one) => one.split('.')[0])
        const hides =
          selects.values.some((one) => textOf(one) === 'false') ||
          shapes.membersAt(shapes.of(finding.type), name).some((one) => isHidden(one, flow))
        const isAsked = on.includes(`+${name}`) || listed.includes(name)
        if (isAsked || (listed.length === 0 && !off.includes(name) && (finding.isBuilt || !hides)))
          then()
      }),
    )
  }

  protected override fill(key: Key, into: Cell): void {
    const { flow, finding } = this
    const { shapes } = flow.byValue!
    const { name } = key
    super.fill(key, into)
    if (finding.isMany)
      return isItem(name)
        ? into.add(this.viewed('item', () => new Documents(flow, { ...finding, isMany: false })))
        : undefined
    if (isItem(name)) return into.add(this)
    if (name === '_doc')
      return into.include(Narrowed.all(flow, this.alone, (one) => one !== 'toJSON'))
    if (name === 'toJSON')
      return finding.isPlain
        ? undefined
        : into.add(new KnownFunction(flow, (call) => this.converted('toJSON', call)))
    const whole = flow.find(this.whole, name)
    const shape = shapes.of(finding.type)
    if (!shapes.dataNames(shape).includes(name)) return into.include(whole)
    const refs = this.#optionOf(name, 'ref')
    this.#ifLoaded(name, () =>
      flow.settled([refs], () => {
        const isRef =
          refs.values.length > 0 ||
          shapes
            .membersAt(shape, name)
            .some((one) => /\bref:|\bRef</.test(flow.files.sourceOf(one)))
        into.include(isRef ? flow.join(flow.notesOf(whole), this.#populatedAt(name)) : whole)
      }),
    )
  }

  /** A reference holds an id, unless the query populates it. */
  #populatedAt(name: string): Cell {
    const { flow, finding } = this
    const { shapes } = flow.byValue!
    const cells = finding.populated.map(({ path, select, type = finding.type }) =>
      flow.cell((into) => {
        const options = flow.structureOf(flow.join(path, flow.items(path)))
        const paths = flow.join(
          flow.notesOf(flow.join(path, flow.items(path))),
          flow.find(options, 'path'),
        )
        withChosenNames(paths, flow, ({ on }) => {
          if (!on.includes(name)) return
          const chosen = flow.join(select, flow.find(options, 'select'))
          const refs = this.#optionOf(name, 'ref')
          flow.settled([refs], () => {
            // The schema's `ref` says of which model it is, where the type may say only that it is an id.
            const named = refs.values.flatMap((ref) => finding.modelNamed(textOf(ref) ?? '') ?? [])
            const typed = shapes
              .typesAt(shapes.of(type), name)
              .flatMap((all) => shapes.of(all).objects)
              .map((one) => ({
                ...finding,
                type: one,
                schemas: flow.nothing,
                populated: [],
                isMany: false,
                isBuilt: false,
              }))
            for (const model of named.length > 0 ? named : typed)
              into.add(new Documents(flow, { ...model, select: chosen, isPlain: finding.isPlain }))
          })
        })
      }),
    )
    return flow.join(flow.clean, ...cells)
  }

  /** The result of `toJSON` or `toObject`, after the schema's transform or its own method. */
  converted(method: string, call: Call): Cell {
    const { flow } = this
    const { tree } = flow
    const plain = flow.join(
      Narrowed.all(flow, call.receiver!, (key) => key !== 'toJSON'),
      new MutableObject(flow).alone,
    )
    const { schemas } = this.finding
    return flow.cell((into) =>
      flow.settled([schemas], () => {
        const files = schemas.values.map((one) => tree.closest((one as Made).node!, 'SourceFile')!)
        const functions = [...new Set(files)].flatMap((file) => convertersIn(file, method, flow))
        if (functions.length === 0) into.include(plain)
        for (const node of functions) {
          const closure = flow.functions.closure(node, flow.variables.frameOf(node))
          into.include(closure.call({ ...call, arguments: [call.receiver!, plain] }))
        }
      }),
    )
  }

  protected override fillKeys(into: Cell): void {
    if (this.finding.isMany) return
    super.fillKeys(into)
    const { flow } = this
    const { shapes } = flow.byValue!
    for (const name of shapes.dataNames(shapes.of(this.finding.type)))
      this.#ifLoaded(name, () => into.add(flow.constant(name)))
  }
}

/** `toJSON: { transform }`, `schema.set('toJSON', { transform })` or `schema.methods.toJSON = …` */
function convertersIn(file: Syntax, method: string, { tree }: Flow): Syntax[] {
  return tree.within(file).flatMap((node) => {
    if (node.text !== method) return []
    const { parent } = node
    const [, second] = parent.arguments ?? []
    const options = second ?? parent.initializer ?? parent.parent.right ?? parent
    const found = tree.optionIn(options, 'transform') ?? options
    return tree.isFunction(found) ? [found] : []
  })
}
