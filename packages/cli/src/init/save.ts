import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { readText } from '@fieldtags/core/node'
import { OutputError } from '@fieldtags/core/node/write'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { dirname, resolve } from 'pathe'
import type { Change } from './draft.ts'

type Changes = ReadonlyMap<string, Change>

const ANYONE_WRITES = 0o222

function failure(path: string, reason: unknown, outcome = 'Nothing was changed.'): OutputError {
  const { code = reason } = reason as NodeJS.ErrnoException
  return new OutputError(`${path} can't be written (${code}). ${outcome}`)
}

/** Throws for the first file that is read-only, or whose folder is. */
export function requireWritable(root: string, changes: Changes): void {
  for (const path of changes.keys()) {
    const nearest = foldersFrom(resolve(root, path)).find((one) => existsSync(one))!
    // The superuser may write any file, but the mode still says what its owner wants.
    if ((statSync(nearest).mode & ANYONE_WRITES) === 0) throw failure(path, 'it is read-only')
    try {
      accessSync(nearest, constants.W_OK)
    } catch (error) {
      throw failure(path, error)
    }
  }
}

/** Writes every change. If one fails, the files and folders are put back as they were. */
export function saveAll(root: string, changes: Changes): void {
  requireWritable(root, changes)
  const undos: [path: string, undo: () => void][] = []
  for (const [path, { before, after }] of changes) {
    const file = resolve(root, path)
    try {
      const folder = mkdirSync(dirname(file), { recursive: true })
      if (folder) undos.push([path, () => rmSync(folder, { recursive: true })])
      // Noted first, since a full disk leaves half a file.
      undos.push([path, () => restore(file, before)])
      // In place, to keep the file's mode and links.
      writeFileSync(file, after)
    } catch (error) {
      const lost = undos.toReversed().flatMap(([name, undo]) => (succeeds(undo) ? [] : name))
      throw failure(path, error, lost[0] && `These could not be put back: ${lost.join(', ')}.`)
    }
  }
}

function restore(file: string, text: string | undefined): void {
  if (readText(file) === text) return
  if (text === undefined) rmSync(file)
  else writeFileSync(file, text)
}

function succeeds(work: () => void): boolean {
  try {
    work()
    return true
  } catch {
    return false
  }
}
