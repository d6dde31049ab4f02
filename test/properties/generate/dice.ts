import fc from 'fast-check'

export const SEED = Number(process.env.FIELDTAGS_SEED ?? 20_240_607)
export const CASES = Number(process.env.FIELDTAGS_CASES ?? 10_000)

if (!Number.isInteger(SEED) || !Number.isInteger(CASES) || CASES < 10_000) {
  throw new Error('FIELDTAGS_SEED must be an integer, and FIELDTAGS_CASES at least 10000.')
}

/** A seed for each schema, so that one can be made again without those before it. */
export function seedsFor(count: number): number[] {
  return fc.sample(fc.noBias(fc.integer()), { seed: SEED, numRuns: count })
}

/** Seeded choices. Each depends on those before it, which arbitraries express badly. */
export class Dice {
  #state: number

  constructor(seed: number) {
    this.#state = seed
  }

  /** Mulberry32. */
  #next(): number {
    let bits = (this.#state = (this.#state + 0x6d2b79f5) | 0)
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1)
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61)
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32
  }

  chance(probability: number): boolean {
    return this.#next() < probability
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.#next() * (most - least + 1))
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)]!
  }

  some<T>(choices: readonly T[], probability = 0.5): T[] {
    return choices.filter(() => this.chance(probability))
  }

  many<T>(least: number, most: number, make: (position: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, position) => make(position))
  }

  shuffle<T>(items: readonly T[]): T[] {
    const left = [...items]
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]!)
  }
}
