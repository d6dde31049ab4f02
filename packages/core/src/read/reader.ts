import type { Outline } from './outline.ts'
import type { Script } from './script.ts'

/** Turns code into an outline with one parser. It throws a `ReadFailure` for bad syntax. */
export interface Reader {
  read(script: Script): Outline
  /** The same, with the parsing done off the main thread. */
  readAsync?(script: Script): Promise<Outline>
}
