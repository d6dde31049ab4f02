import { describe } from 'vitest'
import { devServer } from '../installed/hosts/support/dev-server.ts'
import { vite } from '../installed/hosts/support/hosts.ts'
import { testNeverStale } from '../installed/hosts/support/stale.ts'
import { use } from './support/compilers.ts'

// `npm run test:slow` does the same with the current version.
describe.each([5, 6, 7])("Vite %i's dev server", (major) => {
  testNeverStale({
    files: vite().files,
    selective: true,
    async start(root) {
      const { running, render } = await devServer(use(root, 'vite', `vite${major}`))
      return { running, look: () => render('/src/seen.ts') }
    },
  })
})
