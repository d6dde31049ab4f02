// oxlint-disable import/default -- `?raw` gives a file's text, not its exports
// oxlint-disable-next-line typescript/triple-slash-reference -- for the projects that import this one
/// <reference path="./raw.d.ts" />
import { LIMITS } from '../limits.ts'
import { wordPattern } from '../names.ts'
import accept from './runtime/accept.js?raw'
import branches from './runtime/branches.js?raw'
import clean from './runtime/clean.js?raw'
import dates from './runtime/dates.js?raw'
import errors from './runtime/errors.js?raw'
import extract from './runtime/extract.js?raw'
import freeForm from './runtime/free-form.js?raw'
import grants from './runtime/grants.js?raw'
import json from './runtime/json.js?raw'
import kinds from './runtime/kinds.js?raw'
import locks from './runtime/locks.js?raw'
import merge from './runtime/merge.js?raw'
import methods from './runtime/methods.js?raw'
import objects from './runtime/objects.js?raw'
import ownRules from './runtime/own-rules.js?raw'
import owners from './runtime/owners.js?raw'
import patch from './runtime/patch.js?raw'
import queries from './runtime/queries.js?raw'
import read from './runtime/read.js?raw'
import relations from './runtime/relations.js?raw'
import subject from './runtime/subject.js?raw'
import symbols from './runtime/symbols.js?raw'
import tables from './runtime/tables.js?raw'
import usual from './runtime/usual.js?raw'
import wire from './runtime/wire.js?raw'

export type PieceName =
  | keyof typeof import('./runtime/accept.js')
  | keyof typeof import('./runtime/branches.js')
  | keyof typeof import('./runtime/clean.js')
  | keyof typeof import('./runtime/dates.js')
  | keyof typeof import('./runtime/errors.js')
  | keyof typeof import('./runtime/extract.js')
  | keyof typeof import('./runtime/free-form.js')
  | keyof typeof import('./runtime/grants.js')
  | keyof typeof import('./runtime/json.js')
  | keyof typeof import('./runtime/kinds.js')
  | keyof typeof import('./runtime/locks.js')
  | keyof typeof import('./runtime/merge.js')
  | keyof typeof import('./runtime/methods.js')
  | keyof typeof import('./runtime/objects.js')
  | keyof typeof import('./runtime/own-rules.js')
  | keyof typeof import('./runtime/owners.js')
  | keyof typeof import('./runtime/patch.js')
  | keyof typeof import('./runtime/queries.js')
  | keyof typeof import('./runtime/read.js')
  | keyof typeof import('./runtime/relations.js')
  | keyof typeof import('./runtime/subject.js')
  | keyof typeof import('./runtime/symbols.js')
  | keyof typeof import('./runtime/tables.js')
  | keyof typeof import('./runtime/usual.js')
  | keyof typeof import('./runtime/wire.js')

/** Each export of a file by its name, without JSDoc, and with the limits as numbers. */
export function piecesIn(source: string): [name: string, text: string][] {
  const [, ...exported] = source
    .replaceAll('\r\n', '\n')
    .replace(/^ *\/\*\*[^]*?\*\/\n/gm, '')
    .replace(/^ *\/\/ prettier-ignore\n/gm, '')
    .replace(/\bLIMITS\.(\w+)/g, (_, name: keyof typeof LIMITS) => String(LIMITS[name]))
    .split(/^export /m)
  return exported.map((text) => [/^\w+ (\w+)/.exec(text)![1]!, text.trimEnd()])
}

/**
 * The fixed pieces of generated code: every export of the files in `runtime`. A call gets only those
 * that it uses. They are taken as text, so that the output is the same however this package is built.
 */
export const PIECES = Object.fromEntries(
  [
    symbols,
    errors,
    kinds,
    usual,
    objects,
    relations,
    json,
    dates,
    wire,
    freeForm,
    owners,
    grants,
    tables,
    read,
    extract,
    clean,
    accept,
    branches,
    patch,
    merge,
    locks,
    queries,
    methods,
    ownRules,
    subject,
  ].flatMap(piecesIn),
) as Record<PieceName, string>

/** The pieces that only one kind of type needs. Each is called from `if` statements that do nothing else. */
const FEATURES = {
  choice: ['readChoice', 'acceptChoice', 'mergeChoice'],
  set: ['readSet', 'acceptSet'],
  map: ['readMap', 'acceptMap', 'mergeMap'],
  free: ['readFreeForm', 'acceptFreeForm', 'locksFreeForm'],
  date: ['dateOf'],
  index: ['eachEntry', 'acceptEntries'],
  quoted: ['fromText'],
} satisfies Record<string, PieceName[]>

export type Feature = keyof typeof FEATURES

const PIECE_NAMES = Object.keys(PIECES) as PieceName[]

/** The calls of a project mostly ask for the same few sets. */
const ASSEMBLED = new Map<string, string>()
const MOST_ASSEMBLED = 200

/** These pieces and all that they name, without the statements for kinds of type that aren't there. */
export function piecesFor(used: ReadonlySet<PieceName>, features: readonly Feature[]): string {
  const key = [...used, ...features].sort().join()
  if (!ASSEMBLED.has(key)) {
    if (ASSEMBLED.size >= MOST_ASSEMBLED) ASSEMBLED.clear()
    ASSEMBLED.set(key, assemble(used, features))
  }
  return ASSEMBLED.get(key)!
}

function assemble(used: ReadonlySet<PieceName>, features: readonly Feature[]): string {
  const absent = Object.entries(FEATURES).flatMap(([feature, names]) =>
    features.includes(feature as Feature) ? [] : names,
  )
  const needless = new RegExp(
    `^ *if \\([^;{]*?\\b(?:${absent.join('|') || '$^'})\\([^;]*;\\n`,
    'gm',
  )
  const anyPiece = wordPattern(PIECE_NAMES)
  const texts = new Map<PieceName, string>()
  const needed = new Set(used)
  for (const name of needed) {
    const text = PIECES[name].replace(needless, '')
    texts.set(name, text)
    // A name counts unless it is a property, or in a comment or a string.
    const code = text.replace(/^ *\/\/.*|(?<!')"[^"\n]*"|(?<!\.)\.\w+/gm, '')
    for (const other of code.match(anyPiece) ?? []) needed.add(other as PieceName)
  }
  return PIECE_NAMES.flatMap((name) => texts.get(name) ?? []).join('\n')
}
