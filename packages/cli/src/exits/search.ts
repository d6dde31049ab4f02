import { type Diagnostic, FieldtagsError, type Project, type Settings } from '@fieldtags/core'
import { NOTICE } from '@fieldtags/core/declare/notice'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { type ExitReport, searchExits, type SearchOptions } from '@fieldtags/core/expand/exits'
import { settingsOfPackage } from '@fieldtags/core/settings'
import { applyAllowances } from './silence.ts'

/** A search as the user sees it: after the setting `unfiltered`, and the comments that silence findings. */
export interface Search extends Omit<ExitReport, 'problems'> {
  diagnostics: Diagnostic[]
}

/** Searches the files whose packages haven't turned that off. Gives nothing if all have. */
export function search(
  project: Project,
  paths: readonly string[],
  options: SearchOptions = {},
): Search | undefined {
  const { unsaved, only } = options
  const isOn = (path: string): boolean => levelFor(project, path) !== 'off'
  const wanted = paths.filter(isOn)
  if (wanted.length === 0 || (only !== undefined && !isOn(only))) return undefined
  const { problems, ...report } = searchExits(project, wanted, options)
  const skipped = new Set(report.skipped.map(({ path }) => path))
  const searched = (only === undefined ? wanted : [only])
    .filter((path) => !skipped.has(path))
    .map((path) =>
      path === unsaved?.path ? unsaved : { path, text: project.host.readFile(path) ?? '' },
    )
    .filter(({ text }) => !text.slice(0, 100).includes(NOTICE))
  const findings = problems.filter(({ place }) => isOn(place.file.path))
  const diagnostics = diagnose(applyAllowances(findings, searched), project.host.root)
  for (const diagnostic of diagnostics)
    if (levelFor(project, diagnostic.file) === 'error') diagnostic.severity = 'error'
  return { ...report, diagnostics }
}

function levelFor(project: Project, path: string): NonNullable<Settings['unfiltered']> {
  try {
    return project.reporting(
      () => settingsOfPackage(project.host.packageOf(path)).unfiltered ?? 'warn',
    )
  } catch (error) {
    // Wrong settings are reported with the tags, and no rule can be read under them.
    if (error instanceof FieldtagsError) return 'off'
    throw error
  }
}
