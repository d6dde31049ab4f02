import { createFilter } from 'unplugin-utils'
import { INSTALLED, type Options, SCRIPTS } from './options.ts'

/** Whether a file is one to look for macros in. */
export function fileFilter({ include, exclude = INSTALLED }: Options): (path: string) => boolean {
  const chosen = createFilter(include, exclude)
  return (path) => SCRIPTS.test(path) && chosen(path)
}
