import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import fieldtags from '../../dist/esbuild.mjs'

const home = import.meta.dirname
if (!existsSync(join(home, 'node_modules/.package-lock.json')))
  execSync('npm ci --no-audit --no-fund', { cwd: home, stdio: 'inherit' })

await build({
  absWorkingDir: home,
  entryPoints: ['src/tour.ts'],
  outfile: 'dist/tour.js',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  sourcemap: true,
  plugins: [fieldtags()],
})
await import('./dist/tour.js')
