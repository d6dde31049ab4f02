import type { Adapter, PackageCall } from '../../flow/adapter.ts'
import { tupleOf } from '../../flow/containers.ts'
import type { Flow } from '../../flow/flow.ts'
import { columnOf } from './loading.ts'
import { typeormValue, typeormWrites, WRITERS } from './values.ts'

/** These give a count, a yes or no, or a report of a write. */
const COUNTS =
  /^(?:count(?:By)?|exists?(?:By)?|getCount|getExists|hasId|update|delete|softDelete|restore|increment|decrement)$/
/** These give entities and their number. */
const WITH_COUNT = /^(?:findAndCount(?:By)?|getManyAndCount)$/
/** These read the one column that their first argument names. */
const AGGREGATES = /^(?:sum|average|minimum|maximum)$/
/** The arguments of these choose rows and relations, and go into none. */
const FILTERS =
  /^(?:find(?:One)?(?:By)?(?:OrFail)?|(?:and|or)?(?:[wW]here|[hH]aving)(?:InIds)?|(?:add)?(?:[oO]rder|[gG]roup)By|setParameters?|take|skip|limit|offset)$/

/**
 * Entities are classes, so their rules come with their types, eager relations included. Raw
 * results, as of `getRawMany` and `query`, are not listed, and so may hold any field of the entity.
 */
export function typeormAdapter(flow: Flow): Adapter {
  const isOurs = ({ path, receiver }: PackageCall): boolean =>
    path.includes('/node_modules/typeorm/') && !!receiver
  return {
    value: (call) => (isOurs(call) ? typeormValue(call, flow) : undefined),
    isLeftOut: (member) => !columnOf(member, flow).isLoaded,
    writers: WRITERS,
    writes: (call) => (isOurs(call) ? typeormWrites(call, flow) : undefined),
    call(call) {
      const { name, path } = call
      if (!isOurs(call)) return undefined
      const { tree, packages } = flow
      const isBuilder = /QueryBuilder/.test(path)
      // An entity manager is told its entity first: `manager.find(User, options)`.
      const entities = /EntityManager/.test(path) ? call.arguments.slice(0, 1) : []
      const rows = (): ReturnType<typeof packages.made> =>
        packages.made({ ...call, arguments: entities })
      if (COUNTS.test(name) && !(isBuilder && !name.startsWith('get')))
        return packages.described([], path).alone
      if (WITH_COUNT.test(name)) return tupleOf(flow, rows().alone, flow.clean)
      if (AGGREGATES.test(name)) {
        const column = call.arguments[entities.length] ?? flow.clean
        const fields = flow.expressions.computed(rows().alone, column, call.node)
        return packages.scalarFrom(flow.notesOf(fields), call.node)
      }
      return FILTERS.test(name) && !tree.is(call.node.parent, 'ExpressionStatement')
        ? rows().alone
        : undefined
    },
  }
}
