import { NOTICE } from '../declare/notice.ts'
import type { AmbientFile } from '../host.ts'

const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/)){0,500}\*/|//.{0,500}\n){0,200}`
const BLOCK = new RegExp(String.raw`\bdeclare${GAP}(?:module${GAP}["']|global\b)`)
const MODULE_KEYWORD = /(?:im|ex)port\b/g
const LINE_START = /(?<=^\uFEFF?)/my
const DECLARED = new RegExp(
  String.raw`\b(?:interface|type|class|enum|namespace|module|const|let|var)\b(?=${GAP}(?:["']([^"'\n]*)|([\p{ID_Continue}$]+)))`,
  'gu',
)
/** By the name of one of our tags, or under any name by its value. */
const RULE =
  /@pex\b|@access\b|\b(?:pex|access):"|@\S{1,64} +(?:\S{1,64}:[rwcu]+\b|[-r][-wcup]{1,3}\b)|\w:"[^"\s]{1,64}:[rwcu]/
const BARE_IMPORT = /import\s*["']([^"'\n]+)["']/g
const REFERENCE = /\/\/\/\s*<reference\s+(path|types)\s*=\s*["']([^"'\n]+)/g
const RELATIVE_IMPORT = /from\s*["'](\.[^"'\n]*)/g
const ASSET = /\.(?:css|s[ac]ss|less|json|svg)$/

export interface Load {
  kind: 'import' | 'path' | 'types'
  specifier: string
}

/** What the text of a file shows. */
export interface Clues {
  ambient?: AmbientFile
  /** The files that it brings into the compilation. */
  loads: Load[]
}

/** Of the relative imports that bind names, only those count that start with `outward`. */
export function cluesIn(path: string, text: string, outward: string | undefined): Clues {
  const loads: Load[] = []
  const add = (kind: Load['kind'], specifier: string): void => {
    if (!ASSET.test(specifier)) loads.push({ kind, specifier: detached(specifier) })
  }
  // Nearly every file has none of these, and a plain search shows that soonest.
  if (/import\s*["']/.test(text))
    for (const [, source] of text.matchAll(BARE_IMPORT)) add('import', source!)
  if (text.includes('<reference'))
    for (const [, kind, name] of text.matchAll(REFERENCE)) add(kind as Load['kind'], name!)
  if (outward !== undefined && text.includes(outward)) {
    for (const [, source] of text.matchAll(RELATIVE_IMPORT))
      if (source!.startsWith(outward)) add('import', source!)
  }

  const blocks = text.includes('declare') && BLOCK.test(text)
  // What we write ourselves augments the very types that it was made from.
  if (!(blocks || mayBeScript(text)) || text.slice(0, 500).includes(NOTICE)) return { loads }
  const names = [...text.matchAll(DECLARED)].map(([, module, name]) => detached(module ?? name!))
  return {
    loads,
    ambient: { path, blocks, ruled: blocks && RULE.test(text), names: new Set(names) },
  }
}

/** An `export` inside a namespace makes no module, however it is indented. */
function mayBeScript(text: string): boolean {
  const at = firstModuleSyntax(text)
  if (at === -1) return true
  const before = text.slice(0, at)
  return (
    countOf('{', before) > countOf('}', before) ||
    (before.includes('/*') && before.lastIndexOf('/*') > before.lastIndexOf('*/'))
  )
}

/** Where `import` or `export` first opens a line. One pattern for both would stop at every character. */
function firstModuleSyntax(text: string): number {
  MODULE_KEYWORD.lastIndex = 0
  while (MODULE_KEYWORD.test(text)) {
    const at = (LINE_START.lastIndex = MODULE_KEYWORD.lastIndex - 'import'.length)
    if (LINE_START.test(text)) return at
  }
  return -1
}

function countOf(character: string, text: string): number {
  let count = 0
  for (let at = text.indexOf(character); at !== -1; at = text.indexOf(character, at + 1)) count++
  return count
}

/** A slice would keep the whole file's text alive. */
function detached(word: string): string {
  return word.length < 13 ? word : [...word].join('')
}
