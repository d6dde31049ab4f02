import { dirname } from 'pathe'
import { readText } from './host.ts'

/** A folder, and each one above it. */
export function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))]
}

/** The object in a JSON file around the package. One that is missing or broken says nothing. */
export function readJson(path: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(readText(path)?.replace(/^\uFEFF/, '') ?? ''))
  } catch {
    return undefined
  }
}
