import {
  type Action,
  ACTIONS,
  branchesOf,
  childrenOf,
  entriesOf,
  type FieldRule,
  itemsOf,
  type Plan,
  type PlannedField,
  type Shape,
} from '../check/plan.ts'
import { quote } from '../emit/code.ts'
import { pascalCase } from '../names.ts'
import { memoized } from '../memoized.ts'
import { type Aliases, propertyKey } from './aliases.ts'
import type { TypeText } from './type-text.ts'
import { passedBy, Views } from './views.ts'

type Passes = (action: Action | 'write') => Set<FieldRule>

/** A kind of caller: the rules that each of them passes, and those that some do. */
interface Callers {
  label: string
  all: Passes
  some: Passes
}

const NONE = new Set<FieldRule>()

/** Writes the table of one plan, which the types of `fieldtags/macro` read. */
export class Table {
  readonly #plan: Plan
  readonly #aliases: Aliases
  readonly #views: Views
  readonly #inferred: boolean
  readonly #names = new Map<Shape, string>()

  /** `inferred` names the subject, if the compiler worked it out. */
  constructor(plan: Plan, aliases: Aliases, text: TypeText, inferred?: string) {
    this.#plan = plan
    this.#aliases = aliases
    this.#views = Views.of(plan, aliases, text, inferred)
    this.#inferred = inferred !== undefined
  }

  /** What `extract` gives a role. */
  viewOf(role: string): string {
    return this.#read(this.#having([role], [], pascalCase(role)))
  }

  /** `roles` are the names that may be written out. */
  text(roles: string): string {
    const plan = this.#plan
    const every = (): Set<FieldRule> => new Set(plan.rules)
    const full = { label: 'Full', all: every, some: every }
    const renaming = renamingShapes(plan)
    return members([
      ['roles', roles],
      ...this.#entries([], full),
      plan.allDerived.length > 0 && ['objects', members(this.#entries(plan.allDerived))],
      renaming.has(plan.root) && ['names', this.#namesOf(plan.root, renaming)],
    ])
  }

  #having(sure: string[], possible: string[], label: string): Callers {
    const passes = (roles: string[]): Passes =>
      memoized((action) => passedBy(this.#plan, roles, action))
    const all = passes(sure)
    return { label, all, some: possible.length > 0 ? passes([...sure, ...possible]) : all }
  }

  #entries(derived: string[], full?: Callers): Member[] {
    const { roles } = this.#plan
    const suffix = derived.length > 0 ? 'Object' : ''
    const callers = new Map([
      ...roles.map(
        (role) => [role, this.#having([role], derived, pascalCase(role) + suffix)] as const,
      ),
      ['', this.#having([], derived, `Public${suffix}`)],
      ...(full ? [['*', full] as const] : []),
    ])
    const byKey = (write: (one: Callers) => string): string =>
      members([...callers].map(([key, one]) => [key, write(one)]))
    return [
      ['read', byKey((one) => this.#read(one))],
      ['write', byKey((one) => this.#write(one))],
      [
        'session',
        this.#session(this.#having([], [...roles, ...derived], `Session${suffix}`), full),
      ],
    ]
  }

  /** Every alias costs the compiler time, so what the macro's types would fall back on is left out. */
  #session(session: Callers, full: Callers | undefined): string {
    const readable = session.some('read')
    const usable = new Set(ACTIONS.flatMap((action) => [...session.some(action)]))
    const isPartialOfFull =
      session.all('read').size === 0 && readable.size === this.#plan.rules.length && this.#isFlat()
    const write = this.#write(session)
    const { label } = session
    return members([
      !isPartialOfFull && ['read', this.#read(session)],
      !(full && write === this.#write(full)) && ['write', write],
      usable.size > readable.size && [
        'other',
        this.#views.root(this.#plan.root, { side: 'read', passed: usable, sure: NONE, label }),
      ],
    ])
  }

  /** A deep partial would take apart opaque values and typed JSON, and can't be named if it holds itself. */
  #isFlat(): boolean {
    const { root, shapes } = this.#plan
    const isPlain = ({ free, object, opaques }: Shape): boolean =>
      !free && !object && opaques.every(({ check }) => check === 'date')
    return (
      !this.#inferred &&
      shapes.every(
        (shape) => (shape === root || isPlain(shape)) && !childrenOf(shape).includes(root),
      )
    )
  }

  #read({ all, some, label }: Callers): string {
    return this.#views.root(this.#plan.root, {
      side: 'read',
      passed: some('read'),
      sure: all('read'),
      label,
    })
  }

  #write({ all, some, label }: Callers): string {
    const pairs = (['create', 'update', 'write'] as const).map((action) => {
      const sure = this.#plan.strict && action === 'create' ? all(action) : NONE
      const passed = some(action)
      return (['input', 'result'] as const).map((side) =>
        this.#views.root(this.#plan.root, { side, passed, sure, label }),
      )
    })
    const row = new Set(pairs.map(String)).size > 1 ? pairs.flat() : [...new Set(pairs[0])]
    return `[${row.join(', ')}]`
  }

  /** The way back from wire names to field names, by which a row that lacks fields is held against a view. */
  #namesOf(shape: Shape, renaming: Set<Shape>): string {
    const known = this.#names.get(shape)
    if (known) return known
    const alias = this.#aliases.reserve(`${shape.name}Names`)
    this.#names.set(shape, alias)
    const holders = new Set([shape])
    for (const holder of holders) for (const item of itemsOf(holder)) holders.add(item)
    const byWire = new Map<string, PlannedField[]>()
    for (const object of [...holders].flatMap(branchesOf)) {
      for (const field of entriesOf(object)) {
        const wire = field === object.index ? '' : field.wire
        if (wire !== undefined) byWire.set(wire, [...(byWire.get(wire) ?? []), field])
      }
    }
    const entry = ({ name, shape: inner }: PlannedField): string =>
      `[${quote(name)}, ${renaming.has(inner) ? this.#namesOf(inner, renaming) : 'never'}]`
    const entries = [...byWire].map(
      ([wire, fields]): Member =>
        fields.some((field) => isRenamed(field) || renaming.has(field.shape)) && [
          wire,
          [...new Set(fields.map(entry))].join(' | '),
        ],
    )
    return this.#aliases.define(
      alias,
      members(entries),
      this.#views.reaches.get(shape)?.holdsItself,
    )
  }
}

type Member = [key: string, type: string] | false

function members(all: Member[]): string {
  const written = all.flatMap((one) => (one ? `${propertyKey(one[0])}: ${one[1]}` : []))
  return written.length > 0 ? `{ ${written.join('; ')} }` : '{}'
}

function isRenamed({ name, wire }: PlannedField): boolean {
  return wire !== undefined && wire !== name
}

/** The shapes that lead to a renamed field. */
function renamingShapes({ shapes }: Plan): Set<Shape> {
  const found = new Set(
    shapes.filter((shape) => branchesOf(shape).some(({ fields }) => fields.some(isRenamed))),
  )
  if (found.size === 0) return found
  const holders = new Map(shapes.map((shape) => [shape, [] as Shape[]]))
  for (const shape of shapes) for (const child of childrenOf(shape)) holders.get(child)?.push(shape)
  for (const shape of found) for (const holder of holders.get(shape)!) found.add(holder)
  return found
}
