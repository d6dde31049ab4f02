import type { Method } from '../check/options.ts'
import type { Lines } from './code.ts'
import type { Feature, PieceName } from './pieces.ts'

/** Code that several files import. Its name is a hash of its code, so it is never out of date. */
export interface SharedModule {
  name: string
  code: string
}

/** What some code names and doesn't declare. */
export interface Needs {
  pieces: Set<PieceName>
  /** By the name of a part, each of its exports with the name that it has here. */
  parts: Map<string, Map<string, string>>
}

/** The code of some types, which is the same for every call that reaches them. */
export interface Part {
  code: string
  exports: string[]
  needs: Needs
}

/** A place for the code that the calls of one file have in common with other calls. */
export interface Sharing {
  /** The methods that parts must serve. */
  readonly methods: ReadonlySet<Method>
  readonly modules: SharedModule[]
  /** Gives the part's name. */
  add(part: Part): string
  /** The statements by which a call gets what it needs. */
  bind(needs: Needs, features: readonly Feature[]): Lines
  /** The statements that take the place of the macros' import. */
  header(): string
}

/** 128 bits of a text, as 28 letters and digits. The core also runs in browsers, whose own digests are not synchronous. */
export function digestOf(text: string): string {
  let a = 0x243f6a88
  let b = 0x13198a2e
  let c = 0x299f31d0
  let d = 0x082efa98
  // A few more rounds spread the last characters over all four.
  for (let at = 0; at < text.length + 8; at++) {
    a = (Math.imul(a ^ (at < text.length ? text.charCodeAt(at) : at), 0x9e3779b1) + d) | 0
    b = (Math.imul(b ^ (a >>> 15), 0x85ebca77) + a) | 0
    c = (Math.imul(c ^ (b >>> 13), 0xc2b2ae3d) + b) | 0
    d = (Math.imul(d ^ (c >>> 16), 0x27d4eb2f) + c) | 0
    a = (a << 13) | (a >>> 19)
  }
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(36).padStart(7, '0')).join('')
}
