import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { preview } from 'vite'

/** Builds the app and serves it from a sub-path that the build knows nothing of. */
export default async function serve({ config: { root }, provide }) {
  const outDir = mkdtempSync(join(tmpdir(), 'fieldtags-playground-'))
  const vite = join(root, 'node_modules/vite/bin/vite.js')
  execFileSync(
    process.execPath,
    [vite, 'build', '--outDir', outDir, '--emptyOutDir', '-l', 'warn'],
    {
      cwd: root,
      env: { ...process.env, NODE_ENV: 'production' },
      stdio: 'inherit',
    },
  )
  const server = await preview({
    root,
    configFile: false,
    appType: 'mpa',
    base: '/some/sub/path/',
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  })
  provide('address', server.resolvedUrls.local[0])
  return async () => {
    await server.close()
    rmSync(outDir, { recursive: true })
  }
}
