import {
  type Action,
  ACTIONS,
  allows,
  branchesOf,
  isForAnyone,
  isRequired,
  type ObjectPlan,
  objectsOf,
  type Plan,
  type PlannedField,
  type Shape,
  itemsOf,
} from '@fieldtags/core/check/plan'
import { Aliases, mayBeAbsent, maySkip } from '@fieldtags/core/declare/views'
import type { Primitive } from '@fieldtags/core/model/model'

export type Schema = Record<string, unknown>

/** A type's schema, and the places that stand for it until we know whether it is needed twice. */
interface Definition {
  noun: string
  body: Schema
  uses: Schema[]
}

/** The JSON Schema of what `stringify` gives some roles, or of the body that `accept` takes from them. */
export function schemaOf(plan: Plan, roles: readonly string[], action: Action | 'write'): Schema {
  const writer = new SchemaWriter(plan, roles, action)
  const root = writer.shape(plan.root, { isRoot: true })
  const names = new Aliases()
  const shared = writer.link(
    (noun) => names.reserve(noun),
    (name) => `#/$defs/${encodeURIComponent(name)}`,
  )
  return shared.length > 0 ? { ...root, $defs: Object.fromEntries(shared) } : root
}

export class SchemaWriter {
  readonly #plan: Plan
  readonly #roles: readonly string[]
  readonly #action: Action | 'write'
  readonly #reading: boolean
  /** Whether a response may lack a relation that its type declares, as when a query didn't load it. */
  readonly #mayLackRelations: boolean
  readonly #definitions = new Map<object, Definition & { write(): Schema }>()

  constructor(
    plan: Plan,
    roles: readonly string[],
    action: Action | 'write',
    mayLackRelations = false,
  ) {
    this.#plan = plan
    this.#mayLackRelations = mayLackRelations
    this.#roles = roles
    this.#action = action
    this.#reading = action === 'read'
  }

