import { type Code, type Details, entryOf } from './catalogue.ts'

/** A stretch of a file, in UTF-16 offsets. */
export interface Place {
  file: { path: string; text: string }
  start: number
  end: number
}

/** A diagnostic as the phases pass it around, before its position and frame are worked out. */
export interface Problem {
  code: Code
  message: string
  place: Place
  /** The macro call that led here. */
  reachedFrom?: { label: string; place: Place }
  /** Where it goes wrong, if that is not at `place`: in a helper type, a package or generated code. */
  cause?: Place
  /** The way that a value took, from its source to its exit: "read", "returned by listPosts", "sent". */
  steps?: { label: string; place: Place }[]
  /** Takes the place of the code's usual mend. */
  mend?: string
  /** Problems with one key are reported as one. */
  once?: string
  /** Set for a fault in a permission tag, which matters only where rules are enforced. */
  ofRule?: boolean
}

/** Whether it fails a build. The others are warnings. */
export function isError({ code }: Problem): boolean {
  return entryOf(code).severity !== 'warning'
}

export function problem<C extends Code>(code: C, place: Place, ...details: Details<C>): Problem {
  return { code, message: entryOf(code).message(...(details as never[])), place }
}

export function placeIn<File extends Place['file']>(
  file: File,
  span: { start: number; end: number },
): Place & { file: File } {
  return { file, start: span.start, end: span.end }
}

/** Ends the work at once, where going on to collect further problems makes no sense. */
export class Fatal extends Error {
  readonly problem: Problem

  constructor(found: Problem) {
    super(found.message)
    this.problem = found
  }
}
