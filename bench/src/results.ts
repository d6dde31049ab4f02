/** One comparison. Both sides are measured in the same run. */
export interface Result {
  what: string
  /** The two measurements, as text. */
  figures: string
  value: number
  unit: '×' | ' bytes' | ' kB' | ' MB'
  target?: { atMost: number } | { atLeast: number }
}

export interface Section {
  title: string
  results: Result[]
  /** Times for the chart, by tool. */
  bars?: Record<string, number>
}

export const ROUNDS = 5

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!
}

/** Milliseconds, and megabytes at the peak. */
export interface Cost {
  time: number
  memory: number
}

export function medianCost(samples: Cost[]): Cost {
  return {
    time: median(samples.map(({ time }) => time)),
    memory: median(samples.map(({ memory }) => memory)),
  }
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

function verdict({ value, target }: Result): string {
  if (!target) return ''
  const met = 'atMost' in target ? value <= target.atMost : value >= target.atLeast
  const goal = 'atMost' in target ? `≤ ${target.atMost}` : `≥ ${target.atLeast}`
  return met ? goal : `${goal} **missed**`
}

/** The targets are the maintainers' own, so the manual goes without them. */
export function asMarkdown({ title, results }: Section, withTargets: boolean): string {
  const rows = [
    ['What', 'Measured', 'Result', 'Target'],
    ['---', '---', '---', '---'],
    ...results.map((one) => [one.what, one.figures, short(one.value) + one.unit, verdict(one)]),
  ].map((cells) => `| ${(withTargets ? cells : cells.slice(0, -1)).join(' | ')} |`)
  return [`### ${title}`, '', ...rows, ''].join('\n')
}
