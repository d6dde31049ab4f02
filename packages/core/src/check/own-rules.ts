import { placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import type { MacroUse } from '../read/outline.ts'
import { isClass, type Struct } from '../model/model.ts'
import type { Expression, KnownValues } from '../model/source.ts'
import type { SourceFile } from '../sources.ts'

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

function hasCalls({ declarations }: Struct): boolean {
  return declarations.some(({ file }) => file.outline.uses.some(({ call }) => call?.owner))
}

export function carriesRules(struct: Struct): boolean {
  return ownCalls(struct).length > 0
}

/** The keys of the option `derive`, or `null` if one has data in the place of a function. */
export function derivedRoles(
  derive: Expression,
  constants: KnownValues,
): string[] | null | undefined {
  const entries = constants.entries(derive)
  if (!entries) return undefined
  const isData = ([, entry]: [string, Expression]): boolean => constants.value(entry) !== undefined
  return [...entries].some(isData) ? null : [...entries.keys()]
}

/** The roles that a class, or a base of it, derives in its own call. */
export function rolesDerivedBy(struct: Struct, constants: KnownValues): string[] {
  return [struct, ...struct.ancestors]
    .filter(hasCalls)
    .flatMap(ownCalls)
    .flatMap(({ file, use }) => {
      const [node] = use.call!.arguments
      const derive = node && constants.entries({ file, scope: use.scope, node })?.get('derive')
      return (derive && derivedRoles(derive, constants)) ?? []
    })
}

/** A subclass inherits the rules that its base carries, and in the place of that base is filtered by those alone. */
export function missingOwnRules(struct: Struct): Problem[] {
  if (!isClass(struct) || carriesRules(struct)) return []
  const base = struct.ancestors.find(carriesRules)
  const { file, declaration } = struct.declarations[0]!
  const known = new Set(base?.fields.flatMap(({ rules }) => rules))
  const tightens = base?.fields.some(({ name }) =>
    struct.fields.find((field) => field.name === name)?.rules.some((rule) => !known.has(rule)),
  )
  return base && tightens
    ? [problem('missing-own-rules', placeIn(file, declaration), struct.name, base.name)]
    : []
}
