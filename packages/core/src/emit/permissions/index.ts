import type { Method } from '../../check/options.ts'
import type { ObjectPlan, Plan } from '../../check/plan.ts'
import { block, join, type Lines, restoreGlobals } from '../code.ts'
import { type Feature, piecesFor } from '../pieces.ts'
import type { Sharing } from '../shared.ts'
import { Extract } from './extract.ts'
import { Graph } from './graph.ts'
import { METHOD_CODE } from './methods.ts'
import { ownRules } from './own-rules.ts'
import { Stringify } from './stringify.ts'
import { typeTable } from './tables.ts'
import { type Finished, Writer, type WriterOptions } from './writer.ts'

/** Code with a gap for the call's options, which stay where they were written if they hold `derive`. */
export interface Emitted {
  before: string
  after: string
}

export interface Surroundings extends Pick<WriterOptions, 'identify'> {
  /** The names that the file declares, which may hide globals. */
  bound: ReadonlySet<string>
  /** Where the code goes that other calls can use too. Without it, the call holds all that it needs. */
  sharing?: Sharing
}

export function emitPermissions(
  plan: Plan,
  methods: readonly Method[],
  surroundings: Surroundings,
): Emitted {
  const body = bodyOf(plan, surroundings, false, (writer) =>
    block(
      'return',
      methods.map((method) => `${method}: ${METHOD_CODE[method](writer)},`),
      ';',
    ),
  )
  const head = `(${plan.derived.length > 0 ? 'options' : ''}) =>`
  return { before: `/* @__PURE__ */ (${block(head, body)})(`, after: ')' }
}

/** For a static block, where `this` is the class. */
export function emitOwnRules(
  plan: Plan,
  lineage: string[],
  unadorned: string | undefined,
  surroundings: Surroundings,
): Emitted {
  const derives = plan.derived.length > 0
  const body = bodyOf(plan, surroundings, true, (writer) => ownRules(lineage, unadorned, writer))
  return {
    before: `(${block(`(owner${derives ? ', options' : ''}) =>`, body)})(this${derives ? ', ' : ''}`,
    after: ')',
  }
}

function bodyOf(
  plan: Plan,
  { identify, bound, sharing }: Surroundings,
  forClass: boolean,
  writeResult: (writer: Writer) => Lines,
): string {
  const isOwn = ({ isRoot }: ObjectPlan): boolean => isRoot && (forClass || plan.derived.length > 0)
  const graph = new Graph(plan, sharing && isOwn)
  const options = { identify, forClass }
  const finished: Finished[] = []
  for (const part of graph.parts) {
    const writer = new Writer(graph, options, finished)
    const exports = part.flatMap((object) => exportsOf(object, sharing!.methods, writer))
    const code = writer.finish()
    finished.push({ name: sharing!.add({ code, exports, needs: writer.needs }), writer })
  }

  const writer = new Writer(graph, options, finished)
  const result = writeResult(writer)
  const declarations = writer.finish()
  const features = featuresOf(plan)
  const needed = sharing?.bind(writer.needs, features) ?? piecesFor(writer.needs.pieces, features)
  const code = join([needed, declarations, result])
  return join([restoreGlobals(code, bound), code])
}

function exportsOf(object: ObjectPlan, methods: ReadonlySet<Method>, writer: Writer): string[] {
  const stringifies = methods.has('stringify')
  return [
    typeTable(object, writer),
    (stringifies || methods.has('extract')) && new Extract(writer).object(object),
    stringifies && new Stringify(writer).object(object),
  ].filter((name) => name !== false)
}

function featuresOf({ shapes, objects }: Plan): Feature[] {
  const found: Record<Feature, boolean> = {
    choice: shapes.some(({ object }) => object?.kind === 'choice'),
    set: shapes.some(({ set }) => set),
    map: shapes.some(({ map }) => map),
    free: shapes.some(({ free }) => free),
    date: shapes.some(({ opaques }) => opaques.some(({ check }) => check === 'date')),
    index: objects.some(({ index }) => index),
    quoted: objects.some(({ fields }) => fields.some(({ quoted }) => quoted)),
  }
  return (Object.keys(found) as Feature[]).filter((feature) => found[feature])
}
