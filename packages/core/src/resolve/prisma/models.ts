import { dirname, join } from 'pathe'
import { type Place, placeIn, type Problem, problem } from '../../diagnostics/problem.ts'
import { applyTypeRules } from '../../model/inherit.ts'
import { emptyStruct, FREE, plainField, type Struct } from '../../model/model.ts'
import type { Span, Tag } from '../../read/outline.ts'
import { readTags } from '../../read/tags.ts'
import type { SourceFile } from '../../sources.ts'
import type { InferringHost } from '../inferred/compiler.ts'
import { EMPTY_OUTLINE } from '../inferred/files.ts'
import { memoized } from '../inferred/memoized.ts'
import type { Resolver } from '../written/resolver.ts'
import { addTypeTags } from '../written/structs.ts'
import { schemaInside } from './client.ts'
import { type Item, type Model, readSchema, type Schema } from './schema.ts'

interface SchemaFile {
  file: SourceFile
  schema: Schema
}

/** The rules of Prisma's models. They come from the schema, since a client has only some as comments. */
export class PrismaModels {
  readonly #resolver: Resolver
  readonly #byFolder = new Map<string, Map<string, Struct>>()

  constructor(resolver: Resolver) {
    this.#resolver = resolver
  }

  /** The models of the client that a generated file is part of. Without its schema, nothing is known. */
  readonly of = memoized((path: string): Map<string, Struct> | undefined => {
    const inside = schemaInside(path, this.#resolver.workspace)
    if (inside && !this.#byFolder.has(inside.folder))
      this.#byFolder.set(inside.folder, this.#models(inside, schemaFile(inside.path, inside.text)))
    return inside && this.#byFolder.get(inside.folder)
  })

  /** What is wrong with the tags of one schema file. */
  problemsIn(path: string): Problem[] {
    const written = schemaFile(path, this.#resolver.workspace.host.readFile(path) ?? '')
    return [...this.#structsOf(written).values()].flatMap(({ problems }) => problems)
  }

  #models({ folder }: { folder: string }, generated: SchemaFile): Map<string, Struct> {
    const written = this.#sourceOf(folder, generated)
    const structs = new Map(written.flatMap((one) => [...this.#structsOf(one)]))
    for (const model of generated.schema.models) {
      const source = written.find((one) => modelIn(one, model.name))
      // Without the schema at hand, as in an installed package, the client's copy is all there is.
      if (source) this.#compare(model, generated, source)
      else structs.set(model.name, this.#structOf(model, generated.file))
    }
    return structs
  }

  /** The files of the schema that the client came from: of those around it, the most alike. */
  #sourceOf(client: string, generated: SchemaFile): SchemaFile[] {
    const { host, dependencies, sources } = this.#resolver.workspace
    const names = new Set(generated.schema.models.map(({ name }) => name))
    const home = host.packageOf(
      join(client.split('/node_modules/')[0]!, client.includes('/node_modules/') ? 'file' : ''),
    )
    const root = home?.directory ?? host.root
    const files = sources
      .remember(`prisma ${root}`, () => (host as InferringHost).prismaFiles?.(root) ?? [])
      .filter((path) => dirname(path) !== client)
      .map((path) => schemaFile(path, host.readFile(path) ?? ''))
    // A schema is one file with a generator, or the folder around such a file.
    const schemas = files
      .filter(({ file }) => /^\s*generator\s/m.test(file.text))
      .map((main) => [
        main,
        ...files.filter(
          ({ file }) =>
            file.path.startsWith(`${dirname(main.file.path)}/`) &&
            !/^\s*generator\s/m.test(file.text),
        ),
      ])
    const likeness = (parts: SchemaFile[]): number => {
      const own = parts.flatMap(({ schema }) => schema.models)
      const shared = own.filter(({ name }) => names.has(name)).length
      const same = headOf(parts[0]!.file.text) === headOf(generated.file.text)
      return shared > 0 && (same || 2 * shared > Math.max(own.length, names.size))
        ? shared / own.length + +same
        : 0
    }
    const [best = []] = schemas
      .filter((parts) => likeness(parts) > 0)
      .sort((a, b) => likeness(b) - likeness(a))
    for (const { file } of best) dependencies.add(file.path)
    return best
  }

  #compare(model: Model, generated: SchemaFile, written: SchemaFile): void {
    const { tags } = this.#resolver
    const names = tags.namesIn(written.file)
    const ours = (item: Item | undefined, { file }: SchemaFile): string =>
      tagsOf(file.text, item?.comments ?? [])
        .filter(({ name }) => names.has(name))
        .map(({ name, value }) => `${name} ${value.replace(/\s/g, '')}`)
        .join()
    const source = modelIn(written, model.name)!
    const pairs: [string, Item, Item | undefined][] = [
      [model.name, model, source],
      ...model.fields.map((field): [string, Item, Item | undefined] => [
        `${model.name}.${field.name}`,
        field,
        source.fields.find(({ name }) => name === field.name),
      ]),
    ]
    for (const [owner, copy, original] of pairs) {
      if (ours(copy, generated) !== ours(original, written))
        tags.strays.push(problem('stale-client', placeIn(written.file, original ?? source), owner))
    }
  }

  #structsOf({ file, schema }: SchemaFile): Map<string, Struct> {
    const { tags } = this.#resolver
    const names = tags.namesIn(file)
    for (const tag of tagsOf(file.text, schema.dropped)) {
      const place: Place = placeIn(file, tag)
      if (tag.spelling !== 'loose' && names.has(tag.name))
        tags.strays.push(problem('dropped-tag', place, tag.name))
    }
    return new Map(schema.models.map((model) => [model.name, this.#structOf(model, file)]))
  }

  #structOf(model: Model, file: SourceFile): Struct {
    const { tags, refs } = this.#resolver
    const struct = emptyStruct(model.name)
    const sorted = (
      { name, comments }: Item,
      kind: 'type' | 'field',
    ): ReturnType<typeof tags.sort> =>
      tags.sort(tagsOf(file.text, comments), file, { name, kind, published: false })
    addTypeTags(struct, sorted(model, 'type'), model.name)
    for (const item of model.fields) {
      const { byName, rules, problems } = sorted(item, 'field')
      const place = placeIn(file, item)
      struct.problems = [...struct.problems, ...problems]
      for (const { kind } of rules) struct.uses = { ...struct.uses, [kind]: true }
      struct.fields.push({
        ...plainField(item.name, place, refs.of(FREE, place)),
        // A model only lends its rules. What a value has, the generated types say.
        visibility: 'omitted',
        tags: byName,
        rules: rules.map((rule) => ({ ...rule, roles: struct.roles, holder: model.name })),
      })
    }
    return applyTypeRules(struct)
  }
}

function schemaFile(path: string, text: string): SchemaFile {
  const schema = readSchema(text)
  const dropped = tagsOf(text, schema.dropped).filter(
    ({ name }) => !/^(?:pex|access|accessor)$/.test(name),
  )
  const strays = [...tagsOf(text, schema.loose), ...dropped]
  return { schema, file: { path, text, typescript: false, outline: { ...EMPTY_OUTLINE, strays } } }
}

function tagsOf(text: string, comments: Span[]): Tag[] {
  const { tags, orphans } = readTags(text, comments)
  return [...tags, ...orphans]
}

function modelIn({ schema }: SchemaFile, name: string): Model | undefined {
  return schema.models.find((model) => model.name === name)
}

/** A schema's generators, which say where its client goes. */
function headOf(text: string): string {
  return (text.match(/^\s*generator\s[^}]*/gm) ?? []).join().replace(/\/\/.*|\s/g, '')
}
