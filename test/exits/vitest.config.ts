import { defineConfig } from 'vitest/config'
import { maxWorkers } from '../support/workers.ts'

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.test.ts'],
    globalSetup: ['support/build-if-missing.ts'],
    // What the tests build and load is a user's program, which runs on Node as it is.
    server: { deps: { external: [/\.tmp\//] } },
    env: { CHECKPOINT_DISABLE: '1' },
    maxWorkers,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
})
