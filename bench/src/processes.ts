import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Runs a worker in a fresh process, so that no side warms the engine for another, and gives what it prints. */
export function worker<T>(name: string, ...args: string[]): T {
  const output = execFileSync(
    process.execPath,
    [join(import.meta.dirname, `${name}.js`), ...args],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  )
  return JSON.parse(output.trim().split('\n').at(-1)!) as T
}

/** Measures each side in turn, several times over, so that a slow moment hits them all alike. */
export function alternate<Side extends string, T>(
  rounds: number,
  sides: readonly Side[],
  measure: (side: Side) => T,
): Record<Side, T[]> {
  const samples = Object.fromEntries(sides.map((side) => [side, [] as T[]])) as Record<Side, T[]>
  for (let round = 0; round < rounds; round++)
    for (const side of sides) samples[side].push(measure(side))
  return samples
}

export function writeProject(name: string, files: Iterable<[string, string]>): string {
  const root = join(import.meta.dirname, name)
  for (const [path, text] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), text)
  }
  return root
}
