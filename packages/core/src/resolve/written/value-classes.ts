import { hasRules, isClass, type Struct } from '../../model/model.ts'
import { isDeclarationFile } from '../../read/script.ts'
import type { Binding } from '../modules/lookup.ts'
import { isInstalled } from '../modules/workspace.ts'
import { VALUE_CLASSES, VALUE_TYPES } from './globals.ts'

/** The packages that the well-known value types come from. These have no tags, so we needn't look. */
const HOMES =
  /\/node_modules\/(?:@types\/)?(?:bson|mongodb|mongoose|typeorm|@mikro-orm\/[^/]+|@prisma\/[^/]+|decimal\.js(?:-light)?|big\.js|bignumber\.js|dayjs|moment(?:-timezone)?|luxon|long)\//

const PRIMITIVES = /^(?:\s*\|?\s*(?:string|number|boolean|null|undefined|`[^`]*`)\b\s*)*$/

export function isHomeOfValueTypes(path: string): boolean {
  return HOMES.test(path)
}

/** Whether a type has the name of a well-known value type, and is declared as they are. */
export function seemsWellKnown(bindings: Binding[]): boolean {
  const [first] = bindings
  if (!first || !(isInstalled(first.file.path) || isDeclarationFile(first.file.path))) return false
  const { name } = first.declaration
  return VALUE_TYPES.has(name) || (VALUE_CLASSES.has(name) && bindings.some(isClassBinding))
}

export function isClassBinding({ declaration }: Binding): boolean {
  return declaration.kind === 'class'
}

/** A quick test that a class must pass to be a value class. */
export function mayBeValueClass({ declaration }: Binding): boolean {
  return (
    declaration.kind === 'class' &&
    (declaration.extends.length > 0 || declaration.members.some(({ name }) => name === 'toJSON'))
  )
}

/** A class with no fields to filter, whose instances are each sent as one primitive. */
export function isValueClass(struct: Struct): boolean {
  if (!isClass(struct) || hasRules(struct) || struct.gaps.length + struct.problems.length > 0)
    return false
  const base = struct.ancestors.find(({ declarations }) => seemsWellKnown(declarations))
  const inherited = new Set(base?.fields.map(({ name }) => name))
  const hasData = struct.fields.some(
    ({ name, form, visibility, tags }) =>
      visibility === 'public' &&
      form !== 'method' &&
      (form !== 'getter' || tags.has('json')) &&
      !inherited.has(name),
  )
  if (hasData) return false
  const toJson = struct.fields.find(({ name, form }) => name === 'toJSON' && form === 'method')
  // Where no return type is written, the check at run time decides.
  return base !== undefined || (!!toJson && PRIMITIVES.test(toJson.signature?.returns ?? ''))
}
