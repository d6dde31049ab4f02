import { type Place, placeIn } from '../diagnostics/problem.ts'
import type { Tag } from '../read/outline.ts'
import type { SourceFile } from '../sources.ts'

export interface PlacedTag extends Tag {
  file: SourceFile
  /** The parts of a well-formed `@json`. */
  json?: JsonTag
  /** The parts of a well-formed `@accessor`. */
  accessor?: AccessorTag
  /** The parts of a well-formed `@derive`. */
  derive?: DeriveTag
  /** Equal for the `@derive` lines that one declaration has for one role. */
  group?: string
}

export interface DeriveTag {
  role: string
  /** The fields' own names, from the value down. */
  path: string[]
  /** The same in the caller, without the leading `who`. */
  whoPath: string[]
  /** For `in`, the side that is the list. */
  list?: 'value' | 'who'
  /** Set where a type's fields were taken out of their row, so that the path no longer tells the owner. */
  lost?: boolean
}

export type Parameters = Record<string, string | number | boolean>

export interface JsonTag {
  name: string
  omitEmpty: boolean
  omitZero: boolean
  /** `,string` */
  quoted: boolean
  /** `@json -` */
  skip: boolean
}

/** A name of its own, or whether the default one is wanted. */
export interface AccessorTag {
  getter: string | boolean
  setter: string | boolean
}

/** JSDoc's `@access private` is kept under this key, apart from real rules. */
export const JSDOC_ACCESS = 'access (JSDoc)'

/** Written out, because a spread that is then added to costs microseconds in Node 20. */
export function placedIn(file: SourceFile, tag: Tag): PlacedTag {
  const { name, value, spelling, opensLine, proseAfter, survives, start, end } = tag
  return { name, value, spelling, opensLine, proseAfter, survives, start, end, file }
}

export function placeOfTag(tag: PlacedTag): Place {
  return placeIn(tag.file, tag)
}

/** What the letters of a `@pex` grant allow. */
export function actionsOf(letters: string): ('read' | 'create' | 'update')[] {
  const actions: ('read' | 'create' | 'update')[] = []
  if (letters.includes('r')) actions.push('read')
  if (/[cw]/.test(letters)) actions.push('create')
  if (/[uw]/.test(letters)) actions.push('update')
  return actions
}

export function itemsOf(value: string): string[] {
  return value.split(',').map((item) => item.trim())
}

/** `a,b=1,c:X` gives `{ a: true, b: 1, c: 'X' }`. */
export function parseParameters(value: string): Parameters {
  return Object.fromEntries(
    itemsOf(value)
      .filter(Boolean)
      .map((item) => {
        const at = item.search(/[:=]/)
        return at < 0 ? [item, true] : [item.slice(0, at).trim(), typed(item.slice(at + 1).trim())]
      }),
  )
}

function typed(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true'
  // Digits that a number would lose, as in 007 or a long id, stay text.
  const exact = /^-?(?:0|[1-9]\d{0,14})(?:\.\d{1,15})?$/.test(text)
  return exact ? Number(text) : text
}

/** Whether words follow the value. In the Go spelling the quotes say where it ends. */
export function hasProse({ spelling, value, proseAfter }: Tag): boolean {
  return spelling === 'go' ? proseAfter : /[^\s,:=]\s+[^\s,:=]/.test(value)
}
