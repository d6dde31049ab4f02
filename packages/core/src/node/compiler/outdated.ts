import type { Reads } from '../../cache/reads.ts'
import { partsOf, summaryOf } from '../cache/lines.ts'
import { byContent } from '../changes.ts'
import { DISK } from './disk.ts'

const summaryOfFile = byContent((path) => summaryOf(DISK.readFile(path)))

/** Whether each question that a compiler put to the disk gets the same answer again. */
export function stillHold({ lines, parts }: Reads): boolean {
  return [...lines].every(stillHolds) && [...parts].every(stillHold)
}

/**
 * The files whose text has changed, and the lines that still hold. Nothing if any other answer has
 * changed, such as where an import leads, or the text of a file that isn't a source.
 */
export function editsSince(
  { lines, parts, spoiled }: Reads,
  isSource: (path: string) => boolean,
): { edited: string[]; holding: string[] } | undefined {
  if (spoiled || ![...parts].every(stillHold)) return undefined
  const edited: string[] = []
  const holding: string[] = []
  for (const line of lines) {
    if (stillHolds(line)) {
      holding.push(line)
      continue
    }
    const { name, parameters } = partsOf(line)
    const path = parameters[0] as string
    if (name !== 'readFile' || !isSource(path) || !DISK.isFile(path)) return undefined
    edited.push(path)
  }
  return { edited, holding }
}

function stillHolds(line: string): boolean {
  const { name, parameters, summary } = partsOf(line)
  const path = parameters[0] as string
  try {
    if (name === 'readFile') return summaryOfFile(path) === summary
    return summaryOf(DISK[name as keyof typeof DISK](path)) === summary
  } catch {
    return false
  }
}
