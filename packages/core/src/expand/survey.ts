import { OPTIONS, type PermissionsOptions } from '../check/options.ts'
import { planPermissions, type Subject } from '../check/permissions.ts'
import type { Plan } from '../check/plan.ts'
import { placeIn, type Problem } from '../diagnostics/problem.ts'
import type { Binding } from '../resolve/modules/lookup.ts'
import { hasRules, membersOf, type Ref, textAt } from '../model/model.ts'
import { Subjects } from '../resolve/inferred/subject.ts'
import { isPrismaClient } from '../resolve/adapters/prisma/client.ts'
import type { Resolver } from '../resolve/written/resolver.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import { type Call, readCall, type Resolvers } from './calls.ts'

/** A type that a file declares, for the tools that work without a macro call. */
export interface DeclaredType extends Subject {
  /** With its namespaces: `Billing.Invoice`. */
  name: string
  /** The type with the types of its fields, for which the compiler may have to be asked. */
  whole: Ref
  binding: Binding
  generic: boolean
  resolver: Resolver
}

/** The classes, interfaces, aliases and enums of the entry file, outside functions. */
export function declaredTypes(resolver: Resolver, scope = 0, prefix = ''): DeclaredType[] {
  const file = resolver.workspace.entry
  const seen = new Set<string>()
  const generated = isPrismaClient(file.text)
  return file.outline.scopes[scope]!.declarations.flatMap((declaration): DeclaredType[] => {
    const { name } = declaration
    if (declaration.kind === 'namespace')
      return declaredTypes(resolver, declaration.scope, `${prefix}${name}.`)
    if (!('parameters' in declaration || declaration.kind === 'enum') || seen.has(name)) return []
    seen.add(name)
    // Of a Prisma client's hundreds of types, the rows stand for the models.
    if (
      generated &&
      !(
        declaration.kind === 'alias' &&
        textAt(placeIn(file, declaration.type)).includes('DefaultSelection<')
      )
    )
      return []
    const place = placeIn(file, declaration)
    const written = resolver.instance(
      resolver.lookup.path({ file, scope }, [name], 'type').bindings,
      [],
      place,
    )
    const generic =
      'parameters' in declaration && declaration.parameters.some((parameter) => !parameter.default)
    const ref = (deep: boolean): Ref =>
      generic ? written : Subjects.of(resolver).either(written, place, deep, name)
    return [
      {
        type: ref(false),
        whole: ref(true),
        name: prefix + name,
        binding: { file, scope, declaration },
        generic,
        place,
        resolver,
      },
    ]
  })
}

export function isTagged({ type }: Subject): boolean {
  return membersOf(type.get()).some((member) => member.kind === 'struct' && hasRules(member))
}

/** The plan that `permissions<T>()` would have. */
export function planDeclared(
  declared: DeclaredType,
  problems: Problem[],
  options: PermissionsOptions = {},
): Plan {
  const call = { ...options, derived: options.derive ?? [], place: declared.place }
  return planPermissions({ ...declared, type: declared.whole }, call, declared.resolver, problems)
}

/** The entry file's macro calls whose options could be read. */
export function callsIn({ entry }: Workspace, resolvers: Resolvers, problems: Problem[]): Call[] {
  const uses = entry.outline.uses.filter(({ call, name }) => call && Object.hasOwn(OPTIONS, name))
  return uses.flatMap((use) => readCall(use, resolvers, problems) ?? [])
}
