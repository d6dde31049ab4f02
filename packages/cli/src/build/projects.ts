import { realpathSync } from 'node:fs'
import { absolutePath } from '@fieldtags/core/node'
import { isFile } from '@fieldtags/core/node/tsconfig'
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig'
import { dirname, join, normalize, relative, resolve } from 'pathe'
import { UsageError } from '../usage.ts'

/** The real path of the tsconfig at a path, which may be its folder. */
export function configAt(named: string): string | undefined {
  const path = [named, join(named, 'tsconfig.json')].find(isFile)
  return path && normalize(realpathSync(path))
}

/** The tsconfig that is named, or else the nearest. */
export function findConfig(named: string | undefined): string {
  if (named !== undefined) {
    const path = configAt(named)
    if (path) return path
    throw new UsageError(`${JSON.stringify(named)} is no tsconfig, and no folder that has one.`)
  }
  for (let folder = absolutePath('.'); ; folder = dirname(folder)) {
    const path = configAt(folder)
    if (path) return path
    if (dirname(folder) === folder)
      throw new UsageError('There is no tsconfig.json here or above. Name one with --project.')
  }
}

/** Whether a tsconfig has no files, and only lists other projects. */
export function isSolution({ files, include, references }: TsConfigJsonResolved): boolean {
  return !!references?.length && files?.length === 0 && !include?.length
}

/** The projects that `tsc -b` compiles for these tsconfigs, each after those that it refers to. */
export function inBuildOrder(tsconfigs: readonly string[]): string[] {
  const done = new Set<string>()
  const order: string[] = []
  const visit = (path: string, waiting: string[]): void => {
    if (done.has(path)) return
    if (waiting.includes(path)) {
      const circle = [...waiting, path].map((one) => relative('.', one)).join(' → ')
      throw new UsageError(`Projects refer to each other in a circle: ${circle}`)
    }
    const config = readConfig(path)
    for (const reference of config.references ?? [])
      visit(findConfig(resolve(dirname(path), reference.path)), [...waiting, path])
    done.add(path)
    if (!isSolution(config)) order.push(path)
  }
  for (const path of tsconfigs) visit(path, [])
  return order
}

function readConfig(path: string): TsConfigJsonResolved {
  try {
    return parseTsconfig(path)
  } catch (error) {
    throw new UsageError(`${relative('.', path)} can't be read: ${(error as Error).message}`)
  }
}
