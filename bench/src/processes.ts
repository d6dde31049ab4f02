import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ROUNDS } from './results.ts'

/** Runs a worker in a fresh process, so that no side warms the engine for another, and gives what it prints. */
export function worker<T>(name: string, ...args: string[]): T {
  return workerOn(process.execPath, name, ...args)
}

export function workerOn<T>(node: string, name: string, ...args: string[]): T {
  const output = execFileSync(node, [join(import.meta.dirname, `${name}.js`), ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  return JSON.parse(output.trim().split('\n').at(-1)!) as T
}

/** Measures each side in turn, several times over, so that a slow moment hits them all alike. */
export function alternate<Side extends string, T>(
  sides: readonly Side[],
  measure: (side: Side) => T,
): Record<Side, T[]> {
  const samples = Object.fromEntries(sides.map((side) => [side, [] as T[]])) as Record<Side, T[]>
  for (let round = 0; round < ROUNDS; round++)
    for (const side of sides) samples[side].push(measure(side))
  return samples
}

/** The project gets a `node_modules` of its own, so that it shares its cache with no other. */
export function writeProject(name: string, files: Iterable<[string, string]>): string {
  const root = join(import.meta.dirname, name)
  mkdirSync(join(root, 'node_modules'), { recursive: true })
  for (const [path, text] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), text)
  }
  return root
}

export function clearCache(root: string): void {
  rmSync(join(root, 'node_modules/.cache/fieldtags'), { recursive: true, force: true })
}
