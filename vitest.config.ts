import { defineConfig } from 'vitest/config'
import { maxWorkers } from './test/support/workers.ts'

const limits = { maxWorkers, testTimeout: 300_000, hookTimeout: 300_000 }
const installed = { globalSetup: 'test/support/package-setup.ts', ...limits }

/** `npm test` leaves these to `npm run test:slow`. */
const SLOW = [
  'test/installed/hosts/{stale,package,sharing}.test.ts',
  'test/installed/types/views.test.ts',
  'test/installed/cli/schemas.test.ts',
]

// test/toolchains and the playground need installs of their own, and have their own commands.
export default defineConfig({
  test: {
    projects: [
      { test: { name: 'source', include: ['test/{core,properties}/**/*.test.ts'], ...limits } },
      {
        test: {
          name: 'installed',
          include: ['test/installed/**/*.test.ts'],
          exclude: SLOW,
          ...installed,
        },
      },
      { test: { name: 'slow', include: SLOW, ...installed } },
    ],
  },
})
