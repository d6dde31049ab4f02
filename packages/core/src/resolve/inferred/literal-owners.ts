import type { Struct } from '../../model/model.ts'
import { pascalCase } from '../../names.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Inference } from './inference.ts'

/** What a literal stands in, as far as that gives it a name, roles and the tags of a type. */
export interface Owner {
  name: string
  roles?: string[]
  /** The alias or constant whose tags are this literal's. */
  tagged?: Syntax
  /** For generated code, the models that it was generated from. */
  models: Struct[]
}

const DECLARES = ['VariableDeclaration', 'TypeAliasDeclaration', 'FunctionDeclaration']
/** Keys of JSON Schema that are no level of the data. */
const SCHEMA_KEYS = /^(?:properties|items|allOf|anyOf|oneOf)$/

export function ownerOf(literal: Syntax, inference: Inference): Owner {
  const { tree, files, flow, resolver } = inference
  const models = flow.adapters.flatMap((adapter) => adapter.modelsOf?.(literal) ?? [])
  if (models[0]?.name) return { name: models[0].name, models }
  let suffix = ''
  for (const outer of tree.above(literal)) {
    if (tree.holderOf(outer) && !isSchemaKey(outer, inference))
      suffix = pascalCase(outer.name ? (tree.nameOf(outer) ?? '') : 'Entry') + suffix
    const holder = tree.isDeclaration(outer)
    if (!holder && !(tree.is(outer, ...DECLARES) && outer.name?.text)) continue
    const own = outer.name?.text ?? 'default'
    const roles = holder
      ? inference.holders.declaredBy(outer)?.roles
      : resolver.tags.sort(files.tagsOf(outer), files.fileOf(outer), {
          name: own,
          kind: 'type',
          published: false,
        }).roles
    return { name: own + suffix, roles, tagged: holder || suffix ? undefined : outer, models }
  }
  return { name: suffix || 'Object', models }
}

function isSchemaKey(member: Syntax, { tree }: Inference): boolean {
  return (
    tree.is(member, 'PropertyAssignment') &&
    SCHEMA_KEYS.test(member.name!.text ?? '') &&
    tree
      .membersOf(member.parent)
      .every(
        ({ name }, _, all) =>
          all.length === 1 || name === member.name || all.some((one) => one.name?.text === 'type'),
      )
  )
}
