import { build } from 'esbuild'
import fieldtags from '../../dist/esbuild.mjs'

await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ['src/tour.ts'],
  outfile: 'dist/tour.js',
  bundle: true,
  platform: 'node',
  format: 'esm',
  sourcemap: true,
  plugins: [fieldtags()],
})
await import('./dist/tour.js')
