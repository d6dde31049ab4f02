import { dirname } from 'pathe'
import type { Place } from '../diagnostics/problem.ts'
import { grouped } from '../grouped.ts'
import type { Project } from '../project.ts'
import type { InferringHost } from '../resolve/compiler/compiler.ts'
import {
  type ExitReport,
  isSearched,
  type SearchOptions,
  searchProgram,
} from './exits-of-program.ts'

export type { ExitReport, SearchOptions }

/** Finds the protected fields that these files send or write unfiltered. Without any permission tag near them, it does nothing. */
export function searchExits(
  project: Project,
  paths: readonly string[],
  options: SearchOptions = {},
): ExitReport {
  const report: ExitReport = { problems: [], exits: 0, unfollowed: [], skipped: [], illTyped: [] }
  const host: InferringHost = project.host
  const sources = paths.filter((path) => isSearched(path, host))
  if (!host.hasPermissionTags?.(sources, options.unsaved?.text)) return report
  // Asking for each file takes too long for an editor, and the files of a folder rarely differ.
  const folders = [
    ...grouped(sources, (path) => [
      options.only && path !== options.only ? dirname(path) : path,
    ]).values(),
  ]
  const programs = new Map(
    [
      ...grouped(folders, ([path]) => [
        project.tsconfigOf(path!) ?? host.packageOf(path!)?.file ?? '',
      ]),
    ].map(([key, all]) => [key, all.flat()]),
  )
  for (const group of programs.values()) {
    if (options.only && !group.includes(options.only)) continue
    searchProgram(project, group, options, report)
    // One program at a time keeps the memory of a large workspace down.
    if (programs.size > 1 && !options.only) project.close()
  }
  // A package of a workspace is part of each program that imports it.
  const wanted = new Set(options.only ? [options.only] : paths)
  const once = <T>(all: T[], placeOf: (one: T) => Place, kind: (one: T) => string): T[] =>
    [
      ...new Map(
        all
          .filter((one) => wanted.has(placeOf(one).file.path))
          .toReversed()
          .map((one) => [`${kind(one)} ${placeOf(one).file.path} ${placeOf(one).start}`, one]),
      ).values(),
    ].sort((one, other) => compare(placeOf(one), placeOf(other)))
  return {
    ...report,
    problems: once(
      report.problems,
      ({ place }) => place,
      ({ code }) => code,
    ),
    unfollowed: once(
      report.unfollowed,
      (place) => place,
      () => '',
    ),
  }
}

function compare(one: Place, other: Place): number {
  return one.file.path === other.file.path
    ? one.start - other.start
    : one.file.path < other.file.path
      ? -1
      : 1
}
