import type { Diagnostic } from '@fieldtags/core'
import { relative } from 'pathe'

/** An array of diagnostics, with paths from the current folder. */
export function asJson(diagnostics: readonly Diagnostic[]): string {
  const portable = <T extends { file: string }>(one: T): T => ({
    ...one,
    file: relative(process.cwd(), one.file),
  })
  const all = diagnostics.map((one) => ({ ...portable(one), steps: one.steps?.map(portable) }))
  return `${JSON.stringify(all, null, 2)}\n`
}
