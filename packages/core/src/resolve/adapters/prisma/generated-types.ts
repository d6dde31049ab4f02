import { memoized } from '../../../memoized.ts'
import { hasOwnRule } from '../../../model/exposure.ts'
import { hasRules, type Struct } from '../../../model/model.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import type { Flow } from '../../flow/flow.ts'
import type { Client, PrismaModel } from './models.ts'
import { relationOf, typeOf } from './schema.ts'

/** Arguments below which an input is written to the database. */
const WRITES = /^(?:data|create|update)$/

/** A model that a generated literal is about, and whether the literal is an input that writes it. */
interface Tie {
  model: string
  writes: boolean
}

/** A client's literals are many, and the same for every file of a build. */
const tiesByTypeMap = new WeakMap<Syntax, Map<Syntax, Tie[]>>()

/**
 * Ties the literals that Prisma generates to their models. The client's `TypeMap` lists each
 * model's payload, arguments and results. From there a literal stays with its model, until a
 * property names a relation, whose literals are the related model's.
 */
export class GeneratedTypes {
  readonly #flow: Flow
  readonly #client: Client
  readonly #start: string

  /** `start` is any file of the client. */
  constructor(flow: Flow, client: Client, start: string) {
    this.#flow = flow
    this.#client = client
    this.#start = start
  }

  /** `undefined` for a literal that names a protected field and belongs to no model. */
  modelsOf(literal: Syntax): Struct[] | undefined {
    const { tree } = this.#flow
    const { models } = this.#client
    const names = tree.membersOf(literal).flatMap((member) => tree.nameOf(member) ?? [])
    const has = ({ written }: PrismaModel, name: string): boolean =>
      written.fields.some((field) => field.name === name)
    const ties = this.#ties().get(literal) ?? []
    const distinct = new Set(ties.map(({ model }) => model))
    const writes = ties.some((tie) => tie.writes)
    // One that several models share, such as the count of a batch, speaks of none of them.
    if (distinct.size === 1) return [structFor(models.get(ties[0]!.model)!, writes, models)]
    if (distinct.size > 1) return []
    const fields = names.filter((name) => !name.startsWith('_'))
    const fitting =
      fields.length > 0
        ? [...models.values()].filter((model) => fields.every((name) => has(model, name)))
        : []
    const isGuarded = ({ struct }: PrismaModel): boolean =>
      struct.fields.some((field) => field.rules.length > 0 && names.includes(field.name))
    const isOwnOfPrisma =
      fitting.length === 0 && (this.#isShared(literal) || ![...models.values()].some(isGuarded))
    return fitting.length > 0 || isOwnOfPrisma ? fitting.map(({ struct }) => struct) : undefined
  }

  /** The literal that has the types of a model's columns. */
  scalarsOf(model: string): Syntax | undefined {
    const { tree } = this.#flow
    const payload = this.#aliases().get(`$${model}Payload`)
    const scalars =
      payload && tree.membersOf(payload.type!).find((member) => member.name?.text === 'scalars')
    return scalars && tree.within(scalars).find((node) => tree.is(node, 'TypeLiteral'))
  }

  /** Filters and operations on a scalar, such as `{ set, increment }`, are the same for all models. */
  #isShared(literal: Syntax): boolean {
    return this.#ties().get(literal)?.length === 0
  }

  /** The client's aliases by name. Its files refer to each other through one namespace. */
  readonly #aliases = memoized((_: void): Map<string, Syntax> => {
    const { tree, files } = this.#flow
    const aliases = new Map<string, Syntax>()
    const paths = new Set([this.#start])
    for (const path of paths) {
      const isList = (node: Syntax): boolean =>
        tree.is(node, 'SourceFile', 'ModuleDeclaration', 'ModuleBlock')
      for (const node of tree.within(tree.compiler.file(path)!, isList))
        if (tree.is(node, 'TypeAliasDeclaration') && !tree.is(node.type?.typeName, 'QualifiedName'))
          aliases.set(node.name!.text!, node)
        else if (tree.is(node, 'TypeAliasDeclaration') && !aliases.has(node.name!.text!))
          aliases.set(node.name!.text!, node)
      for (const { path: next } of tree.compiler.importsOf(path))
        if (
          next?.startsWith(`${this.#client.folder}/`) &&
          (files.kindOf(next) === 'generated' || !next.includes('/runtime/'))
        )
          paths.add(next)
    }
    return aliases
  })

