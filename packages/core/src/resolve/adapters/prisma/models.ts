import { join } from 'pathe'
import { type Place, placeIn, type Problem, problem } from '../../../diagnostics/problem.ts'
import { applyTypeRules } from '../../../model/inherit.ts'
import { emptyStruct, FREE, plainField, type Struct } from '../../../model/model.ts'
import type { Span, Tag } from '../../../read/outline.ts'
import { readTags } from '../../../read/tags.ts'
import type { SourceFile } from '../../../sources.ts'
import type { InferringHost } from '../../compiler/compiler.ts'
import { EMPTY_OUTLINE } from '../../compiler/files.ts'
import { memoized } from '../../../memoized.ts'
import type { Resolver } from '../../written/resolver.ts'
import { addTypeTags } from '../../written/structs.ts'
import { schemaInside } from './client.ts'
import { type Item, type Model, readSchema } from './schema.ts'
import { type SchemaFile, schemaOf } from './schema-files.ts'

/** A model with its rules, and with what the schema says of its fields. */
export interface PrismaModel {
  struct: Struct
  written: Model
}

/** The models of one generated client, by name. */
export interface Client {
  folder: string
  models: Map<string, PrismaModel>
}

/** The rules of Prisma's models. They come from the schema, since a client has only some as comments. */
export class PrismaModels {
  readonly #resolver: Resolver
  readonly #byFolder = new Map<string, Client>()

  constructor(resolver: Resolver) {
    this.#resolver = resolver
  }

  /** The models of the client that a generated file is part of. Without its schema, nothing is known. */
  readonly of = memoized((path: string): Client | undefined => {
    const inside = schemaInside(path, this.#resolver.workspace)
    if (inside && !this.#byFolder.has(inside.folder))
      this.#byFolder.set(inside.folder, this.#models(inside, schemaFile(inside.path, inside.text)))
    return inside && this.#byFolder.get(inside.folder)
  })

  /** A bundler may leave only a client's declaration files. It is then taken to be of its package's schema. */
  readonly guessedFor = memoized((path: string): Client | undefined => {
    const files = this.schemaFilesNear(path)
    const folder = files[0]?.file.path
    if (folder && !this.#byFolder.has(folder))
      this.#byFolder.set(folder, { folder, models: this.modelsIn(files) })
    return folder ? this.#byFolder.get(folder) : undefined
  })

  /** What is wrong with the tags of one schema file. */
  problemsIn(path: string): Problem[] {
    const written = schemaFile(path, this.#resolver.workspace.host.readFile(path) ?? '')
    return [...this.#structsOf(written).values()].flatMap(({ problems }) => problems)
  }

  #models({ folder }: { folder: string }, generated: SchemaFile): Client {
    const written = this.#sourceOf(folder, generated)
    const structs = new Map(written.flatMap((one) => [...this.#structsOf(one)]))
    for (const model of generated.schema.models) {
      const source = written.find((one) => modelIn(one, model.name))
      // Without the schema at hand, as in an installed package, the client's copy is all there is.
      if (source) this.#compare(model, generated, source)
      else structs.set(model.name, this.#structOf(model, generated.file))
    }
    const models = generated.schema.models.map(
      (model) => [model.name, { struct: structs.get(model.name)!, written: model }] as const,
    )
    return { folder, models: new Map(models) }
  }

  /** The files of the schema that a client came from. */
  #sourceOf(client: string, generated: SchemaFile): SchemaFile[] {
    const { host, dependencies } = this.#resolver.workspace
    const outside = client.split('/node_modules/')[0]!
    const found = schemaOf(client, generated, this.schemaFilesNear(join(outside, 'file')), host)
    for (const { file } of found) dependencies.add(file.path)
    return found
  }

  /** The `.prisma` files of the package that a file is in. A client's own manifest makes no package. */
  schemaFilesNear(path: string): SchemaFile[] {
    const { host, sources } = this.#resolver.workspace
    let home = host.packageOf(path)
    while (home && /"name":\s*"prisma-client-/.test(home.text))
      home = host.packageOf(home.directory)
    const root = home?.directory ?? host.root
    return sources
      .remember(`prisma ${root}`, () => (host as InferringHost).prismaFiles?.(root) ?? [])
      .map((one) => schemaFile(one, host.readFile(one) ?? ''))
  }

  /** The models of some schema files, without a client. */
  modelsIn(files: SchemaFile[]): Map<string, PrismaModel> {
    return new Map(
      files.flatMap((one) => {
        const structs = this.#structsOf(one)
        return one.schema.models.map(
          (written) => [written.name, { struct: structs.get(written.name)!, written }] as const,
        )
      }),
    )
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
