import type { MacroName } from '../check/options.ts'
import type { Subject } from '../check/permissions.ts'
import { type Place, placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import type { MacroCall, MacroUse, TypeNode, ValueNode } from '../read/outline.ts'
import { Subjects } from '../resolve/inferred/subject.ts'
import { isPrismaClient } from '../resolve/adapters/prisma/client.ts'
import { Resolver } from '../resolve/written/resolver.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import { readOptions } from './options.ts'

/** A macro call with its type and options read. */
export interface Call<Options = object> {
  macro: MacroName
  node: MacroCall
  place: Place
  subject: Subject
  /** The subject as it is written. */
  type: TypeNode
  scope: number
  /** Set for `static { macro() }`, where the class is the subject. */
  owner?: MacroCall['owner']
  options: Options
  optionsNode?: ValueNode
  resolver: Resolver
}

/** Hands out resolvers. Calls with the same `opaque` list share one, and so the types it has worked out. */
export class Resolvers {
  readonly #workspace: Workspace
  readonly #byOpaque = new Map<string, Resolver>()

  constructor(workspace: Workspace) {
    this.#workspace = workspace
  }

  with(opaque?: readonly string[]): Resolver {
    const workspace = this.#workspace
    const list =
      opaque ?? workspace.overrides.opaque ?? workspace.settingsOf(workspace.entry).opaque ?? []
    const key = JSON.stringify(list)
    if (!this.#byOpaque.has(key)) this.#byOpaque.set(key, new Resolver(workspace, list))
    return this.#byOpaque.get(key)!
  }

  /** What is wrong with tags that belong to no field, in all the files that were read. Prisma's copies don't count. */
  get strays(): Problem[] {
    return [...this.#byOpaque.values()]
      .flatMap(({ tags }) => tags.strays)
      .filter(({ place }) => !isPrismaClient(place.file.text))
  }
}

export function readCall(
  use: MacroUse,
  resolvers: Resolvers,
  problems: Problem[],
): Call | undefined {
  const macro = use.name as MacroName
  const node = use.call!
  const { constants, workspace } = resolvers.with()
  const file = workspace.entry
  const place = placeIn(file, node)
  const rest = [...node.arguments]
  let [type] = node.typeArguments
  let { scope } = use
  let owner: Call['owner']

  const [first] = rest
  const isClass = (path: string[]): boolean =>
    constants
      .head({ file, scope }, path)
      .found.bindings.some(({ declaration }) => declaration.kind === 'class')
  if (first?.kind === 'reference' && ((!type && !node.owner) || isClass(first.path))) {
    rest.shift()
    type ??= { ...first, kind: 'reference', arguments: [] }
  } else if (!type && node.owner && (macro === 'accessors' || macro === 'permissions')) {
    owner = node.owner
    scope = owner.scope
    type = { kind: 'reference', path: [owner.name], arguments: [], start: use.start, end: use.end }
  }
  // The second type argument of permissions is the roles, which only the compiler looks at.
  if (!type || node.typeArguments.length > (macro === 'permissions' ? 2 : 1)) {
    problems.push(problem('missing-type', place, macro))
    return undefined
  }
  if (rest[1])
    problems.push(
      problem('invalid-option', placeIn(file, rest[1]), `${macro}() takes one object of options.`),
    )

  const [optionsNode] = rest
  const before = problems.length
  const options = readOptions(
    macro,
    optionsNode && { file, scope: use.scope, node: optionsNode },
    constants,
    problems,
  )
  if (problems.length > before) return undefined
  const resolver = resolvers.with((options as { opaque?: string[] }).opaque)
  const subject = subjectOf(type, scope, resolver, macro === 'permissions')
  return { macro, node, place, subject, type, scope, owner, options, optionsNode, resolver }
}

/** A type that is written in the entry file. With `deep`, the types of its fields are needed too. */
export function subjectOf(
  node: TypeNode,
  scope: number,
  resolver: Resolver,
  deep: boolean,
): Subject {
  const file = resolver.workspace.entry
  const place = placeIn(file, node)
  const written = resolver.ref(node, resolver.frameAt({ file, scope }))
  const name =
    node.kind === 'reference' && node.arguments.length === 0 ? node.path.at(-1) : undefined
  return { type: Subjects.of(resolver).either(written, place, deep, name), place }
}
