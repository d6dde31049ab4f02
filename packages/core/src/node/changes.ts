import { statSync } from 'node:fs'
import { dirname } from 'pathe'

/** The clock that stamps files runs a tick or two behind `Date.now()`. */
const LAG_MS = 20

/** Whether any of these files may have been written, made or removed since a moment. */
export function changedSince(files: Iterable<string>, moment: number): boolean {
  for (const file of files) if (changeTime(file) >= moment - LAG_MS) return true
  return false
}

/** Unlike the modification time, no tool can set this one back. A missing file has its folder's. */
function changeTime(path: string): number {
  try {
    return statSync(path).ctimeMs
  } catch {
    return dirname(path) === path ? Infinity : changeTime(dirname(path))
  }
}
