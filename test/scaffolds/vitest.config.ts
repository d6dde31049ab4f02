import { defineConfig } from 'vitest/config'
import { maxWorkers } from '../support/workers.ts'

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.test.ts'],
    globalSetup: 'support/setup.ts',
    maxWorkers,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
})
