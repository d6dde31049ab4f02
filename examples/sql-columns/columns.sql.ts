import type { Template } from 'fieldtags'

/** A name as an SQL identifier, whatever it holds. */
const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`

const columns: Template = (model, { data }) => {
  const names = model.fields
    .filter((field) => field.tags.db !== '-')
    .map((field) => quoted(field.tags.db?.split(',')[0] || field.snakeName))
  return `SELECT ${names.join(', ')} FROM ${quoted(data.table ?? model.snakeName)};`
}

export default columns
