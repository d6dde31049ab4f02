import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { maxWorkers } from '../support/workers.ts'

export default defineConfig({
  test: {
    root: join(import.meta.dirname, '../..'),
    include: [
      'test/compilers/*.test.ts',
      'test/installed/types/*.test.ts',
      'test/installed/cache/inferred.test.ts',
    ],
    globalSetup: 'test/support/package-setup.ts',
    // The compilers for the two suites of test/installed. The tests in this folder name their own.
    env: { FIELDTAGS_COMPILERS: 'typescript5,typescript7' },
    maxWorkers,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
})
