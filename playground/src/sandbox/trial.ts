import type { Permissions } from 'fieldtags/macro'
import { print } from './print.ts'
import type { Method, Trial, View } from './protocol.ts'

export type Filter = Permissions<unknown, string, never>

/** What the trial's method makes of the sample for each role. `scope` holds the module's exports. */
export function viewsOf({ method, sample, roles }: Trial, filter: Filter, scope: object): View[] {
  const name = method === 'create' || method === 'update' ? 'accept' : method
  if (!(name in filter)) throw new Error(`The call's "only" option leaves out ${name}.`)
  const value = evaluate(sample, scope)
  return roles.map((role) => {
    try {
      return { ...apply(filter, method, value, role), failed: false }
    } catch (error) {
      return { text: print(error), failed: true, denied: '' }
    }
  })
}

/** An expression rather than JSON, so that a sample can hold a `Map`, a `Date` or an instance. */
function evaluate(sample: string, scope: object): unknown {
  try {
    return new Function('scope', `with (scope) return (${sample.trim() || 'undefined'}\n)`)(scope)
  } catch (error) {
    throw new Error(`The sample isn't a valid value. ${print(error)}`, { cause: error })
  }
}

function apply(
  filter: Filter,
  method: Method,
  value: unknown,
  role: string | null,
): Omit<View, 'failed'> {
  if (method === 'extract') return { text: print(filter.extract(value, role)), denied: '' }
  if (method === 'clean') return { text: print(filter.clean(value, role)), denied: '' }
  const text = print(filter.accept(value, role, method))
  try {
    filter.accept(value, role, method, { denied: 'throw' })
    return { text, denied: '' }
  } catch (error) {
    const { fields } = error as { fields?: string[] }
    if (!fields) throw error
    return { text, denied: fields.join(', ') }
  }
}
