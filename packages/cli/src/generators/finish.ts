import { NOTICE } from '@fieldtags/core/declare/notice'
import { noticeFor, OutputError } from '@fieldtags/core/node/write'

/** Puts our notice first, and formats the text as the project's Prettier settings ask. */
export async function finishText(text: string, path: string): Promise<string> {
  const marked = withNotice(text, path)
  const prettier = await import('prettier')
  const { inferredParser } = await prettier.getFileInfo(path)
  if (!inferredParser) return marked.replace(/\n*$/, '\n')
  const config = await prettier.resolveConfig(path, { editorconfig: true, useCache: false })
  try {
    return await prettier.format(marked, { ...config, filepath: path })
  } catch (error) {
    throw new OutputError(
      `The text for ${path} is not valid ${inferredParser}: ${(error as Error).message}`,
    )
  }
}

function withNotice(text: string, path: string): string {
  if (text.split('\n', 2).join().includes(NOTICE)) return text
  if (!path.endsWith('.json')) return `${noticeFor(path)}\n\n${text.replace(/^\n+/, '')}`
  if (!/^\s*\{/.test(text))
    throw new OutputError(
      `${path} must hold one JSON object, so that it can be marked as generated.`,
    )
  return text.replace(/^\s*\{\s*(\}?)/, (_, empty) => `{\n"$comment": "${NOTICE}"${empty || ','}`)
}
