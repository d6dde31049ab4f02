// oxlint-disable import/default -- `?raw` gives a file's text, not its exports
// oxlint-disable-next-line typescript/triple-slash-reference -- for the projects that import this one
/// <reference path="./raw.d.ts" />
import { LIMITS } from '../limits.ts'
import errors from './runtime/errors.js?raw'
import freeForm from './runtime/free-form.js?raw'
import json from './runtime/json.js?raw'
import kinds from './runtime/kinds.js?raw'
import objects from './runtime/objects.js?raw'
import owners from './runtime/owners.js?raw'
import patch from './runtime/patch.js?raw'
import relations from './runtime/relations.js?raw'
import subject from './runtime/subject.js?raw'
import symbols from './runtime/symbols.js?raw'
import wire from './runtime/wire.js?raw'

export type PieceName =
  | keyof typeof import('./runtime/errors.js')
  | keyof typeof import('./runtime/free-form.js')
  | keyof typeof import('./runtime/json.js')
  | keyof typeof import('./runtime/kinds.js')
  | keyof typeof import('./runtime/objects.js')
  | keyof typeof import('./runtime/owners.js')
  | keyof typeof import('./runtime/patch.js')
  | keyof typeof import('./runtime/relations.js')
  | keyof typeof import('./runtime/subject.js')
  | keyof typeof import('./runtime/symbols.js')
  | keyof typeof import('./runtime/wire.js')

/** Each export of a file by its name, without JSDoc, and with the limits as numbers. */
export function piecesIn(source: string): [name: string, text: string][] {
  const [, ...exported] = source
    .replaceAll('\r\n', '\n')
    .replace(/^ *\/\*\*[^]*?\*\/\n/gm, '')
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
    objects,
    relations,
    json,
    wire,
    freeForm,
    owners,
    patch,
    subject,
  ].flatMap(piecesIn),
) as Record<PieceName, string>
