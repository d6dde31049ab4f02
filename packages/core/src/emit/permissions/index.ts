import type { Method } from '../../check/options.ts'
import type { Plan } from '../../check/plan.ts'
import { block, join, type Lines, restoreGlobals } from '../code.ts'
import { METHOD_CODE } from './methods.ts'
import { ownRules } from './own-rules.ts'
import { Writer, type WriterOptions } from './writer.ts'

/** Code with a gap for the call's options, which stay where they were written if they hold `derive`. */
export interface Emitted {
  before: string
  after: string
}

export interface Surroundings extends Pick<WriterOptions, 'identify'> {
  /** The names that the file declares, which may hide globals. */
  bound: ReadonlySet<string>
}

/** The statements of a call, ending in the `return` of its methods. */
export function permissionsBody(
  plan: Plan,
  methods: readonly Method[],
  { identify, bound }: Surroundings,
): string {
  const writer = new Writer(plan, { identify, forClass: false })
  const result = block(
    'return',
    methods.map((method) => `${method}: ${METHOD_CODE[method](writer)},`),
    ';',
  )
  return assemble(writer, result, bound)
}

export function emitPermissions(
  plan: Plan,
  methods: readonly Method[],
  surroundings: Surroundings,
): Emitted {
  const head = `(${plan.derived.length > 0 ? 'options' : ''}) =>`
  return {
    before: `/* @__PURE__ */ (${block(head, permissionsBody(plan, methods, surroundings))})(`,
    after: ')',
  }
}

/** For a static block, where `this` is the class. */
export function emitOwnRules(
  plan: Plan,
  lineage: string[],
  unadorned: string | undefined,
  { identify, bound }: Surroundings,
): Emitted {
  const writer = new Writer(plan, { identify, forClass: true })
  const derives = plan.derived.length > 0
  const body = assemble(writer, ownRules(lineage, unadorned, writer), bound)
  return {
    before: `(${block(`(owner${derives ? ', options' : ''}) =>`, body)})(this${derives ? ', ' : ''}`,
    after: ')',
  }
}

function assemble(writer: Writer, result: Lines, bound: ReadonlySet<string>): string {
  const code = join([writer.finish(), result])
  return join([restoreGlobals(code, bound), code])
}
