import { existsSync, realpathSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { absolutePath, readText } from '@fieldtags/core/node'
import { isSourceFile } from '@fieldtags/core/node/files'
import { isComponentFile } from '@fieldtags/core/read/script'
import type { Context } from './report.ts'

/** The file that a linter is at. */
export interface LintedFile {
  path: string
  /** The whole file, as the editor has it. */
  text: string
  /** Whether the disk has the same text. */
  isSaved: boolean
  /** Where the linter's text starts in ours: after a byte-order mark, or at a component's script. */
  offset: number
}

/** Nothing for what is no source file, such as a code block that a processor cut out of Markdown. */
export function lintedFile(context: Context): LintedFile | undefined {
  const { filename, physicalFilename, sourceCode } = context
  if (filename !== physicalFilename || !isAbsolute(filename) || !isSourceFile(filename))
    return undefined
  const path = absolutePath(existsSync(filename) ? realpathSync(filename) : filename)
  const [text, saved = ''] = [sourceCode.text, readText(path)]
  if (isComponentFile(path) && !text.includes('</script')) {
    // oxlint gives each script block alone. Only the saved file tells what stands around it.
    const offset = text.trim() === '' ? -1 : saved.indexOf(text)
    return offset < 0 ? undefined : { path, text: saved, isSaved: true, offset }
  }
  return saved.replace(/^\uFEFF/, '') === text
    ? { path, text: saved, isSaved: true, offset: saved.length - text.length }
    : { path, text, isSaved: false, offset: 0 }
}
