import type { Host } from '../host.ts'
import { memoized } from '../memoized.ts'
import { isDeclarationFile } from '../read/script.ts'

/**
 * Tells the sources of a package that lies beside the one of `output`, as in a workspace. tsc takes a file
 * that is imported by a relative path for the project's own, and then wants it under `rootDir`.
 */
export function linkedSources(
  host: Host,
  own: ReadonlyMap<string, unknown>,
  output: string,
): (path: string) => boolean {
  const home = host.packageOf(output)?.directory
  return memoized((path: string) => {
    if (!home || own.has(path) || path.startsWith(`${home}/`) || isDeclarationFile(path))
      return false
    const other = host.packageOf(path)
    return !!other && !output.startsWith(`${other.directory}/`)
  })
}
