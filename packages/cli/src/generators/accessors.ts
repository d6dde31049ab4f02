import { FieldtagsError } from '@fieldtags/core'
import { planAccessors } from '@fieldtags/core/check/accessors'
import { type AccessorsOptions, OPTIONS } from '@fieldtags/core/check/options'
import { structOf } from '@fieldtags/core/check/structs'
import { parameterList, typedAccessors } from '@fieldtags/core/declare/accessor-types'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { block, join } from '@fieldtags/core/emit/code'
import type { DeclaredType } from '@fieldtags/core/expand/survey'
import { isVariableName } from '@fieldtags/core/names'
import { complaintAbout } from '@fieldtags/core/settings'
import { type Origin, ORIGIN } from '../api/find-structs.ts'
import type { Template } from '../api/generate.ts'
import { Scan } from '../scan.ts'
import { UsageError } from '../usage.ts'
import { Imports } from './imports.ts'

/** The functions that `accessors<T>()` has, as a module. */
export function accessorsModule(
  type: DeclaredType,
  options: AccessorsOptions,
  output: string,
  problems: Problem[],
): string {
  for (const [key, value] of Object.entries(options)) {
    const complaint = complaintAbout(key, value, OPTIONS.accessors, 'option')
    if (complaint) throw new UsageError(complaint)
  }
  const { workspace } = type.resolver
  const struct = structOf(type, problems)
  if (!struct) return ''
  const plan = planAccessors(
    struct,
    { inClass: false, options, naming: workspace.naming, place: type.place },
    problems,
  )
  const imports = new Imports(output)
  const { declaration } = type.binding
  const names = 'parameters' in declaration ? declaration.parameters.map(({ name }) => name) : []
  const generic = names.length > 0 ? `<${names.join(', ')}>` : ''
  const self = imports.nameOf(type) + generic
  const head = imports.text.parametersOf(type.binding, workspace) ?? ''

  const functions = typedAccessors({ ...plan, typed: true }, self, imports.text, workspace).map(
    (typed) => {
      const code = (name: string): string =>
        block(`function ${name}${head}(${parameterList(typed)}): ${typed.returns}`, typed.body)
      // `getter:delete` is a fine method, but no function may have that name.
      return isVariableName(typed.name)
        ? `export ${code(typed.name)}`
        : `${code(`_${typed.name}`)}\nexport { _${typed.name} as ${typed.name} };`
    },
  )
  const code = join(functions, '\n\n') || 'export {};'
  return join([imports.linesFor(code), code], '\n\n')
}

/** The template behind `fieldtags generate accessors`. Its `data` are the options of `accessors()`. */
export const accessorTemplate: Template = (model, { data, output }) => {
  const origin = (model as { [ORIGIN]?: Origin })[ORIGIN]
  if (!origin)
    throw new UsageError('accessorTemplate needs a model as findStructs gave it, not a copy.')
  const problems: Problem[] = []
  const [text] = new Scan(origin.path).mapTypes([origin.name], (type) =>
    accessorsModule(type, data ?? {}, output, problems),
  )
  if (problems.length > 0) throw new FieldtagsError(problems, process.cwd())
  return text!
}
