import { type MacroName, OPTIONS } from '../check/options.ts'
import { derivedRoles } from '../check/own-rules.ts'
import { type Place, placeIn, type Problem, problem } from '../diagnostics/problem.ts'
import type { Constants, Expression } from '../resolve/written/constants.ts'
import { complaintAbout } from '../settings.ts'

/** A call's options, read without running anything. */
export function readOptions(
  macro: MacroName,
  argument: Expression | undefined,
  constants: Constants,
  problems: Problem[],
): object {
  if (!argument) return {}
  const complain = (place: Place, reason: string): void =>
    void problems.push(problem('invalid-option', place, reason))
  const entries = constants.entries(argument)
  if (!entries)
    complain(placeIn(argument.file, argument.node), 'The options are not known at build time.')
  const options: Record<string, unknown> = {}
  for (const [key, entry] of entries ?? []) {
    const value = key === 'derive' ? derivedRoles(entry, constants) : constants.value(entry)
    const complaint =
      complaintAbout(key, value, OPTIONS[macro], 'option') ??
      (value === undefined && `The option "${key}" is not known at build time.`)
    if (complaint) complain(placeIn(entry.file, entry.key), complaint)
    else options[key] = value
  }
  return options
}
