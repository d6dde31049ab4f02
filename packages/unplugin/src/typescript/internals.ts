import type ts from 'typescript'
import type { TypeScript } from './apply-edits.ts'

// What builder.ts uses of TypeScript that its API doesn't declare. test/compilers and
// test/toolchains run it on the oldest and the newest of the versions that are let through here.

/** The part of a .tsbuildinfo file that says what the next build emits. An id is a place in `fileNames`, from 1. */
export interface BuildState {
  fileNames: string[]
  affectedFilesPendingEmit?: (number | [number, number?])[]
  emitDiagnosticsPerFile?: [number, { code: number }[]][]
}

export interface Program extends ts.Program {
  /** ts-patch's name for the compiler's own `emit`. */
  originalEmit?: ts.Program['emit']
  /** A builder adds this. */
  getBuildInfo?(...parameters: unknown[]): object
}

/** The value of `emitOnlyDtsFiles` that asks for JavaScript alone. */
export const ONLY_JAVASCRIPT = 0 as unknown as boolean

const KNOWN_VERSIONS = /^(?:5\.[4-9]|6\.\d+)$/

/** On another version, an incremental build could keep an old rule without a word. */
export function requireKnownInternals({ version, versionMajorMinor }: TypeScript): void {
  if (KNOWN_VERSIONS.test(versionMajorMinor)) return
  throw new Error(
    `fieldtags: this transformer works with TypeScript 5.4 to 6, and the build runs on ${version}. Install one of those.`,
  )
}

/** Up to 5.5 it lies under `program`. A build that isn't incremental has none. */
export function stateIn(buildInfo: object): BuildState | undefined {
  const state = (buildInfo as { program?: object }).program ?? buildInfo
  return 'fileNames' in state ? (state as BuildState) : undefined
}
