import { globSync } from 'tinyglobby'

const EXTENSIONS = 'ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte'
const SOURCES = `**/*.{${EXTENSIONS},${EXTENSIONS.toUpperCase()}}`

export function isSourceFile(path: string): boolean {
  return EXTENSIONS.split(',').includes(path.slice(path.lastIndexOf('.') + 1).toLowerCase())
}

/** The source files below a folder, in a fixed order, without installed packages, hidden folders or `ignore`. */
export function sourceFiles(directory: string, ignore: string[] = []): string[] {
  return globSync(SOURCES, {
    cwd: directory,
    absolute: true,
    ignore: ['**/node_modules/**', ...ignore],
  }).sort()
}
