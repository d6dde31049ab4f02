import type { Reads } from '../../cache/reads.ts'
import { partsOf, summaryOf } from '../cache/lines.ts'
import { byContent } from '../changes.ts'
import { DISK } from './disk.ts'
import type { RecordedCompiler, RecordedCompilers } from './index.ts'

const summaryOfFile = byContent((path) => summaryOf(DISK.readFile(path)))

/**
 * A running program is kept while its files are untouched. A package that is linked elsewhere, or a
 * folder that is swapped for an older one, touches none. So after a refresh its look-ups are asked again.
 */
export function verifiedCompilers(compilers: RecordedCompilers): RecordedCompilers {
  let verified = new WeakSet<RecordedCompiler>()
  return {
    programFor(file, ...rest) {
      let compiler = compilers.programFor(file, ...rest)
      if ('reason' in compiler || verified.has(compiler)) return compiler
      if (!stillHold(compiler.readsFor(file.path))) {
        compilers.close()
        compiler = compilers.programFor(file, ...rest)
      }
      if (!('reason' in compiler)) verified.add(compiler)
      return compiler
    },
    refresh() {
      verified = new WeakSet()
      compilers.refresh()
    },
    close: () => compilers.close(),
  }
}

function stillHold({ lines, parts }: Reads): boolean {
  return [...lines].every(stillHolds) && [...parts].every(stillHold)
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
