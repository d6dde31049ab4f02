import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { readText } from '@fieldtags/core/node'
import { dirname } from 'pathe'

/** A file that is the same keeps its time, so that nothing restarts for it. */
export function writeIfChanged(path: string, text: string): void {
  if (readText(path) === text) return
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** Whether tsc writes this file: into one of its folders, or beside the source. */
export function isCompiled(path: string, folders: readonly string[]): boolean {
  const source = path.replace(/\.(?:d\.([cm]?)ts|([cm]?)jsx?)$/, '.$1$2ts')
  if (source !== path && (existsSync(source) || existsSync(`${source}x`))) return true
  return folders.some((folder) => path.startsWith(`${folder}/`))
}
