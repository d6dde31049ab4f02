import type { Adapter } from '../flow/adapter.ts'
import type { Flow } from '../flow/flow.ts'

/** An entity's JSON has no hidden property, and only the key of a relation that isn't loaded. */
export function mikroOrmAdapter({ tree }: Flow): Adapter {
  return {
    isLeftOut: (member) =>
      tree.decoratorsOf(member).some(({ name, path, arguments: given }) => {
        const says = (option: string): boolean =>
          given.some((one) => tree.is(tree.optionIn(one, option), 'TrueKeyword'))
        return (
          path.includes('/node_modules/@mikro-orm/') &&
          (says('hidden') || (/^(?:One|Many)To/.test(name) && !says('eager')))
        )
      }),
  }
}
