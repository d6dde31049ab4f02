import { membersOf, type Type } from '../../model/model.ts'
import { refsIn } from '../../model/reach.ts'
import type { Mark } from '../../read/outline.ts'
import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import { Made } from '../flow/made.ts'
import type { Inference } from './inference.ts'

/** How many types are searched behind one call. A schema's literal is among the first few. */
const SEARCHED = 300

export function tagKey(path: string, { start }: { start: number }): string {
  return `${path}:${start}`
}

/** Adds the keys of all tags that a type carries, at any depth. */
export function addTagsOf(root: Type, keys: Set<string>): void {
  const seen = new Set(membersOf(root))
  for (const type of seen) {
    for (const { tags } of type.kind === 'struct' ? [type, ...type.fields] : [])
      for (const tag of [...tags.values()].flat()) keys.add(tagKey(tag.file.path, tag))
    for (const ref of refsIn(
      type,
      ({ visibility, form }) => visibility === 'public' && form !== 'method',
    ))
      for (const member of membersOf(ref.get())) seen.add(member)
  }
}

/** Whether a marked property of the entry file lives on in the type of a call around it, as in a schema or a table. */
export function isInSchema({ start }: Mark, inference: Inference): boolean {
  const { tree, files, resolver } = inference
  const { entry } = resolver.workspace
  const at = start - files.shiftIn(entry)
  const name = tree.nodeAt(tree.compiler.file(entry.path)!, at, at + 1)
  const property = [name, ...tree.above(name)].find((node) => tree.holderOf(node))!
  return [...tree.above(property)].some(
    (call) =>
      tree.is(call, 'CallExpression', 'NewExpression') &&
      (isDescription(call, inference) || holds(tree.compiler.typeAt(call), property, inference)),
  )
}

/** Whether a call makes a schema or a table, as an adapter knows them. */
function isDescription(call: Syntax, { flow }: Inference): boolean {
  const values = flow.solved(flow.expressions.of(call, flow.variables.frameOf(call)))
  return values.some((value) => value instanceof Made && value.describes)
}

function holds(start: CompilerType, property: Syntax, { tree, objects }: Inference): boolean {
  const { compiler } = tree
  const path = compiler.pathOf(property)
  const types = new Set([start])
  for (const type of types) {
    const facts = compiler.factsOf(type)
    const next: CompilerType[] =
      'members' in facts ? [...facts.members] : facts.kind === 'array' ? [facts.element] : []
    if (facts.kind === 'object') {
      const properties = objects.declarationOf(type) ? [] : compiler.propertiesOf(type)
      const declared = properties
        .flatMap(({ symbol }) => compiler.rootsOf(symbol))
        .flatMap(compiler.declarationsOf)
      if (declared.some((one) => one.path === path && one.node() === property)) return true
      next.push(...facts.arguments)
      next.push(...properties.map(({ symbol }) => compiler.typeOf(symbol)))
    }
    for (const one of next) if (types.size < SEARCHED) types.add(one)
  }
  return false
}
