import { dirname, resolve } from 'pathe'
import type { Host } from '../../../host.ts'
import type { SourceFile } from '../../../sources.ts'
import type { Schema } from './schema.ts'

export interface SchemaFile {
  file: SourceFile
  schema: Schema
}

/** One `generator` block of a schema. `output` is a whole path. */
export interface Generator {
  provider: string
  output?: string
}

export function generatorsIn({ file: { path, text } }: SchemaFile): Generator[] {
  return (text.replace(/^\s*\/\/.*/gm, '').match(/^\s*generator\s[^}]*/gm) ?? []).map((block) => {
    const output = /\boutput\s*=\s*"([^"]*)"/.exec(block)?.[1]
    return {
      provider: /\bprovider\s*=\s*"([^"]*)"/.exec(block)?.[1] ?? '',
      output: output && resolve(dirname(path), output),
    }
  })
}

/**
 * The files of a schema of which `main` has a generator block. A schema is one file, or all files
 * below a folder, and that block can stand in any folder of it.
 */
export function filesWith(main: SchemaFile, all: SchemaFile[]): SchemaFile[] {
  const hasBlock = ({ file }: SchemaFile, keyword: string): boolean =>
    new RegExp(`^\\s*${keyword}\\s`, 'm').test(file.text)
  const below = (folder: string): SchemaFile[] =>
    all.filter((one) => one === main || one.file.path.startsWith(`${folder}/`))
  const others = all.filter((one) => one !== main && hasBlock(one, 'generator'))
  // What lies nearer to another schema's generator is that schema's.
  const depth = (a: SchemaFile, b: SchemaFile): number => {
    const [first, second] = [a, b].map(({ file }) => dirname(file.path).split('/')) as [
      string[],
      string[],
    ]
    const differs = first.findIndex((step, at) => step !== second[at])
    return differs < 0 ? first.length : differs
  }
  const isOurs = (one: SchemaFile): boolean =>
    one === main ||
    (!others.includes(one) && others.every((other) => depth(one, other) <= depth(one, main)))
  const isWhole = main.schema.models.length > 0 && hasBlock(main, 'datasource')
  return (isWhole ? below(dirname(main.file.path)) : all).filter(isOurs)
}

/** The files of the schema that a client came from: the one whose generator writes there, or else the most alike. */
export function schemaOf(
  client: string,
  generated: SchemaFile,
  found: SchemaFile[],
  host: Host,
): SchemaFile[] {
  // A client of the older kind has a copy of the schema beside it.
  const isCopy = ({ file }: SchemaFile): boolean =>
    dirname(file.path) === client ||
    host.readFile(`${dirname(file.path)}/runtime/index-browser.js`) !== undefined
  const all = found.filter((one) => !isCopy(one))
  const names = new Set(generated.schema.models.map(({ name }) => name))
  const likeness = (main: SchemaFile): number => {
    const own = filesWith(main, all).flatMap(({ schema }) => schema.models)
    const shared = own.filter(({ name }) => names.has(name)).length
    const writesThere = generatorsIn(main).some(({ output }) => output === client)
    const isSame = headOf(main.file.text) === headOf(generated.file.text)
    const isAlike = writesThere || isSame || 2 * shared > Math.max(own.length, names.size)
    return shared > 0 && isAlike
      ? shared / own.length + +isSame + 4 * +writesThere + 2 * sharedEnd(main, client)
      : 0
  }
  const ranked = all
    .filter((one) => generatorsIn(one).length > 0)
    .map((main) => ({ main, score: likeness(main) }))
  const [best] = ranked.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)
  return best ? filesWith(best.main, all) : []
}

/** How much of a client's path ends as a generator's output does. `tsc` moves `src/db/client` to `dist/db/client`. */
function sharedEnd(main: SchemaFile, client: string): number {
  const steps = client.split('/').reverse()
  const lengths = generatorsIn(main).map(({ output = '' }) =>
    output
      .split('/')
      .reverse()
      .findIndex((step, at) => step !== steps[at]),
  )
  return Math.max(0, ...lengths) / steps.length
}

/** A schema's generators, which say where its client goes. */
function headOf(text: string): string {
  return (text.match(/^\s*generator\s[^}]*/gm) ?? []).join().replace(/\/\/.*|\s/g, '')
}
