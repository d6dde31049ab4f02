import type { Adapter } from '../flow/adapter.ts'
import type { Cell } from '../flow/cell.ts'
import type { Flow } from '../flow/flow.ts'
import { KnownFunction } from '../flow/function-values.ts'
import { OfType } from '../flow/by-value/of-type.ts'

/** These give what their callback makes of each value. */
const MAPS = /^(?:map|(?:switch|merge|concat|exhaust)Map)$/

/** In the search for exits, an observable counts as what it gives, as a promise does. */
export function rxjsAdapter(flow: Flow): Adapter {
  const emitted = (cell: Cell): Cell =>
    flow.map(cell, (value) =>
      value instanceof OfType && value.packagePath.includes('/rxjs/')
        ? flow.items(value.alone)
        : value,
    )
  return {
    value(call) {
      const { name, path, receiver, arguments: given } = call
      if (!path.includes('/node_modules/rxjs/')) return undefined
      const [first = flow.nothing] = given
      if (/^(?:from|of|firstValueFrom|lastValueFrom)$/.test(name))
        return emitted(flow.join(...given))
      if (name === 'defer') return emitted(flow.functions.callBack(first, call, []))
      if (MAPS.test(name))
        return new KnownFunction(flow, (step) =>
          emitted(flow.functions.callBack(first, call, step.arguments)),
        ).alone
      if (name !== 'pipe' || !receiver) return undefined
      // Any other operator is taken to hand its values on.
      return given.reduce(
        (values, operator) =>
          flow.map(operator, (one) =>
            one instanceof KnownFunction
              ? one.call({ ...call, arguments: [values] })
              : one.isStructure
                ? values
                : undefined,
          ),
        emitted(receiver),
      )
    },
  }
}
