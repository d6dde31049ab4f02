import type { Call } from '../generate/calls.ts'
import { IDS, MARKER } from '../generate/values.ts'
import { callerOf } from '../reference/grants.ts'
import { lockedIn, valueAt } from '../reference/patch.ts'
import type { Data, World } from '../reference/schema.ts'
import { picture } from './picture.ts'
import type { Breach } from './properties.ts'

/** Gives the result of a call, or nothing if it throws. */
type Run = (call: Call) => unknown

const markersIn = (value: unknown): string[] => picture(value).match(MARKER) ?? []

/** What must hold for signed-in callers. Only the first of these asks the reference for a result. */
export function signedInBreaches(
  call: Call,
  result: unknown,
  run: { generated: Run; reference: Run },
  world: World,
): Breach[] {
  const { method, args } = call
  const breaches: Breach[] = []
  const at = method === 'patch' ? 2 : 1
  const who = args[at] as Data | undefined
  const given = markersIn(result)

  if (who?.id && ['extract', 'stringify', 'clean'].includes(method)) {
    const mine = markersIn(run.reference(call))
    const theirs = IDS.flatMap((id) =>
      markersIn(run.reference({ method, args: args.with(at, { ...who, id, ids: [id] }) })),
    )
    const foreign = theirs.filter((marker) => !mine.includes(marker))
    if (foreign.length > 0) world.reach("another owner's marker withheld")
    if (foreign.some((marker) => given.includes(marker)))
      breaches.push(['owners', `another owner's data is in ${picture(result)}`])
  }

  if (who?.id && (method === 'accept' || method === 'patch')) {
    const text = JSON.stringify(args[at - 1])
    const disowned = text.replace(new RegExp(`"(?:${IDS.join('|')})"`, 'g'), '"nobody"')
    const [withIds, without] = [text, disowned].map((body) =>
      run.generated({ method, args: args.with(at - 1, JSON.parse(body)) }),
    )
    if (disowned !== text) world.reach('body names an owner')
    const gained = markersIn(withIds).filter(
      (marker) => text.includes(marker) && !markersIn(without).includes(marker),
    )
    if (without !== undefined && gained.length > 0)
      breaches.push(['takeover', `the ids in the body let in ${gained.join(', ')}`])
  }

  if (method === 'patch') {
    for (const path of lockedIn(
      world.schema.root,
      args[0],
      { world, caller: callerOf(who, world) },
      true,
    )) {
      if (path.length > 1) world.reach('nested field kept by patch')
      if (picture(valueAt(result, path)) !== picture(valueAt(args[0], path)))
        breaches.push(['kept', `${path.join('.')} changed in ${picture(result)}`])
    }
  }
  return breaches
}
