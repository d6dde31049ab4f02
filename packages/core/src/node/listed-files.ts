import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs'
import { normalize, resolve } from 'pathe'
import type { Tsconfig } from './tsconfig.ts'

export const TYPESCRIPT = /\.[cm]?tsx?$/i

/** A file that `include` may match. Whether it does costs more to tell than reading it. */
export interface Candidate {
  /** As the tsconfig sees it, before links are followed. */
  path: string
  /** How many folders below that of the pattern it lies. */
  depth: number
}

/** The `wanted` files in the folders of a tsconfig's `include`, by their real paths. */
export function candidateFiles(
  { directory, json }: Pick<Tsconfig, 'directory' | 'json'>,
  wanted = TYPESCRIPT,
): Map<string, Candidate> {
  const skipped = new Set(
    json.exclude?.map((pattern) => resolve(directory, pattern.replace(/\/\*\*(?:\/\*)?$/, ''))),
  )
  const listed = new Map<string, Candidate>()
  const walked = new Map<string, number>()
  const walk = (folder: string, real: string, depth: number, levels: number): void => {
    // Links may lead in a circle.
    if (skipped.has(folder) || (walked.get(real) ?? -1) >= levels - depth) return
    walked.set(real, levels - depth)
    for (const entry of entriesOf(folder)) {
      const { name } = entry
      if (name.startsWith('.') || name === 'node_modules') continue
      const path = `${folder}/${name}`
      const target = entry.isSymbolicLink() ? linkTarget(path) : `${real}/${name}`
      if (target === undefined) continue
      if (entry.isDirectory() || (entry.isSymbolicLink() && statSync(target).isDirectory())) {
        if (depth < levels) walk(path, target, depth + 1, levels)
      } else if (wanted.test(name) && !listed.has(target)) listed.set(target, { path, depth })
    }
  }
  const folders = new Map<string, number>()
  for (const pattern of json.include ?? (json.files ? [] : ['**/*'])) {
    const [, fixed, rest] = /^((?:[^*?/]*(?:\/|$))*)(.*)$/.exec(pattern)!
    const base = resolve(directory, fixed!)
    const levels = rest === '' || rest!.includes('**') ? Infinity : rest!.split('/').length - 1
    if (rest === '' && wanted.test(base)) listed.set(base, { path: base, depth: 0 })
    else folders.set(base, Math.max(levels, folders.get(base) ?? 0))
  }
  for (const [folder, levels] of folders) walk(folder, linkTarget(folder) ?? folder, 0, levels)
  return listed
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    // tsc passes over a folder that it can't read, too.
    return []
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return normalize(realpathSync(path))
  } catch {
    return undefined
  }
}
