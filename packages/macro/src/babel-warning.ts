import { existsSync } from 'node:fs'
import { formatDiagnostic, type Expansion } from '@fieldtags/core'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { problem } from '@fieldtags/core/diagnostics/problem'
import { relative } from 'pathe'
import type { CacheKey } from './babel-options.ts'

/** One remedy serves all files, so a process says it once. */
let warned = false

/** Warns if a file's macros read a type from another file, and no cache key covers that. */
export function warnIfUncached(
  file: { path: string; text: string },
  { edits, dependencies }: Expansion,
  cacheKey: CacheKey | undefined,
  root: string,
): void {
  const covered = cacheKey?.covers([file.path, ...dependencies])
  const source = dependencies.find((path) => !path.endsWith('.json') && existsSync(path))
  if (covered || warned || !source) return
  warned = true
  const { start, end } = edits.find(({ kind }) => kind !== 'import') ?? edits[0]!
  const found = problem('uncached-types', { file, start, end }, relative(root, source))
  console.warn(`[fieldtags] ${formatDiagnostic(diagnose([found], root)[0]!, root)}`)
}
