import { availableParallelism } from 'node:os'

/** Vitest leaves one core free, which on a machine with two is half of them. */
export const maxWorkers = Math.max(2, availableParallelism() - 1)
