import { entryOf } from '../diagnostics/catalogue.ts'
import { type Place, type Problem, problem } from '../diagnostics/problem.ts'
import { excerptAt, type Field, type Invalid, type Struct, textAt } from '../model/model.ts'

/** How a type was come by: the last place on the way that the user wrote, and the fields from there. */
export interface Origin {
  /** The type that has the first field of `path`. */
  owner: string
  path: string[]
  place: Place
  /** Whether `place` is a field that can take a tag, and not the call. */
  atField: boolean
  /** Set inside the all-branches view of a discriminated union, whose members may rightly disagree. */
  lenient: boolean
}

export function originOfCall(place: Place): Origin {
  return { owner: excerptAt(place), path: [], place, atField: false, lenient: false }
}

export function originOfField(field: Field, struct: Struct, outer: Origin): Origin {
  const { name, place } = field
  if (!isUsers(place) || !isSpeltOut(field)) return { ...outer, path: [...outer.path, name] }
  const anonymous = struct.name === 'Object' && struct.declarations.length === 0
  return {
    owner: anonymous ? outer.owner : struct.name,
    path: anonymous ? [...outer.path, name] : [name],
    place,
    atField: true,
    lenient: outer.lenient,
  }
}

/** The fields that `Record` or a mapped type makes stand at that type, where no tag can go. */
function isSpeltOut({ form, name, place, typeText }: Field): boolean {
  if (form === 'index' || typeText !== '') return typeText !== ''
  const written = textAt(place).replace(/^['"]/, '')
  return written.startsWith(name) || written.startsWith('[')
}

/** How generators open their files. Prisma's older clients say nothing, and import its runtime. */
const GENERATED = /@generated|do not edit|code generated|as runtime from ['"][^'"]*runtime\//i

/** It is asked for every field. */
const ofUsers = new WeakMap<Place['file'], boolean>()

function isUsers({ file }: Place): boolean {
  if (!ofUsers.has(file))
    ofUsers.set(
      file,
      !file.path.includes('/node_modules/') && !GENERATED.test(file.text.slice(0, 400)),
    )
  return ofUsers.get(file)!
}

/** `"income" in Employee` */
export function fieldAt({ owner, path }: Origin): string {
  return `${JSON.stringify(path.join('.'))} in ${owner}`
}

/** `The type of "income" in Employee` */
export function typeAt(origin: Origin): string {
  return origin.path.length > 0 ? `The type of ${fieldAt(origin)}` : `The type ${origin.owner}`
}

/** Puts a problem on the line of `place`. If it stood elsewhere, that becomes its note. */
function standingAt(place: Place, found: Problem): Problem {
  const { file, start } = found.place
  const inLine =
    file.path === place.file.path &&
    start >= place.start &&
    !/[\r\n]/.test(file.text.slice(place.start, start))
  return inLine ? found : { ...found, place, cause: found.cause ?? found.place }
}

/** Takes a problem out of a package or generated code, where the user can do nothing about it. */
export function inUsersCode(found: Problem, { place }: Origin): Problem {
  return isUsers(found.place) || !isUsers(place) ? found : standingAt(place, found)
}

/** A problem with a field's type. Keeping the field in always mends that, and opens nothing. */
export function atOrigin(found: Problem, origin: Origin): Problem {
  const { atField, path, place } = origin
  const keepIn = atField
    ? ' Or keep the field in: tag it @json -.'
    : path.length > 0 && path[0] !== '[key]'
      ? ` Or leave ${JSON.stringify(path[0])} out with Omit.`
      : ''
  return standingAt(place, { ...found, mend: found.mend ?? entryOf(found.code).mend + keepIn })
}

export function problemOf({ code, place, reason, mend }: Invalid, owner: string): Problem {
  return { ...problem(code, place, owner, reason), mend }
}

/** A base or a member that isn't understood. It stands at the user's declaration, if there is one. */
export function gapProblem(gap: Invalid, struct: Struct, origin: Origin): Problem {
  const own = struct.declarations
    .map(({ file, declaration: { start, end } }) => ({ file, start, end }))
    .find(isUsers)
  return own
    ? standingAt(own, problemOf(gap, struct.name))
    : atOrigin(problemOf(gap, typeAt(origin)), origin)
}
