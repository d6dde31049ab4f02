import { type Edit, FieldtagsError, type Project } from '@fieldtags/core'
import { relative } from 'pathe'

/** The code that edits put in, without their places. */
export function generatedCode(edits: readonly Edit[] = []): string[] {
  return edits.flatMap((edit) =>
    edit.kind === 'expression' ? edit.before : edit.kind === 'members' ? edit.text : [],
  )
}

/**
 * Throws if an earlier tool changed what a file's macros expand to. With its types stripped, a
 * field would hold free-form data, and all that is nested in it would pass unfiltered.
 */
export function requireAsWritten(project: Project, code: string, path: string): void {
  const written = project.host.readFile(path)
  if (written === undefined || withoutMark(written) === withoutMark(code)) return
  const expected = new Set(generatedCode(project.expand(written, path)?.edits).map(unspaced))
  try {
    const given = generatedCode(project.expand(code, path)?.edits)
    if (given.every((text) => expected.has(unspaced(text)))) return
  } catch (error) {
    if (!(error instanceof FieldtagsError)) throw error
  }
  throw new Error(
    `fieldtags: another tool changed the types or tags of ${relative(project.host.root, path)} ` +
      'before its macros were expanded. fieldtags must run before the TypeScript compiler.',
  )
}

export function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, '')
}

/** `structInfo` quotes types as they are written, so mere reformatting shows in its output. */
function unspaced(text: string): string {
  return text.replace(/\s|\\[nr]/g, '')
}
