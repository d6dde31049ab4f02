import { realpathSync } from 'node:fs'
import { foldersFrom, readJson } from '@fieldtags/core/node/folders'
import { join, normalize } from 'pathe'

export interface Package {
  name: string
  /** Its real path, from which its own dependencies resolve under pnpm too. */
  folder: string
  /** The names of the packages that it may load. */
  needs: string[]
}

const LOADED = ['dependencies', 'optionalDependencies', 'peerDependencies']

/** These packages as they resolve from `root`, and all that they need in turn. */
export function installedPackages(root: string, names: string[]): Package[] {
  const found = new Map<string, Package>()
  const add = (from: string, wanted: string[]): void => {
    for (const one of wanted.flatMap((name) => packageFrom(from, name) ?? []))
      if (!found.has(one.folder)) found.set(one.folder, one)
  }
  add(root, names)
  for (const { folder, needs } of found.values()) add(folder, needs)
  return [...found.values()]
}

function packageFrom(from: string, name: string): Package | undefined {
  for (const above of foldersFrom(from)) {
    const folder = join(above, 'node_modules', name)
    const manifest = readJson(join(folder, 'package.json'))
    if (!manifest) continue
    const needs = LOADED.flatMap((key) => Object.keys(manifest[key] ?? {}))
    return { name, folder: normalize(realpathSync(folder)), needs }
  }
  return undefined
}
