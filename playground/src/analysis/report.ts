import type { Action } from '@fieldtags/core/check/plan'

export interface Span {
  from: number
  to: number
}

export interface Finding extends Span {
  code: string
  message: string
  mend: string
  line: number
}

export type Mark = 'open' | 'closed' | 'inherits' | 'provided' | 'unsent' | 'recursive'

export interface FieldRow extends Span {
  path: string
  name: string
  depth: number
  /** Set if it differs from the name. */
  wire?: string
  marks: Mark[]
  /** For each column, what is allowed once the fields above this one have had their say. */
  grants: Action[][]
}

export interface RoleColumn {
  /** `null` is a caller with none of the roles. */
  role: string | null
  derived: boolean
}

export interface RoleTable {
  /** The call, such as `permissions<Employee>()`. */
  title: string
  columns: RoleColumn[]
  rows: FieldRow[]
  truncated: boolean
  /** A call in a static block gives no object whose methods could be tried. */
  inClass: boolean
}

/** What a call of any other macro comes to. */
export interface Sheet {
  title: string
  headings: string[]
  rows: string[][]
  /** The whole literal, where the rows show only part of it. */
  literal?: string
}

export interface Build {
  expanded: string
  /** The line of the first macro call. */
  firstCallLine: number
  tables: RoleTable[]
  sheets: Sheet[]
  /** The module as JavaScript for the sandbox, or why there is none. */
  script: { text: string } | { failure: string }
}

export type Report = { build: Build } | { findings: Finding[] }

/** A report on trouble that has no place in the source. */
export function failedReport(code: string, message: string, mend: string): Report {
  return { findings: [{ code, message, mend, line: 1, from: 0, to: 0 }] }
}
