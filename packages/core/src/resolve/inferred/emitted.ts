import { placeIn, type Problem } from '../../diagnostics/problem.ts'
import type { Mark } from '../../read/outline.ts'
import type { SourceFile } from '../../sources.ts'
import type { Syntax } from '../compiler/compiler.ts'
import { lostTag } from '../compiler/lost-comments.ts'
import { isInstalled } from '../modules/workspace.ts'
import type { Inference } from './inference.ts'

/** In the source of a package that others read as declaration files: a rule that won't reach them. */
export function lostOnEmit(
  mark: Mark,
  name: Syntax,
  file: SourceFile,
  inference: Inference,
): Problem[] {
  const { tree, resolver } = inference
  const { compiler } = tree
  const { host } = resolver.workspace
  const names = resolver.tags.namesIn(file)
  const tag = mark.tags.find((one) => /^(?:pex|access)$/.test(names.get(one.name) ?? ''))
  const call = tree.closest(name, 'CallExpression', 'NewExpression')
  if (!tag || !call || tree.closest(name, 'Block') || isInstalled(file.path)) return []
  const info = host.packageOf(file.path)
  const { declarations, files } = host.configOf(file.path)
  if (!info?.importable || declarations === 'none' || !/\.d\.[cm]?ts"/.test(info.text)) return []
  // A type that holds the literal as it was written keeps its comments.
  const facts = compiler.factsOf(compiler.typeAt(call))
  const kept = (facts.kind === 'object' ? facts.arguments : [])
    .flatMap((argument) => tree.symbolOf(argument) ?? [])
    .some((symbol) => compiler.declarationsOf(symbol)[0]?.node() === name.parent.parent)
  const place = placeIn(file, tag)
  return kept
    ? []
    : [
        {
          ...lostTag(file, place.start, place.end - place.start, tag.name),
          once: `${files[0]} schemas`,
        },
      ]
}
