import { createFilter } from 'unplugin-utils'
import { INSTALLED, type Options, SCRIPTS } from './options.ts'

/** Whether a file is one to look for macros in. Globs start at `root`. */
export function fileFilter(
  { include, exclude = INSTALLED }: Options,
  root: string,
): (path: string) => boolean {
  const chosen = createFilter(include, exclude, { resolve: root })
  return (path) => SCRIPTS.test(path) && chosen(path)
}
