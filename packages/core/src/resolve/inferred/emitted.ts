import { placeIn, type Problem, problem } from '../../diagnostics/problem.ts'
import type { Mark } from '../../read/outline.ts'
import { isDeclarationFile } from '../../read/script.ts'
import type { SourceFile } from '../../sources.ts'
import { isInstalled, type Workspace } from '../modules/workspace.ts'
import type { Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'

// tsc writes the type of a table or a schema into a declaration file, mostly without its comments.

const RULE = /@(pex|access) +([^\s*]+)/g
const MEND =
  'Let the package export its TypeScript source, or import the schema from there. If nothing imports its declaration files, turn "declaration" off.'

function lost(file: SourceFile, start: number, length: number, name: string): Problem {
  const reason = 'it stands in a schema or a table, whose type is written without comments'
  return {
    ...problem('lost-tag', { file, start, end: start + length }, name, reason),
    mend: MEND,
    ofRule: true,
  }
}

/** In a declaration file that we read: a rule that only the JavaScript beside it still has. */
export function lostFromDeclarations({ path, text }: SourceFile, { host }: Workspace): Problem[] {
  if (!isDeclarationFile(path)) return []
  const script = path.replace(/\.d\.([cm]?)ts$/, '.$1js')
  const code = host.readFile(script) ?? ''
  if (!code.includes('@pex') && !code.includes('@access')) return []
  const count = (source: string, tag: string): number => source.split(tag).length
  const missing = [...code.matchAll(RULE)].find(
    ({ 0: tag, 2: value }) =>
      /:|^(?:[r-][wcup-])+$/.test(value!) && count(code, tag) > count(text, tag),
  )
  if (!missing) return []
  const file = { path: script, text: code } as SourceFile
  return [lost(file, missing.index, missing[0].length, missing[1]!)]
}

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
          ...lost(file, place.start, place.end - place.start, tag.name),
          once: `${files[0]} schemas`,
        },
      ]
}
