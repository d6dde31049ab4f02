import { existsSync } from 'node:fs'
import type { Step } from '@fieldtags/core/diagnostics/diagnostic'
import { offsetOf, positionOf } from '@fieldtags/core/diagnostics/frame'
import { absolutePath, readText } from '@fieldtags/core/node'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { join, relative } from 'pathe'

/** A place as a code host wants it. Lines and columns count from 1, and the end is exclusive. */
export interface Region {
  /** From the repository's root, also when the command runs in one of its packages. */
  path: string
  startLine: number
  startColumn: number
  endLine: number
  endColumn: number
}

export function regionOf({ file, line, column, length }: Omit<Step, 'label'>): Region {
  const text = readText(file) ?? ''
  const end = offsetOf(text, line, column) + length
  const last =
    end <= text.length && length > 0
      ? positionOf({ file: { path: file, text }, start: end, end })
      : { line, column: column + length }
  return {
    path: relative(repositoryRoot(), file),
    startLine: line,
    startColumn: column,
    endLine: last.line,
    endColumn: last.column,
  }
}

/** On a runner without git, the checkout has no `.git`. */
function repositoryRoot(): string {
  const folders = foldersFrom(absolutePath('.'))
  const { GITHUB_WORKSPACE: workspace } = process.env
  const isRoot = (folder: string): boolean =>
    existsSync(join(folder, '.git')) || (!!workspace && folder === absolutePath(workspace))
  return folders.find(isRoot) ?? folders[0]!
}
