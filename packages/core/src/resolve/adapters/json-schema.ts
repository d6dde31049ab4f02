import type { Adapter } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { isPosition } from '../flow/containers.ts'
import { ITEM, type Key, type Layer, REST, Value } from '../flow/value.ts'

const COMBINES = ['anyOf', 'oneOf', 'allOf']
const BRANCHES = ['then', 'else']

/** `FromSchema<typeof schema>` of json-schema-to-ts. */
export function jsonSchemaAdapter(flow: Flow): Adapter {
  const described = (schemas: Cell): Cell =>
    flow.map(schemas, (value) =>
      value.isStructure ? value.viewed(JsonSchema, () => new JsonSchema(value, described)) : value,
    )
  return {
    type({ name, path, arguments: [schema, ...others] }) {
      if (
        !path.includes('/json-schema-to-ts/') ||
        !/^From(?:Extended)?Schema$/.test(name) ||
        !schema
      )
        return undefined
      // A `$ref` is found as any package's type would find it, by the declarations that the compiler keeps.
      return flow.packages.described([described(schema), ...others], path).alone
    },
  }
}

/** The data that one object of a JSON Schema describes. */
class JsonSchema extends Value {
  readonly #schema: Value
  readonly #described: (schemas: Cell) => Cell
  readonly #properties: Cell
  readonly #others: Cell

  constructor(schema: Value, described: (schemas: Cell) => Cell) {
    super(schema.flow)
    const { flow } = this
    this.#schema = schema
    this.#described = described
    this.#properties = this.#keyword('properties')
    const lists = COMBINES.map((name) => flow.items(this.#keyword(name)))
    this.#others = described(
      flow.structureOf(flow.join(...lists, ...BRANCHES.map((name) => this.#keyword(name)))),
    )
  }

  #keyword(name: string): Cell {
    return this.flow.structureOf(this.flow.find(this.#schema.alone, name))
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    const items = this.#keyword('items')
    const found =
      name === ITEM || isPosition(name)
        ? flow.join(flow.packages.withoutLists(items), flow.items(items))
        : name === REST
          ? flow.join(
              this.#keyword('additionalProperties'),
              flow.structureOf(flow.readAny(this.#keyword('patternProperties'))),
            )
          : flow.find(this.#properties, name)
    into.include(this.#described(found))
    into.include(flow.find(this.#others, name))
  }

  protected override fillKeys(into: Cell): void {
    into.include(this.flow.keys(this.flow.join(this.#properties, this.#others)))
  }

  override inner(): Cell[] {
    return [this.#schema.alone]
  }

  override layers(): Layer[] {
    return [this.#properties, this.#others]
  }
}
