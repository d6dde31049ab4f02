import { runInNewContext } from 'node:vm'
import { FieldtagsError } from '@fieldtags/core'
import { memoryProject } from '../../support/memory.ts'
import { READERS } from './readers.ts'

export type Verdict = { code: string } | { diagnostics: string[] }

/** The code or the diagnostics for a source. Any other error is a crash, and is thrown. */
export function verdictOn(source: string, reader: keyof typeof READERS, file = 'main.ts'): Verdict {
  try {
    const result = memoryProject({}, READERS[reader]).transformSync(source, `/app/${file}`)
    return { code: result?.code ?? source }
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
    return {
      diagnostics: error.diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`),
    }
  }
}

/** A file in which `comments` stand at the field `secret`, and `rest` follows the type. */
export function sourceWith({ above = '', beside = '', onType = '', rest = '' }): string {
  return `import { permissions } from 'fieldtags/macro'
${onType}
interface Account {
  /** @pex user:r */
  id: number
  ${above}
  secret: string ${beside}
}
${rest}
export const Accounts = permissions<Account>()
`
}

/**
 * Turns a hang into a failure: the test runner can't interrupt a regular expression. The limit is
 * no measure of speed. Linear work takes a small part of it, and quadratic work many times as long.
 */
export function unlessHung<T>(work: () => T): T {
  return runInNewContext('work()', { work }, { timeout: 60_000 })
}
