const WIDTH = 34
const MAX_DEPTH = 12
const MAX_ITEMS = 100

/** A value as it would be written in code. Unlike JSON, this shows a `Date` as a `Date`. */
export function print(value: unknown, holders: object[] = []): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return `[function ${value.name}]`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Date) return `Date(${print(value.toJSON()?.replace('T00:00:00.000Z', ''))})`
  if (value instanceof Error || value instanceof RegExp || value instanceof URL) return `${value}`
  if (holders.includes(value)) return '[circular]'
  if (holders.length >= MAX_DEPTH) return '…'

  const inner = (item: unknown): string => print(item, [...holders, value])
  if (Array.isArray(value)) return group('[', value, inner, ']')
  if (value instanceof Set) return group('Set [', [...value], inner, ']')
  if (value instanceof Map)
    return group('Map {', [...value], ([key, item]) => `${inner(key)} => ${inner(item)}`, '}')
  const type: unknown = Object.getPrototypeOf(value)?.constructor?.name
  return group(
    type && type !== 'Object' ? `${type} {` : '{',
    Object.entries(value),
    ([key, item]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : quote(key)}: ${inner(item)}`,
    '}',
  )
}

function quote(text: string): string {
  const json = JSON.stringify(text)
  return /['"]/.test(text) ? json : `'${json.slice(1, -1)}'`
}

function group<T>(open: string, items: T[], show: (item: T) => string, close: string): string {
  const parts = items.slice(0, MAX_ITEMS).map(show)
  if (items.length > MAX_ITEMS) parts.push(`… ${items.length - MAX_ITEMS} more`)
  const gap = close === '}' && parts.length > 0 ? ' ' : ''
  const line = open + gap + parts.join(', ') + gap + close
  if (line.length <= WIDTH && !line.includes('\n')) return line
  return [open, ...parts.map((part) => `  ${part.replaceAll('\n', '\n  ')},`), close].join('\n')
}
