import type { SourceFile } from '../../sources.ts'
import type { Workspace } from './workspace.ts'

/** Which of a barrel's files may export which name, judged from their text without parsing it. */
interface BarrelIndex {
  paths: string[]
  byName: Map<string, number[]>
  /** Those with an `export *` of their own or with ambient blocks, which may export anything. */
  nested: number[]
}

const DECLARED =
  /\b(?:interface|type|class|enum|namespace|const|as)\s+(?=([^\s<({=:;,]+))|export\s*(?:type\s*)?\{([^}]*)/g
const STAR = /\bexport\s*(?:type\s*)?\*|\bdeclare\s+module\b|<reference\s+path/

/**
 * The files behind a barrel's `export *` lines that seem to export a name, then the rest.
 * So one name costs one parse, however large the barrel.
 */
export function starTargets(
  barrel: SourceFile,
  stars: string[],
  name: string,
  workspace: Workspace,
): { likely: string[]; all: string[] } {
  const indexes = workspace.sources.remember(
    stars,
    () => new Map<string | undefined, BarrelIndex>(),
  )
  const { tsconfig } = workspace
  if (!indexes.has(tsconfig)) indexes.set(tsconfig, indexOf(barrel, stars, workspace))
  const { paths, byName, nested } = indexes.get(tsconfig)!
  const positions = [...new Set([...(byName.get(name) ?? []), ...nested])].sort((a, b) => a - b)
  return { likely: positions.map((position) => paths[position]!), all: paths }
}

function indexOf(barrel: SourceFile, stars: string[], workspace: Workspace): BarrelIndex {
  const paths = stars
    .flatMap((source) => workspace.target(source, barrel) ?? [])
    .filter((path) => !workspace.isUntyped(path, barrel))
  const index: BarrelIndex = { paths, byName: new Map(), nested: [] }
  paths.forEach((path, position) => {
    const text = workspace.host.readFile(path) ?? ''
    if (STAR.test(text)) index.nested.push(position)
    for (const [, declared, list] of text.matchAll(DECLARED)) {
      for (const word of declared ? [declared] : (list?.split(/[\s,]+/) ?? [])) {
        // A slice would keep the whole file's text alive.
        const name = word.length < 13 ? word : [...word].join('')
        const positions = index.byName.get(name)
        if (!positions) index.byName.set(name, [position])
        else if (positions.at(-1) !== position) positions.push(position)
      }
    }
  })
  return index
}