  /** Writes out each type that is used once. The others are named, referred to and returned. */
  link(
    nameOf: (noun: string, uses: Schema[]) => string,
    referenceTo: (name: string) => string,
  ): [string, Schema][] {
    for (const definition of this.#definitions.values()) definition.body = definition.write()
    const shared: [string, Schema][] = []
    // Inner types first, so that a body is complete before it is copied into its one use.
    for (const { noun, body, uses } of [...this.#definitions.values()].reverse()) {
      const name = uses.length > 1 ? nameOf(noun, uses) : undefined
      if (name) shared.unshift([name, body])
      for (const use of uses) Object.assign(use, name ? { $ref: referenceTo(name) } : body)
    }
    return shared
  }

  shape(shape: Shape, { orNull = false, quoted = false, isRoot = false } = {}): Schema {
    if (shape.free) return {}
    const objects =
      this.#reading || (this.#action === 'create' && this.#plan.strict)
        ? branchesOf(shape)
        : objectsOf(shape)
    const nested = itemsOf(shape).some((item) => itemsOf(item).length > 0)
    const options = [
      ...(quoted ? quotedSchemas : primitiveSchemas)(shape.primitives),
      ...shape.opaques.map(({ check }) => (check === 'date' ? this.#date() : {})),
      ...objects.map((object) =>
        isRoot && this.#derived(object).some((role) => this.#roles.includes(role))
          ? this.#object(object, true)
          : this.#use(object, object.name, () => this.#object(object, false)),
      ),
      ...(nested
        ? [this.#use(shape, shape.name, () => anyOf(this.#collections(shape)))]
        : this.#collections(shape)),
      ...(shape.nullable || orNull ? [{ type: 'null' }] : []),
    ]
    return anyOf(options)
  }

  /** JSON writes an undefined item as null, which `strict` doesn't take back. */
  #item(shape: Shape, mayLack = false): Schema {
    return this.shape(shape, {
      orNull: (mayLack || shape.undefinable) && (this.#reading || !this.#plan.strict),
    })
  }

  #date(): Schema {
    const stamp = { type: 'string', format: 'date-time' }
    return this.#reading ? stamp : { anyOf: [stamp, { type: 'string', format: 'date' }] }
  }

  #use(thing: object, noun: string, write: () => Schema): Schema {
    if (!this.#definitions.has(thing))
      this.#definitions.set(thing, { noun, body: {}, uses: [], write })
    const use = {}
    this.#definitions.get(thing)!.uses.push(use)
    return use
  }

  #collections({ list, set, map }: Shape): Schema[] {
    const schemas: Schema[] = []
    if (list) {
      const { elements, rest } = list
      const tuple = elements.length > 0 && {
        prefixItems: elements.map(({ shape, optional }) =>
          this.#item(shape, optional || (this.#reading && maySkip(shape, this.#plan))),
        ),
        minItems: elements.filter(({ optional }) => !optional).length,
      }
      schemas.push({ type: 'array', ...tuple, items: rest ? this.#item(rest) : false })
    }
    if (set) schemas.push({ type: 'array', items: this.#item(set) })
    if (map) schemas.push({ type: 'object', additionalProperties: this.shape(map.value) })
    return schemas
  }

  #passes(
    { rule, wire, unwritable }: PlannedField,
    { guarded }: ObjectPlan,
    roles: readonly string[],
  ): boolean {
    if (wire === undefined || (unwritable && !this.#reading)) return false
    const actions = this.#action === 'write' ? ACTIONS.slice(1) : [this.#action]
    return (
      !guarded ||
      actions.every(
        (one) => isForAnyone(rule, one) || roles.some((role) => allows(rule, role, one)),
      )
    )
  }

  #derived({ derives, isRoot }: ObjectPlan): string[] {
    return [...derives.map(({ role }) => role), ...(isRoot ? this.#plan.derived : [])]
  }

  /** Any caller may hold a derived role for some value. One that was asked for is sure only for the root. */
  #object(object: ObjectPlan, isRoot: boolean): Schema {
    const { fields, index } = object
    const creating = this.#action === 'create'
    const claimed = this.#roles.filter((role) => !this.#plan.allDerived.includes(role))
    const derived = this.#derived(object)
    const asked = derived.filter((role) => this.#roles.includes(role))
    // A create has no stored value to own.
    const possible = [...claimed, ...(creating ? asked : derived)]
    const sure = isRoot ? [...claimed, ...asked] : claimed
    const shown = (field: PlannedField): boolean => this.#passes(field, object, possible)
    const visible = fields.filter(shown)
    const required = visible.filter(
      (field) =>
        this.#passes(field, object, sure) &&
        (this.#reading
          ? !mayBeAbsent(field, this.#plan) &&
            !field.shape.free &&
            !(this.#mayLackRelations && holdsObjects(field.shape))
          : creating && this.#plan.strict && isRequired(field)),
    )
    return {
      type: 'object',
      properties: Object.fromEntries(
        visible.map(({ wire, shape, quoted }) => [wire, this.shape(shape, { quoted })]),
      ),
      ...(required.length > 0 && { required: required.map(({ wire }) => wire) }),
      additionalProperties: index && shown(index) ? this.shape(index.shape) : false,
    }
  }
}

/** A type doesn't say which of its objects are relations, so any may be one. */
function holdsObjects(shape: Shape): boolean {
  return [shape, ...itemsOf(shape)].some(({ object }) => object !== undefined)
}

function anyOf(options: Schema[]): Schema {
  return options.length === 1
    ? options[0]!
    : options.length === 0
      ? { not: {} }
      : { anyOf: options }
}

const QUOTED: Record<Primitive['name'], Schema> = {
  string: {},
  boolean: { enum: ['true', 'false'] },
  bigint: { pattern: '^-?\\d+$' },
  number: { pattern: '^-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?$' },
}

function quotedSchemas(primitives: Primitive[]): Schema[] {
  return [...new Set(primitives.map(({ name }) => name))].map((name) => {
    const literals = primitives.filter((one) => one.name === name).map(({ literal }) => literal)
    const texts = literals.includes(undefined)
      ? QUOTED[name]
      : { enum: [...new Set(literals)].map(String) }
    return { type: 'string', ...texts }
  })
}

function primitiveSchemas(primitives: Primitive[]): Schema[] {
  return [...new Set(primitives.map(({ name }) => name))].map((name) => {
    const literals = primitives.filter((one) => one.name === name).map(({ literal }) => literal)
    const type = name === 'bigint' ? 'integer' : name
    return literals.includes(undefined) ? { type } : { type, enum: [...new Set(literals)] }
  })
}
