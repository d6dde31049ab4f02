import { candidateFiles } from '@fieldtags/core/node/listed-files'
import { parseTsconfig } from 'get-tsconfig'
import { dirname, relative } from 'pathe'

/** The part of Turbopack's loader context that we use. */
export interface TurbopackContext {
  mode?: string
  _module?: object
  addContextDependency(folder: string): void
}

const foldersByConfig = new Map<string, string[]>()

export function isTurbopack({ _module: module }: TurbopackContext): boolean {
  return !!module && Reflect.get(module, '__reserved') === 'TurbopackContext'
}

/** Turbopack takes no plugin and ignores `cacheable`. So the loader tells it of more than the files that were read. */
export function keepTurbopackCurrent(
  context: TurbopackContext,
  tsconfig: string | undefined,
): void {
  // Its cache on disk counts each variable that a loader reads, and Next.js sets this one anew in each run.
  void process.env.NEXT_PRIVATE_START_TIME
  if (context.mode !== 'development' || tsconfig === undefined) return
  // A new file in any of these could augment a type.
  if (!foldersByConfig.has(tsconfig)) foldersByConfig.set(tsconfig, sourceFolders(tsconfig))
  for (const folder of foldersByConfig.get(tsconfig)!) context.addContextDependency(folder)
}

/** The folders beside a tsconfig that have its sources. Its own holds the output and the packages, which are too many to watch. */
function sourceFolders(tsconfig: string): string[] {
  const directory = dirname(tsconfig)
  const names = [...candidateFiles({ directory, json: parseTsconfig(tsconfig) }).values()].flatMap(
    ({ path }) => /^[^./][^/]*(?=\/)/.exec(relative(directory, path))?.[0] ?? [],
  )
  return [...new Set(names)].map((name) => `${directory}/${name}`)
}
