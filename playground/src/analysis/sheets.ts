import type { StructTagsOptions } from '@fieldtags/core/check/options'
import { planAccessorCall } from '@fieldtags/core/expand/accessors'
import type { Call } from '@fieldtags/core/expand/calls'
import { structInfoValue, structTagsValue } from '@fieldtags/core/expand/literals'
import type { Sheet } from './report.ts'

type Content = Omit<Sheet, 'title'>

export function sheetOf(call: Call, title: string): Sheet | undefined {
  if (call.macro === 'permissions') return undefined
  const describe = { accessors, structTags, structInfo }[call.macro]
  return { title, ...describe(call) }
}

function accessors(call: Call): Content {
  const plan = planAccessorCall(call, [])!
  const receiver = plan.inClass ? [] : ['object']
  const signature = (name: string | undefined, ...rest: string[]): string => {
    if (name === undefined) return ''
    return plan.style === 'properties' ? name : `${name}(${[...receiver, ...rest].join(', ')})`
  }
  return {
    headings: ['Field', 'Getter', 'Setter'],
    rows: plan.accessors.map(({ field, getter, setter }) => [
      field.name,
      signature(getter),
      signature(setter, 'value'),
    ]),
  }
}

function structTags(call: Call<StructTagsOptions>): Content {
  const { flat, tags = ['json'] } = call.options
  const entries = [...structTagsValue(call, [])]
  if (flat) return { headings: ['Constant', 'Value'], rows: entries as [string, string][] }
  return {
    headings: ['Field', ...tags],
    rows: (entries as [string, Map<string, string>][]).map(([field, names]) => [
      field,
      ...tags.map((tag) => names.get(tag) ?? ''),
    ]),
  }
}

function structInfo(call: Call): Content {
  const info = structInfoValue(call, [])!
  return {
    headings: ['Field', 'Type', 'Tags'],
    rows: [...info.fields, ...info.privateFields].map(({ name, optional, type, tags }) => [
      optional ? `${name}?` : name,
      type,
      Object.entries(tags)
        .map(([tag, value]) => `@${tag} ${value}`)
        .join('\n'),
    ]),
    literal: JSON.stringify(info, null, 2),
  }
}
