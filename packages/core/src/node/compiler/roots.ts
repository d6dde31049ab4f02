import { parseTsconfig } from 'get-tsconfig'
import { dirname, join, resolve } from 'pathe'
import { NOTICE } from '../../declare/notice.ts'
import { isComponentFile, isDeclarationFile, MACRO_MODULE } from '../../read/script.ts'
import { mayHaveRules } from '../../resolve/tags/hints.ts'
import { byContent } from '../changes.ts'
import { sourceFiles } from '../files.ts'
import { readText } from '../host.ts'
import { candidateFiles, TYPESCRIPT } from '../listed-files.ts'
import { isFile } from '../tsconfig.ts'

/** An `ambient` file counts without being imported, and a `tagged` one can hold a call or a tag. */
export type Part = 'ambient' | 'tagged' | 'plain' | 'generated'

const AMBIENT = /^[ \t]*(?:export\s+)?declare\s+(?:global|module)\b/m
const MODULE = /\b(?:import|export)\b/
const SCRIPT = /\.[cm]?[jt]sx?$/i
/** A wildcard, and after it a name that the walk through folders passes over. */
const HIDDEN_BELOW_WILDCARD = /[*?].*\/(?:\.|node_modules)|(?:^|\/)\.[^/]*[*?]/

export const partOf = byContent((path): Part => {
  const text = readText(path) ?? ''
  if (text.slice(0, 100).includes(NOTICE)) return 'generated'
  if (isDeclarationFile(path) || AMBIENT.test(text) || !MODULE.test(text)) return 'ambient'
  return isTagged(text) ? 'tagged' : 'plain'
})

function isTagged(text: string): boolean {
  return text.includes(MACRO_MODULE) || mayHaveRules(text)
}

/**
 * Every file that a tsconfig or its references may list, found without the compiler. It has more
 * than the compiler's list, and leaves out what we write, which comes only after the first build.
 */
export function listing(tsconfig: string): Map<string, Part> {
  const parts = new Map<string, Part>()
  const configs = new Set([tsconfig])
  for (const path of configs) {
    const [directory, json] = [dirname(path), parseTsconfig(path)]
    if (json.include?.some((pattern) => HIDDEN_BELOW_WILDCARD.test(pattern)))
      throw new Error(`${path} includes files that only the compiler finds.`)
    const { allowJs, checkJs } = json.compilerOptions ?? {}
    const wanted = allowJs || checkJs || path.endsWith('/jsconfig.json') ? SCRIPT : TYPESCRIPT
    const found = [...candidateFiles({ directory, json }, wanted).values()].map((one) => one.path)
    for (const file of [...found, ...(json.files ?? []).map((name) => resolve(directory, name))]) {
      const part = partOf(file)
      if (part !== 'generated') parts.set(file, part)
    }
    for (const reference of json.references ?? []) {
      const named = resolve(directory, reference.path)
      const other = [named, join(named, 'tsconfig.json')].find(isFile)
      if (other) configs.add(other)
    }
  }
  return parts
}

const holdsTags = byContent((path) => isTagged(readText(path) ?? ''))

export function taggedFilesIn(directory: string): string[] {
  return sourceFiles(directory, ['**/dist/**']).filter(
    (path) => /\.[cm]?tsx?$/.test(path) && holdsTags(path),
  )
}

export function componentsIn(directory: string): string[] {
  return sourceFiles(directory).filter(isComponentFile)
}
