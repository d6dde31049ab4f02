import { globSync } from 'tinyglobby'

const SOURCES = '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte}'

/** The source files below a folder, in a fixed order, without installed packages, hidden folders or `ignore`. */
export function sourceFiles(directory: string, ignore: string[] = []): string[] {
  return globSync(SOURCES, {
    cwd: directory,
    absolute: true,
    ignore: ['**/node_modules/**', ...ignore],
  }).sort()
}
