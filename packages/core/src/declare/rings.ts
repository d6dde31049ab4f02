import type { ObjectPlan, Plan, Shape } from '../check/plan.ts'
import type { Binding } from '../resolve/modules/lookup.ts'
import type { Workspace } from '../resolve/modules/workspace.ts'
import { reachesIn } from './reach.ts'

/** A few types that reach each other are cheap to plan again. */
const LEAST_TYPES = 8

/**
 * Types that reach each other have one plan, apart from where it starts. Making it for each of them
 * would cost the square of the model. Only plans without options, of types that are written out, belong here.
 */
export class Rings {
  readonly #known = new Map<string, { plan: Plan; object: ObjectPlan }>()

  find(binding: Binding, workspace: Workspace): Plan | undefined {
    const known = this.#known.get(keyOf(binding, workspace))
    if (!known) return undefined
    const { plan, object } = known
    const root: Shape = { ...plan.root, name: object.name, object }
    return { ...plan, root, shapes: [...plan.shapes, root] }
  }

  /** Gives the plan to keep: this one, or an equal one that is kept already. */
  keep(plan: Plan, workspace: Workspace): Plan {
    const { object: start, list, set, map, primitives, opaques, nullable, undefinable } = plan.root
    const isMore = (list ?? set ?? map ?? primitives[0] ?? opaques[0]) || nullable || undefinable
    if (start?.kind !== 'object' || isMore || plan.objects.length < LEAST_TYPES) return plan
    const own = bindingOf(start)
    const known = own && this.find(own, workspace)
    if (known) return known
    const reaches = reachesIn(plan)
    for (const object of plan.objects) {
      // At the start of a plan a type is always guarded, so only one that is already stays the same.
      const binding =
        object.guarded && reaches.get(object) === reaches.get(start) && bindingOf(object)
      if (binding) this.#known.set(keyOf(binding, workspace), { plan, object })
    }
    return plan
  }
}

function bindingOf({ structs }: ObjectPlan): Binding | undefined {
  const [binding] = structs.length === 1 ? structs[0]!.declarations : []
  const isNamed = binding?.declaration.kind === 'class' || binding?.declaration.kind === 'interface'
  return isNamed &&
    'parameters' in binding.declaration &&
    binding.declaration.parameters.length === 0
    ? binding
    : undefined
}

/** The entry's tsconfig and package decide where imports lead, and the settings. */
function keyOf(
  { file, scope, declaration }: Binding,
  { tsconfig, host, entry }: Workspace,
): string {
  return JSON.stringify([
    tsconfig,
    host.packageOf(entry.path)?.file,
    file.path,
    scope,
    declaration.name,
  ])
}
