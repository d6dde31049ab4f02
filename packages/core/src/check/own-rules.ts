import { placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import type { MacroUse } from '../read/outline.ts'
import type { Constants } from '../resolve/written/constants.ts'
import { isClass, type Struct } from '../model/model.ts'
import type { SourceFile } from '../sources.ts'
import { derivedRoles } from './options.ts'

/** The `static { permissions() }` of a class, if it has one. */
function ownCalls({ declarations }: Struct): { file: SourceFile; use: MacroUse }[] {
  return declarations.flatMap(({ file, scope, declaration }) =>
    file.outline.uses
      .filter(
        ({ name, call }) =>
          name === 'permissions' &&
          call?.owner?.name === declaration.name &&
          call.owner.scope === scope,
      )
      .map((use) => ({ file, use })),
  )
}

/** The roles that a class, or a base of it, derives in its own call. */
export function rolesDerivedBy(struct: Struct, constants: Constants): string[] {
  return [struct, ...struct.ancestors].flatMap(ownCalls).flatMap(({ file, use }) => {
    const [node] = use.call!.arguments
    const derive = node && constants.entries({ file, scope: use.scope, node })?.get('derive')
    return (derive && derivedRoles(derive, constants)) ?? []
  })
}

/** A subclass inherits the rules that its base carries, and in the place of that base is filtered by those alone. */
export function missingOwnRules(struct: Struct): Problem[] {
  if (!isClass(struct) || ownCalls(struct).length > 0) return []
  const base = struct.ancestors.find((ancestor) => ownCalls(ancestor).length > 0)
  const { file, declaration } = struct.declarations[0]!
  const known = new Set(base?.fields.flatMap(({ rules }) => rules))
  const tightens = base?.fields.some(({ name }) =>
    struct.fields.find((field) => field.name === name)?.rules.some((rule) => !known.has(rule)),
  )
  return base && tightens
    ? [problem('missing-own-rules', placeIn(file, declaration), struct.name, base.name)]
    : []
}
