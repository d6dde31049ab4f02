import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { writeProject } from './processes.ts'
import type { Cost } from './results.ts'

const compilerOptions = {
  strict: true,
  module: 'preserve',
  target: 'es2023',
  skipLibCheck: true,
  noEmit: true,
}

/** A project with a tsconfig for its folder `src`, and with the package `compiler` as its TypeScript. */
export function writeTypedProject(
  name: string,
  sources: Iterable<[string, string]>,
  compiler = 'typescript',
): string {
  const root = writeProject(name, [
    ['package.json', '{ "private": true, "type": "module" }'],
    ['tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] })],
    ...sources,
  ])
  symlinkSync(join(root, '../node_modules', compiler), join(root, 'node_modules/typescript'))
  return root
}

/** The time of the project's own `tsc`. Its memory isn't measured. */
export function typeCheck(root: string): Cost {
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const start = performance.now()
  execFileSync(process.execPath, [tsc, '-p', root], { stdio: 'inherit' })
  return { time: performance.now() - start, memory: 0 }
}
