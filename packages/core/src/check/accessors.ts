import { type Place, type Problem, problem } from '../diagnostics/problem.ts'
import { bareName, pascalCase } from '../names.ts'
import { isUntraced } from '../model/exposure.ts'
import type { Field, Struct } from '../model/model.ts'
import type { AccessorTag } from '../model/tags.ts'
import type { Settings } from '../settings.ts'
import type { AccessorsOptions } from './options.ts'
import { reachesRules } from '../model/reach.ts'
import { type Wire, wireClashes, wireOf } from './wire.ts'

export interface Accessor {
  field: Field
  getter?: string
  setter?: string
}

export interface AccessorPlan extends AccessorsOptions {
  struct: Struct
  inClass: boolean
  /** Set when the code goes into a file that tsc checks. */
  typed?: boolean
  accessors: Accessor[]
  /** What `toJSON` writes, with the `json` option. */
  jsonFields?: (Wire & { field: Field })[]
}

export interface AccessorCall {
  inClass: boolean
  options: AccessorsOptions
  naming: Settings['naming']
  place: Place
}

export function planAccessors(
  struct: Struct,
  call: AccessorCall,
  problems: Problem[],
): AccessorPlan {
  const { inClass, options } = call
  // A near miss of a rule would otherwise let `toJSON` write the field.
  if (options.json) problems.push(...struct.problems.filter(({ ofRule }) => ofRule))
  const accessors = struct.fields
    .filter((field) => isData(field) && (field.own || !inClass))
    .flatMap((field) => accessorOf(field, struct, call, problems))
  const plan: AccessorPlan = { ...options, struct, inClass, accessors }
  if (options.json) plan.jsonFields = jsonFieldsOf(struct, call, problems)
  checkForm(call, problems)
  if (options.lock) plan.lock = lockOf(struct, call, problems)
  checkClashes(plan, call.place, problems)
  return plan
}

function isData({ form, visibility }: Field): boolean {
  return (
    (form === 'property' || form === 'getter') &&
    visibility !== 'omitted' &&
    visibility !== 'foreign'
  )
}

function accessorOf(
  field: Field,
  struct: Struct,
  { inClass, options }: AccessorCall,
  problems: Problem[],
): Accessor[] {
  const own = field.tags.get('accessor')?.[0]
  const isLock = options.lock !== undefined && bareName(field.name) === bareName(options.lock)
  const tag =
    own ?? (isLock || field.form === 'getter' ? undefined : struct.tags.get('accessor')?.[0])
  if (!tag?.accessor || (!own && field.visibility === 'augmented')) return []
  const wanted: AccessorTag = { ...tag.accessor }
  const native = options.style === 'properties'
  // The type's tag asks for what each field can have. A field's own tag asks for exactly this.
  if (!own) {
    if (field.readonly) wanted.setter = false
    if (
      (field.visibility === 'hash' && !inClass) ||
      (native && bareName(field.name) === field.name)
    )
      return []
  }
  if (!wanted.getter && !wanted.setter) return []
  if (wanted.setter && field.readonly)
    problems.push(problem('readonly-setter', field.place, field.name))
  if (field.visibility === 'hash' && !inClass)
    problems.push(problem('private-name', field.place, field.name))
  const name = (choice: string | boolean, verb: string): string | undefined => {
    if (choice !== true) return choice || undefined
    return native ? bareName(field.name) : verb + pascalCase(bareName(field.name))
  }
  return [{ field, getter: name(wanted.getter, 'get'), setter: name(wanted.setter, 'set') }]
}

function jsonFieldsOf(
  struct: Struct,
  { inClass, naming }: AccessorCall,
  problems: Problem[],
): AccessorPlan['jsonFields'] {
  const data = struct.fields.filter((field) => isData(field) && field.visibility !== 'augmented')
  const written = data
    .filter(
      (field) =>
        field.tags.has('json') || (field.visibility === 'public' && field.form === 'property'),
    )
    .map((field) => ({
      field,
      ...wireOf(field, naming, field.visibility === 'public' ? field.name : bareName(field.name)),
    }))
    .filter(({ wire }) => wire !== undefined)
  for (const field of data) {
    const nested =
      written.some((entry) => entry.field === field) && reachesRules([field.type.get()])
    if (field.rules.length > 0 || isUntraced(field) || nested)
      problems.push(problem('json-with-rules', field.place, field.name))
  }
  for (const { field } of written) {
    if (field.visibility === 'hash' && !(inClass && field.own))
      problems.push(problem('private-name', field.place, field.name))
  }
  problems.push(...wireClashes(written.map((entry) => ({ ...entry.field, ...entry }))))
  return written
}

function checkForm({ inClass, options, place }: AccessorCall, problems: Problem[]): void {
  const complain = (reason: string): number =>
    problems.push(problem('invalid-option', place, reason))
  if (inClass && (options.immutable || options.receiver))
    complain('"immutable" and "receiver" are for accessors<T>(), not for a class.')
  if (!inClass && options.style === 'properties')
    complain('The style "properties" is only for a class.')
  if (options.lock && options.style === 'properties')
    complain('A property can\'t wait for a "lock".')
}

function lockOf(
  struct: Struct,
  { inClass, options, place }: AccessorCall,
  problems: Problem[],
): string {
  const name = options.lock!
  const field = [name, `#${name}`]
    .map((written) => struct.fields.find((one) => one.name === written))
    .find(Boolean)
  if (!field)
    problems.push(
      problem(
        'invalid-option',
        place,
        `${struct.name} has no field ${JSON.stringify(name)} to lock with.`,
      ),
    )
  else if (field.visibility === 'hash' && !(inClass && field.own))
    problems.push(problem('private-name', field.place, field.name))
  return field?.name ?? name
}

function checkClashes(
  { struct, inClass, accessors, json, style }: AccessorPlan,
  place: Place,
  problems: Problem[],
): void {
  const members = struct.declarations.flatMap(({ declaration }) =>
    declaration.kind === 'class' ? declaration.members : [],
  )
  const taken = new Set(
    inClass ? members.filter((one) => one.concrete && !one.static).map(({ name }) => name) : [],
  )
  taken.add('constructor')
  const claim = (name: string, at: Place): void => {
    if (taken.has(name)) problems.push(problem('accessor-clash', at, name))
    taken.add(name)
  }
  if (json) for (const name of ['toJSON', 'bytes']) claim(name, place)
  for (const { field, getter, setter } of accessors) {
    const names = style === 'properties' ? new Set([getter, setter]) : [getter, setter]
    for (const name of names) if (name !== undefined) claim(name, field.place)
  }
}
