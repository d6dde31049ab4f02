import type { StructTagsOptions } from '../check/options.ts'
import { describeName, describeStruct, type StructInfo } from '../check/struct-info.ts'
import { flatNames, namesByTag } from '../check/struct-tags.ts'
import { structOf } from '../check/structs.ts'
import { type Problem, problem } from '../diagnostics/problem.ts'
import type { Edit } from '../edit/edits.ts'
import { literal } from '../emit/code.ts'
import type { TypeNode } from '../read/outline.ts'
import type { Binding } from '../resolve/modules/lookup.ts'
import { type Call, subjectOf } from './calls.ts'

/** The declaration that a written type names, if it is a plain name. */
function bindingOf(type: TypeNode, { resolver, scope }: Call): Binding | undefined {
  const { lookup, workspace } = resolver
  if (type.kind !== 'reference') return undefined
  const found = type.source
    ? lookup.imported(workspace.entry, type.source, type.path, 'type')
    : lookup.path({ file: workspace.entry, scope }, type.path, 'type')
  return found.bindings[0]
}

export function structTagsValue(
  call: Call<StructTagsOptions>,
  problems: Problem[],
): Map<string, unknown> {
  const { options, resolver, scope } = call
  const { naming } = resolver.workspace
  const list = call.type.kind === 'tuple'
  if (list && !options.flat)
    problems.push(problem('invalid-option', call.place, 'Several types need { flat: true }.'))
  const written =
    call.type.kind === 'tuple' ? call.type.elements.map(({ type }) => type) : [call.type]
  const types = written.flatMap((node) => {
    const struct = structOf(subjectOf(node, scope, resolver, false), problems)
    if (!struct) return []
    const name = bindingOf(node, call)?.declaration.name ?? struct.name
    return [{ name, fields: namesByTag(struct, options.tags ?? ['json'], naming, problems) }]
  })
  if (options.flat) return flatNames(types, problems)
  return new Map(types[0]?.fields.map(({ field, names }) => [field.name, names]))
}

export function structInfoValue(call: Call, problems: Problem[]): StructInfo | undefined {
  const { workspace } = call.resolver
  const struct = structOf(call.subject, problems)
  const binding = bindingOf(call.type, call)
  const name = binding?.declaration.name ?? struct?.name ?? ''
  return (
    struct &&
    describeStruct(struct, describeName(name, binding?.file ?? workspace.entry, binding, workspace))
  )
}

/** Replaces a call with plain data. Properties read straight off it fold, if they lead to a string. */
export function literalEdit({ node }: Call, value: unknown): Edit {
  const edit = {
    kind: 'expression',
    start: node.start,
    opensStatement: node.opensStatement,
  } as const
  let inner = value
  for (const { name, end } of node.chain) {
    inner = inner instanceof Map ? inner.get(name) : undefined
    if (typeof inner === 'string') return { ...edit, end, before: literal(inner) }
  }
  return { ...edit, end: node.end, before: `(${literal(value)})` }
}
