import type { Span } from '../../../read/outline.ts'

/** A model or a field of a Prisma schema. The span is that of its name. */
export interface Item extends Span {
  name: string
  /** The `///` and `/**` comments that Prisma takes for its documentation. */
  comments: Span[]
  /** A field's line after its name: its type, and its attributes. */
  rest: string
}

export interface Model extends Item {
  fields: Item[]
}

export interface Schema {
  models: Model[]
  /** Plain comments, which the generator drops. */
  dropped: Span[]
  /** Documentation of anything else, or of nothing. */
  loose: Span[]
}

const TOKEN =
  /"(?:[^"\\\r\n]|\\.)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)|@@?|[\p{L}\p{N}_]+|[{}()]|\r\n?|\n/gu

/** The models of a schema with their fields, and which comment is whose. Nothing else is checked. */
export function readSchema(text: string): Schema {
  const schema: Schema = { models: [], dropped: [], loose: [] }
  const waiting: Span[] = []
  let line: string[] = []
  let item: Item | undefined
  let model: Model | undefined
  let depth = 0
  const release = (): Span[] => waiting.splice(0)
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    const span = { start, end: start + token.length }
    if (/^[\r\n]/.test(token)) {
      line = []
      item = undefined
    } else if (/^\/(?:\/\/|\*\*)/.test(token))
      (line.length === 0 ? waiting : (item?.comments ?? schema.loose)).push(span)
    else if (token.startsWith('/')) schema.dropped.push(span)
    else {
      line.push(token)
      if (depth === 0 && line.length === 2 && /^(?:model|view|type)$/.test(line[0]!))
        schema.models.push(
          (model = { name: token, ...span, comments: release(), rest: '', fields: [] }),
        )
      else if (depth === 1 && model && line.length === 1 && /^[\p{L}_]/u.test(token))
        model.fields.push(
          (item = { name: token, ...span, comments: release(), rest: restOfLine(text, span.end) }),
        )
      else if (depth > 0 || line.length > 1) schema.loose.push(...release())
      if (depth === 1 && model && token === '@@') model.rest += restOfLine(text, start)
      depth += /^[{(]$/.test(token) ? 1 : /^[})]$/.test(token) ? -1 : 0
      if (depth === 0 && token === '}') model = undefined
    }
  }
  schema.loose.push(...waiting)
  return schema
}

function restOfLine(text: string, start: number): string {
  const line = /[^\r\n]*/y
  line.lastIndex = start
  return line.exec(text)![0].replace(/\/\/[^"]*$/, '')
}

/** The name of a field's type, without `?` or `[]`. */
export function typeOf({ rest }: Item): string {
  return /[\p{L}\p{N}_]+/u.exec(rest)?.[0] ?? ''
}

/** The name that a model or a field has in the database. */
export function mappedName({ name, rest }: Item): string {
  return /@map\(\s*(?:name:\s*)?"([^"]*)"/.exec(rest)?.[1] ?? name
}

/** The name of a relation, and the fields of this side that hold the other row's key. */
export function relationOf({ rest }: Item): { name?: string; keys: string[] } {
  const name = /@relation\(\s*"([^"]*)"|@relation\([^)]*\bname:\s*"([^"]*)"/.exec(rest)
  const keys = /@relation\([^)]*\bfields:\s*\[([^\]]*)\]/.exec(rest)?.[1] ?? ''
  return {
    name: name?.[1] ?? name?.[2],
    keys: keys
      .split(',')
      .map((key) => key.trim())
      .filter(Boolean),
  }
}
