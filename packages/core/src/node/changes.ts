import { type Stats, statSync } from 'node:fs'
import { dirname } from 'node:path'

/** The clock that stamps files runs a tick or two behind `Date.now()`. */
const LAG_MS = 20

/** Whether any of these files may have been written, made or removed since a moment. */
export function changedSince(files: Iterable<string>, moment: number): boolean {
  for (const file of files) if (changeTime(file) >= moment - LAG_MS) return true
  return false
}

/** Unlike the modification time, no tool can set this one back. A missing file has its folder's. */
function changeTime(path: string): number {
  return statsOf(path)?.ctimeMs ?? (dirname(path) === path ? Infinity : changeTime(dirname(path)))
}

/** Some file systems stamp files to the second, or to two. */
const SETTLED_MS = 2500

/** Whether a file is so new that another write could leave its stamp the same. */
export function isRecent({ ctimeMs }: Stats): boolean {
  return Date.now() - ctimeMs < SETTLED_MS
}

/**
 * Keeps what `work` makes of a file's content for as long as the process runs, and the file is
 * the same one and untouched. The first time, the content is always read.
 */
export function byContent<T>(work: (path: string) => T): (path: string) => T {
  const known = new Map<string, { stamp: string; value: T }>()
  return (path) => {
    const stats = statsOf(path)
    if (!stats || isRecent(stats)) return work(path)
    const stamp = stampOf(stats)
    if (known.get(path)?.stamp !== stamp) known.set(path, { stamp, value: work(path) })
    return known.get(path)!.value
  }
}

/** Differs once a path leads to another file, or the file is written. No tool can keep it the same. */
export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.dev} ${stats.ino} ${stats.ctimeMs}` : ''
}

/** What each path was found to be, while `atOneMoment` runs. */
let looked: Map<string, Stats | undefined> | undefined

/**
 * Runs short work that writes nothing, and looks at each path once for all of it. Checking a program
 * asks about every file several times. A change in the meantime is seen by the next work.
 */
export function atOneMoment<T>(work: () => T): T {
  const outer = looked
  looked ??= new Map()
  try {
    return work()
  } finally {
    looked = outer
  }
}

/** Nothing for a path that leads nowhere, for whatever reason. */
export function statsOf(path: string): Stats | undefined {
  if (!looked) return look(path)
  if (!looked.has(path)) looked.set(path, look(path))
  return looked.get(path)
}

function look(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}
