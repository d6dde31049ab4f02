import { createRequire } from 'node:module'
import { readText } from '../host.ts'

/** The build of the package sets it. Source that runs as it is has none, and so no cache. */
declare const FIELDTAGS_BUILD: string | undefined

/** Tells this build of the package from every other. */
export function ownVersion(): string | undefined {
  if (typeof FIELDTAGS_BUILD !== 'string') return undefined
  return `${FIELDTAGS_BUILD} ${installedVersion('fieldtags')}`
}

/** The version at the end of a chain of packages, each as the one before it finds it. None is loaded. */
export function installedVersion(...chain: string[]): string | undefined {
  try {
    const manifest = chain.reduce(
      (from, name) => createRequire(from).resolve(`${name}/package.json`),
      import.meta.url,
    )
    // Node keeps the code that it has loaded, so the version must not move on without it.
    if (!versions.has(manifest))
      versions.set(manifest, (JSON.parse(readText(manifest)!) as { version: string }).version)
    return versions.get(manifest)
  } catch {
    return undefined
  }
}

const versions = new Map<string, string>()
