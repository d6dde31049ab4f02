import { mayUseMacros } from '@fieldtags/core'
import { readText } from '@fieldtags/core/node'
import { Expander } from '../expander.ts'
import { withInlineMap } from '../inline-map.ts'
import { INSTALLED, SCRIPTS } from '../options.ts'

/** Gives a file's expanded text with its map, or `undefined` if it has no macros. */
export type ExpandFile = (path: string) => string | undefined

export function expanderOfFiles(): ExpandFile {
  let expander: Expander | undefined
  return (path) => {
    const source = SCRIPTS.test(path) && !INSTALLED.test(path) && readText(path)
    if (!source || !mayUseMacros(source)) return undefined
    const result = (expander ??= new Expander({})).transformSync(source, path)
    expander.closeWhenIdle()
    return result ? withInlineMap(result) : undefined
  }
}
