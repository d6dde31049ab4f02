import { dirname, join } from 'pathe'
import { memoized } from '../../../memoized.ts'
import type { Struct } from '../../../model/model.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import type { Flow } from '../../flow/flow.ts'
import type { PrismaModel, PrismaModels } from './models.ts'
import { filesWith, generatorsIn } from './schema-files.ts'

/**
 * A schema's other generators, such as those for zod, write its models again without their tags.
 * A literal in their output has the rules of each model that has all its keys as fields.
 */
export class OtherGenerators {
  readonly #flow: Flow
  readonly #models: PrismaModels

  constructor(flow: Flow, models: PrismaModels) {
    this.#flow = flow
    this.#models = models
  }

  modelsOf(literal: Syntax): Struct[] | undefined {
    const { tree, files } = this.#flow
    const path = tree.compiler.pathOf(literal)
    if (files.kindOf(path) !== 'own' || !/from ['"]zod/.test(files.textOf(path))) return undefined
    const models = this.#modelsFor(path)
    const names = tree.membersOf(literal).flatMap((member) => tree.nameOf(member) ?? [])
    const fields = names.filter((name) => !/^(?:_|AND$|OR$|NOT$)/.test(name))
    const has = ({ written }: PrismaModel, name: string): boolean =>
      written.fields.some((field) => field.name === name) ||
      name.split('_').every((part) => written.fields.some((field) => field.name === part))
    const fitting =
      fields.length > 0 ? models.filter((model) => fields.every((name) => has(model, name))) : []
    // Of several that fit, one with just these fields is the one that is meant.
    const exact = fitting.filter(({ written }) => written.fields.length === fields.length)
    return (exact.length > 0 ? exact : fitting).map(({ struct }) => struct)
  }

  /** The models of the schema whose generator wrote a file. */
  readonly #modelsFor = memoized((path: string): PrismaModel[] => {
    const all = this.#models.schemaFilesNear(path)
    const main = all.find((one) =>
      generatorsIn(one).some(
        ({ provider, output = join(dirname(one.file.path), 'generated') }) =>
          /zod/.test(provider) && path.startsWith(`${output}/`),
      ),
    )
    return main ? this.#modelsOfSchema(main.file.path, filesWith(main, all)) : []
  })

  readonly #known = new Map<string, PrismaModel[]>()

  #modelsOfSchema(path: string, files: Parameters<PrismaModels['modelsIn']>[0]): PrismaModel[] {
    if (!this.#known.has(path)) this.#known.set(path, [...this.#models.modelsIn(files).values()])
    return this.#known.get(path)!
  }
}
