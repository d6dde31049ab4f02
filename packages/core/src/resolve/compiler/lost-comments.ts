import { type Problem, problem } from '../../diagnostics/problem.ts'
import { isDeclarationFile } from '../../read/script.ts'
import type { SourceFile } from '../../sources.ts'
import type { Workspace } from '../modules/workspace.ts'

// tsc writes the type of a table or a schema into a declaration file, mostly without its comments.

const RULE = /@(pex|access) +([^\s*]+)/g
const MEND =
  'Let the package export its TypeScript source, or import the schema from there. If nothing imports its declaration files, turn "declaration" off.'

export function lostTag(file: SourceFile, start: number, length: number, name: string): Problem {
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
  return [lostTag(file, missing.index, missing[0].length, missing[1]!)]
}
