import type { Syntax } from '../compiler/compiler.ts'
import type { Adapter, PackageCall } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import { Merged } from '../flow/containers.ts'
import type { Flow } from '../flow/flow.ts'
import { Made } from '../flow/made.ts'
import { isDeclaring } from '../flow/sources.ts'
import { ITEM, type Key, type Layer, Value } from '../flow/value.ts'
import { parsedValue } from './parsed-values.ts'

const PACKAGES =
  /\/node_modules\/(?:valibot|arktype|@ark\/\w+|(?:@sinclair\/)?typebox|yup|superstruct|effect|drizzle-(?:zod|valibot|typebox|arktype)|@nestjs\/(?:mapped-types|swagger|graphql))\//
/** Functions of these packages that give data or text, and no schema. */
const RUNS =
  /parse|valid|assert|check|decode|encode|stringify|serialize|clone|convert|cast|errors|^is$|^(?:run|gen)/i
const TRANSFORMS = /transform|preprocess|codec|overwrite|pipe/i
/** Calls whose arguments are alternatives or neighbours, and not parts of one object. */
const APART = /union|variant|tuple|^(?:or|oneOf|anyOf|record|map)$/i

/** Schema libraries that need no more than this: a schema has the fields of all that it is made from. */
export function schemaAdapter(flow: Flow): Adapter {
  return {
    call(call) {
      if (!PACKAGES.test(call.path)) return undefined
      const isParse = /parse|validate|decode|cast/i.test(call.name)
      // Of these, only valibot drops the keys that a schema doesn't name without being told to.
      if (isParse && flow.byValue)
        return call.path.includes('/valibot/') ||
          /stripUnknown|noUnknown/.test(flow.files.sourceOf(call.node))
          ? parsedValue(call, flow)
          : undefined
      if (isParse) return parsedBy(call, flow)
      return RUNS.test(call.name) ? undefined : schemaFrom(call, flow)
    },
  }
}

/** A schema keeps each field of its input under its name, unless it has a callback that takes an object apart. */
export function parsedBy(call: PackageCall, flow: Flow): Cell {
  const { tree } = flow
  const isMethod = !!call.receiver && call.arguments.length < 2
  const input = flow.join(...call.arguments)
  const schemas = flow.contents(isMethod ? call.receiver! : flow.join(call.receiver, input))
  const takesObject = (node: Syntax): boolean => {
    const [parameter] = tree.isFunction(node) ? node.parameters! : []
    return (
      !parameter ||
      tree
        .leavesOf(tree.compiler.typeAt(parameter))
        .some((leaf) => !flow.packages.isScalar(leaf) && !flow.packages.isOpaque(leaf))
    )
  }
  const transforms = flow.map(schemas, (value) => {
    const { node } = value instanceof Made && value.describes ? value : {}
    const isTransform =
      tree.is(node, 'CallExpression') &&
      TRANSFORMS.test(tree.calleeOf(node!)) &&
      [...node!.arguments!].some(takesObject)
    return isTransform ? (value as Made).results : undefined
  })
  const rows = flow.filter(
    input,
    (value) => value.isStructure && !(value instanceof Made && value.describes && isSchema(value)),
  )
  const isSchema = ({ node }: Made): boolean =>
    !!node &&
    tree.is(node, 'CallExpression') &&
    !/parse|validate|decode|cast/i.test(tree.calleeOf(node))
  const reason = (type: string): string =>
    `a schema's transform can have moved a field of ${type} into it`
  return flow.cell((into) => {
    into.add(flow.packages.made(call, true))
    rows.once(Boolean, () =>
      transforms.once(Boolean, () => into.include(flow.lost(rows, reason, call.node))),
    )
  })
}

/** The schema that a call makes. A literal that follows another schema declares that one's fields again. */
export function schemaFrom(call: PackageCall, flow: Flow, extendsAny = false): Cell {
  const { tree } = flow
  const written = [...(call.node.arguments ?? [])]
  const at = written.findLastIndex((one) => extendsAny || tree.is(one, 'ObjectLiteralExpression'))
  const earlier = [call.receiver ?? call.callee, ...call.arguments.slice(0, Math.max(at, 0))]
  if (at < 0 || APART.test(call.name)) return flow.packages.made(call, true).alone
  const described = (cells: Cell[]): Cell => flow.packages.described(cells).alone
  const extended = new Extended(flow, described(earlier), described([call.arguments[at]!]))
  const others = [...call.arguments.slice(at + 1), flow.notesOf(flow.join(...earlier))]
  const made = flow.packages.made({ ...call, receiver: extended.alone, arguments: others }, true)
  return made.alone
}

/** `Base.extend(more)`. A field of `more` keeps the earlier rule of its name, unless it has a new one. */
class Extended extends Value {
  readonly #more: Cell
  readonly #both: Merged

  constructor(flow: Flow, base: Cell, more: Cell) {
    super(flow)
    this.#more = more
    this.#both = new Merged(flow, [base, more])
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    if (key.name === ITEM) return
    const later = flow.find(this.#more, key.name)
    into.include(later)
    flow.solver.whenSettled(() => {
      const isRuled = later.values.some((value) => isDeclaring(value) && value.field.isRuled)
      if (!isRuled) into.include(this.#both.read(flow.named(key.name)))
    })
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.#both.keys())
  }

  override inner(): Cell[] {
    return this.#both.inner()
  }

  override layers(): Layer[] {
    return this.#both.layers()
  }
}
