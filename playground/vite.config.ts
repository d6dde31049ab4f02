import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'
// This is `fieldtags/vite`. A `file:..` dependency would rebuild the checkout on every install.
import fieldtags from '../dist/vite.mjs'
import { scriptText } from './script-text-plugin.ts'

const inCheckout = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))

export default defineConfig({
  base: './',
  plugins: [
    fieldtags({ dts: false, exclude: [/node_modules/, /playground\/examples\//] }),
    scriptText(),
  ],
  resolve: { alias: { 'fieldtags/macro': inCheckout('dist/macro.mjs') } },
  // The scan for dependencies doesn't enter workers, and a late find reloads the page.
  optimizeDeps: { entries: ['index.html', 'src/analysis/worker.ts'] },
  server: { fs: { allow: [inCheckout('')] } },
  build: { chunkSizeWarningLimit: 800 },
})
