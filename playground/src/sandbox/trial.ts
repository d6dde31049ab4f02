import { print } from './print.ts'
import type { Method, Trial, View } from './protocol.ts'

/** The methods of a call whose type and callers only the user's code knows. */
export type Filter = Record<
  'extract' | 'clean' | 'accept' | 'patch',
  (...given: unknown[]) => unknown
>

type Who = string | null | { roles: string[] }

/** What the trial's method makes of the sample for each role. `scope` holds the module's exports. */
export function viewsOf({ method, sample, roles }: Trial, filter: Filter, scope: object): View[] {
  const name = method === 'create' || method === 'update' ? 'accept' : method
  if (!(name in filter)) throw new Error(`The call's "only" option leaves out ${name}.`)
  const value = evaluate(sample, scope)
  const { callers, stored } = scope as { callers?: object; stored?: unknown }
  if (method === 'patch' && stored === undefined)
    throw new Error('Export the value to patch as "stored".')
  const all = [...roles.map((role) => ['', role]), ...Object.entries(callers ?? {})] as [
    string,
    Who,
  ][]
  return all.map(([caller, who]) => {
    try {
      return { caller, ...apply(filter, method, value, who, stored), failed: false }
    } catch (error) {
      return { caller, text: print(error), failed: true, denied: '' }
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
  role: Who,
  stored: unknown,
): Omit<View, 'failed' | 'caller'> {
  if (method === 'extract') return { text: print(filter.extract(value, role)), denied: '' }
  if (method === 'clean') return { text: print(filter.clean(value, role)), denied: '' }
  const current = method === 'update' ? stored : undefined
  const write = (denied: 'drop' | 'throw'): unknown =>
    method === 'patch'
      ? filter.patch(stored, value, role, { denied })
      : filter.accept(value, role, method, { denied, current })
  const text = print(write('drop'))
  try {
    write('throw')
    return { text, denied: '' }
  } catch (error) {
    const { fields } = error as { fields?: string[] }
    if (!fields) throw error
    return { text, denied: fields.join(', ') }
  }
}
