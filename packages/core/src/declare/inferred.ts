import { placeIn } from '../diagnostics/problem.ts'
import type { DeclaredType } from '../expand/survey.ts'
import { membersOf, type Ref, textAt, type Type } from '../model/model.ts'
import type { Span } from '../read/outline.ts'
import { MACRO_MODULE } from '../read/script.ts'
import { obstacleIn } from '../resolve/inferred/obstacles.ts'
import type { Binding, Site } from '../resolve/modules/lookup.ts'
import { isInstalled } from '../resolve/modules/workspace.ts'
import { isPrismaClient } from '../resolve/adapters/prisma/client.ts'
import { mayHaveRules } from '../resolve/tags/hints.ts'
import type { Resolver } from '../resolve/written/resolver.ts'
import { propertyKey } from './aliases.ts'
import type { TypeText } from './type-text.ts'

/** Whether only the compiler can follow a type. With `deep`, the types of its fields count too. */
export function needsCompiler(written: Ref, deep: boolean): boolean {
  return obstacleIn(written.get(), deep) !== undefined
}

/** A declared type as the fast way sees it. */
export function writtenOf({ binding, place, resolver }: DeclaredType): Ref {
  const { bindings } = resolver.lookup.path(binding, [binding.declaration.name], 'type')
  return resolver.instance(bindings, [], place)
}

/** `typeof users.$inferSelect`, `z.infer<typeof User>` or `Selectable<UserTable>` */
const QUERY = /^(?:typeof [\w$.]+|[\w$.]+<(?:typeof )?[\w$.]+>)$/

/** The name at the end of a chain of aliases, so that all the names of one type share a row of the registry. */
export function plainestName(
  binding: Binding,
  resolver: Resolver,
  text: TypeText,
): string | undefined {
  const chain = new Map([[binding.declaration, binding]])
  let name: string | undefined
  for (const [declaration, link] of chain) {
    name = text.nameOf(link) ?? name
    if (declaration.kind !== 'alias' || declaration.parameters.length > 0) break
    // An alias with tags has rules of its own. Prisma's are copies.
    if (declaration.tags.length > 0 && !isPrismaClient(link.file.text)) break
    const { type } = declaration
    if (type.kind !== 'reference' || type.source || type.arguments.length > 0) {
      const place = placeIn(link.file, type)
      const written =
        QUERY.test(textAt(place)) && !text.isForeign(link.file.path)
          ? text.of(place, link, resolver.workspace)
          : undefined
      return written ?? name
    }
    const [next] = resolver.lookup.path(link, type.path, 'type').bindings
    if (next && !chain.has(next.declaration)) chain.set(next.declaration, next)
  }
  return name
}

/** What some code is made from, judged by the names in it and without the compiler. */
export interface Makings {
  tagged: boolean
  /** Whether it leads to a macro or a view. The compiler needs the registry for those, so it can't be in it. */
  circular: boolean
}

// Comments and plain strings are matched so that the names inside them are passed over.
const NAME =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?<![\p{ID_Continue}$]|[^.]\.)([\p{ID_Start}$_][\p{ID_Continue}$]*(?:\.[\p{ID_Continue}$]+)?)(?![\p{ID_Continue}$]|\??:)/gu

export function makingsOf(site: Site, span: Span, { lookup, workspace }: Resolver): Makings {
  const makings = { tagged: false, circular: false }
  const hasTags = ({ file }: Site, text: string): boolean =>
    mayHaveRules(text, workspace.overrides.tagNames, workspace.settingsOf(file).tagNames)
  const seen = new Set<Binding['declaration']>()
  const pending: [Site, Span][] = [[site, span]]
  for (const [at, { start, end }] of pending) {
    const text = at.file.text.slice(start, end)
    makings.tagged ||= hasTags(at, text)
    for (const [, dotted] of text.matchAll(NAME)) {
      const path = dotted?.split('.')
      if (!path) continue
      if (isMacroImport(at, path[0]!)) {
        makings.circular = true
        continue
      }
      const paths = path.length > 1 ? [path.slice(0, 1), path] : [path]
      const found = paths.flatMap((one) =>
        (['type', 'value'] as const).flatMap((meaning) => lookup.path(at, one, meaning).bindings),
      )
      for (const binding of found) {
        const { declaration, file } = binding
        if (seen.has(declaration)) continue
        seen.add(declaration)
        const body = isInstalled(file.path) ? undefined : bodyOf(binding)
        if (isPrismaClient(file.text)) makings.tagged = true
        else if (body) {
          makings.tagged ||= file.outline.marks.some(
            (mark) => mark.start === declaration.start && hasTags(binding, file.text),
          )
          pending.push([binding, body])
        } else if ('members' in declaration) makings.tagged ||= hasTags(binding, file.text)
      }
    }
  }
  return makings
}

function isMacroImport({ file }: Site, name: string): boolean {
  const { scopes, uses, macroImports } = file.outline
  return (
    scopes[0]!.declarations.some(
      (one) => one.kind === 'import' && one.name === name && one.source === MACRO_MODULE,
    ) ||
    uses.some(({ start, end }) => file.text.slice(start, end) === name) ||
    macroImports.some(({ types }) => types.some((one) => one.split(' ').at(-1) === name))
  )
}

/** The code that the compiler works a name's type out from. The members of classes and interfaces wait until asked for. */
function bodyOf({ declaration, file }: Binding): Span | undefined {
  if (declaration.kind === 'alias') return declaration.type
  if (declaration.kind === 'const') return declaration.type ?? declaration.value
  if (declaration.kind !== 'variable') return undefined
  // The outline keeps no more of a function or a `let` than its name. The next statement starts a line.
  const next = /\n[\p{ID_Start}$_@]/gu
  next.lastIndex = declaration.end
  return { start: declaration.end, end: next.exec(file.text)?.index ?? file.text.length }
}

const LONGEST = 20_000

/**
 * A type written out from its model, for one that no other file can name. The model knows of no enums
 * or brands. With those the compiler finds the two different, and the call keeps the general types.
 */
export function spellOut(type: Type, around: Type[] = []): string | undefined {
  if (around.includes(type)) return undefined
  let length = 0
  const inner = (ref: Ref): string | undefined => {
    const text = length < LONGEST ? spellOut(ref.get(), [...around, type]) : undefined
    length += text?.length ?? LONGEST
    return text
  }
  const joined = (parts: (string | undefined)[], separator: string): string | undefined =>
    parts.includes(undefined) ? undefined : parts.join(separator)
  switch (type.kind) {
    case 'primitive':
      return type.literal === undefined ? type.name : JSON.stringify(type.literal)
    case 'null':
    case 'undefined':
      return type.kind
    case 'free':
      return 'unknown'
    case 'opaque':
      return type.check === 'date' ? 'Date' : undefined
    case 'union':
      return joined(
        membersOf(type).map((member) => spellOut(member, around)),
        ' | ',
      )
    case 'array': {
      const item = inner(type.element)
      return item && `(${item})[]`
    }
    case 'struct': {
      const members = type.fields
        .filter(({ visibility }) => visibility !== 'omitted')
        .map(({ name, form, numeric, optional, readonly, type: held }) => {
          const text = form === 'method' ? undefined : inner(held)
          const key =
            form === 'index'
              ? `[key: ${numeric ? 'number' : 'string'}]`
              : propertyKey(name) + (optional ? '?' : '')
          return text && `${readonly ? 'readonly ' : ''}${key}: ${text}`
        })
      const body = joined(members, '; ')
      return body === undefined ? undefined : `{ ${body} }`
    }
    default:
      return undefined
  }
}
