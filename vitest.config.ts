import { defineConfig } from 'vitest/config'
import { maxWorkers } from './test/support/workers.ts'

const limits = { maxWorkers, testTimeout: 180_000, hookTimeout: 300_000 }

// test/toolchains and the playground need installs of their own, and have their own commands.
export default defineConfig({
  test: {
    projects: [
      { test: { name: 'source', include: ['test/{core,properties}/**/*.test.ts'], ...limits } },
      {
        test: {
          name: 'installed',
          include: ['test/installed/**/*.test.ts'],
          globalSetup: 'test/support/package-setup.ts',
          ...limits,
        },
      },
    ],
  },
})
