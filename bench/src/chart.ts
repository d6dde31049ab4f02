import { short } from './results.ts'

const ROW = 34
const LEFT = 150
const WIDTH = 440

/** A bar for each tool. The times span three orders of magnitude, so the scale is logarithmic. */
export function chart(times: Record<string, number>): string {
  const bars = Object.entries(times).sort(([, a], [, b]) => a - b)
  const decades = Math.ceil(Math.log10(bars.at(-1)![1])) - 1
  const x = (time: number): number => Math.round(((Math.log10(time) - 1) / decades) * WIDTH)
  const bottom = 50 + bars.length * ROW
  const grid = Array.from({ length: decades + 1 }, (_, power) => 10 ** (power + 1)).map(
    (time) =>
      `<path d="M${LEFT + x(time)} 44V${bottom}" stroke="#d0d7de"/><text x="${LEFT + x(time)}" y="${bottom + 16}" text-anchor="middle" font-size="11">${short(time)}</text>`,
  )
  const rows = bars.map(([tool, time], row) => {
    const y = 52 + row * ROW
    return `<text x="${LEFT - 10}" y="${y + 16}" text-anchor="end">${tool}</text><rect x="${LEFT}" y="${y}" width="${x(time)}" height="22" fill="${tool === 'fieldtags' ? '#0969da' : '#8c959f'}"/><text x="${LEFT + x(time) + 6}" y="${y + 16}">${short(time)} ns</text>`
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 ${bottom + 30}" width="680" font-family="sans-serif" font-size="14" fill="#1f2328">`,
    '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
    '<text x="16" y="26" font-weight="bold">Filtering one employee (nanoseconds, logarithmic scale)</text>',
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n')
}
