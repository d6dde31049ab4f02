import { withoutMark } from './as-written.ts'
import { Expander } from './expander.ts'
import { onSameLines } from './same-lines.ts'

let expander: Expander | undefined

/** A file's expanded text, or `''` if it has no macros. It keeps the lines, since ts-node reads no source map of ours. */
export default function expand(code: string, path: string): string {
  const result = (expander ??= new Expander({})).transformSync(withoutMark(code), path)
  expander.closeWhenIdle()
  return result ? onSameLines(result) : ''
}
