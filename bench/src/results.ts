/** One comparison. Both sides are measured in the same run. */
export interface Result {
  what: string
  /** The two measurements, as text. */
  figures: string
  value: number
  unit: '×' | ' bytes' | ' MB'
  target?: { atMost: number } | { atLeast: number }
}

export interface Section {
  title: string
  results: Result[]
  /** Times for the chart, by tool. */
  bars?: Record<string, number>
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!
}

export function short(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en-US')
}

export function ratio(
  what: string,
  a: number,
  b: number,
  unit: string,
  target?: Result['target'],
): Result {
  return { what, figures: `${short(a)} / ${short(b)} ${unit}`, value: a / b, unit: '×', target }
}

export function asMarkdown({ title, results }: Section): string {
  const rows = results.map(({ what, figures, value, unit, target }) => {
    const met = target && ('atMost' in target ? value <= target.atMost : value >= target.atLeast)
    const goal = target && ('atMost' in target ? `≤ ${target.atMost}` : `≥ ${target.atLeast}`)
    return `| ${what} | ${figures} | ${short(value)}${unit} | ${goal ? `${goal}${met ? '' : ' **missed**'}` : ''} |`
  })
  return [
    `### ${title}`,
    '',
    '| What | Measured | Result | Target |',
    '| --- | --- | --- | --- |',
    ...rows,
    '',
  ].join('\n')
}
