import { hash } from 'node:crypto'

const DIGEST_LENGTH = 40
const LONE_SURROGATE = /\p{Surrogate}/u

export function digestOf(text: string): string {
  // As UTF-8, all lone surrogates are the same character.
  const whole = LONE_SURROGATE.test(text) ? `\0${JSON.stringify(text)}` : text
  return hash('sha256', whole).slice(0, DIGEST_LENGTH)
}

/** An answer in a few characters, which differ for different answers. */
export function summaryOf(answer: unknown): string {
  if (typeof answer === 'string') return digestOf(answer)
  if (typeof answer !== 'object') return String(answer)
  return `#${digestOf(JSON.stringify(answer, listed))}`
}

function listed(_key: string, value: unknown): unknown {
  return value instanceof Set || value instanceof Map ? [...value] : value
}

/** A question is the name of a function, then its arguments. */
export function lineOf(question: readonly unknown[], answer: unknown): string {
  return `${JSON.stringify(question)} ${summaryOf(answer)}`
}

export function partsOf(line: string): { name: string; parameters: unknown[]; summary: string } {
  const gap = line.lastIndexOf(' ')
  const [name, ...parameters] = JSON.parse(line.slice(0, gap)) as [string, ...unknown[]]
  return {
    name,
    parameters: parameters.map((parameter) => parameter ?? undefined),
    summary: line.slice(gap + 1),
  }
}