  #ties(): Map<Syntax, Tie[]> {
    const typeMap = this.#aliases().get('TypeMap')
    if (!typeMap) return new Map()
    if (!tiesByTypeMap.has(typeMap)) tiesByTypeMap.set(typeMap, this.#walk(typeMap))
    return tiesByTypeMap.get(typeMap)!
  }

  #walk(typeMap: Syntax): Map<Syntax, Tie[]> {
    const { tree } = this.#flow
    const { models } = this.#client
    const ties = new Map<Syntax, Tie[]>()
    const seen = new Map<Syntax, Set<string>>()
    const table = tree
      .within(typeMap, (node) => !tree.is(node, 'PropertySignature'))
      .find((node) => tree.is(node, 'PropertySignature') && tree.nameOf(node) === 'model')
    const pending = (table ? tree.membersOf(table.type!) : []).map(
      (entry): [Syntax, string | undefined, boolean] => [entry.type!, tree.nameOf(entry), false],
    )
    for (const [type, model, writes] of pending) {
      const key = `${model} ${writes}`
      if (seen.get(type)?.has(key)) continue
      seen.set(type, (seen.get(type) ?? new Set()).add(key))
      for (const node of tree.within(type, (one) => !tree.is(one, 'TypeLiteral'))) {
        const name = node.typeName && (node.typeName.right ?? node.typeName).text!
        const alias = name && name !== 'TypeMap' ? this.#aliases().get(name) : undefined
        // A generic helper, such as `XOR<A, B>`, is about its arguments, which are walked here.
        const isHelper =
          alias &&
          [...(alias.typeParameters ?? [])].some((one) => !(one.default ?? one.defaultType))
        if (alias && !isHelper) pending.push([alias.type!, model, writes])
        if (!tree.is(node, 'TypeLiteral')) continue
        ties.set(node, [
          ...(ties.get(node) ?? []),
          ...(model && models.has(model) ? [{ model, writes }] : []),
        ])
        const members = tree.membersOf(node).filter((member) => member.type)
        const fields = models.get(model!)?.written.fields ?? []
        const isOperations = members.some((member) => tree.nameOf(member) === 'findMany')
        for (const member of members) {
          const field = fields.find((one) => one.name === tree.nameOf(member))
          const isFields =
            field &&
            !this.#isArguments(
              members,
              fields.map((one) => one.name),
            )
          const next = !isFields ? model : models.has(typeOf(field)) ? typeOf(field) : undefined
          const choosesRows =
            /^(?:where|connect|disconnect|set|delete|deleteMany|cursor)$/.test(
              tree.nameOf(member) ?? '',
            ) && !isFields
          pending.push([
            member.type!,
            next,
            !choosesRows &&
              (writes || (!isFields && !isOperations && WRITES.test(tree.nameOf(member) ?? ''))),
          ])
        }
      }
    }
    return ties
  }

  /** A model may have a field named `data` or `name`. Those of `{ select, data, where }` or of a payload are not its fields. */
  #isArguments(members: Syntax[], fields: string[]): boolean {
    const { tree } = this.#flow
    const others = members
      .map((member) => tree.nameOf(member) ?? '')
      .filter((name) => !fields.includes(name))
    return others.some((name) =>
      /^(?:select|include|where|create|connect|scalars|operations|args|findMany|skipDuplicates)$/.test(
        name,
      ),
    )
  }
}

/** In an input that writes, `author: { connect }` sets `authorId`, so a relation takes the rules of its keys, from either side. */
function structFor(
  { struct, written }: PrismaModel,
  writes: boolean,
  models: Client['models'],
): Struct {
  if (!writes) return struct
  const fields = struct.fields.map((field) => {
    const item = written.fields.find(({ name }) => name === field.name)
    const other = item && models.get(typeOf(item))
    if (!other) return field
    const { name, keys } = relationOf(item)
    const opposite = other.written.fields.filter(
      (one) => one !== item && typeOf(one) === written.name && relationOf(one).name === name,
    )
    const holders = [
      ...struct.fields.filter((one) => keys.includes(one.name)),
      ...other.struct.fields.filter(
        (one) =>
          keys.length === 0 && opposite.some((side) => relationOf(side).keys.includes(one.name)),
      ),
    ]
    const rules = holders.filter(hasOwnRule).flatMap((one) => one.rules)
    return rules.length > 0 ? { ...field, rules: [...new Set([...field.rules, ...rules])] } : field
  })
  const kinds = fields.flatMap(({ rules }) => rules.map(({ kind }) => kind))
  const uses = hasRules(struct) ? struct.uses : { pex: kinds.length > 0, access: false }
  return { ...struct, fields, uses }
}
