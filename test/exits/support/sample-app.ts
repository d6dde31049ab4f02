import { execFileSync } from 'node:child_process'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { TEMPLATES } from '../../../packages/cli/src/init/nest/templates.ts'
import { createApp, HOME } from './apps.ts'

export const SAMPLES = join(HOME, 'samples')

/** An app of the samples, or of one folder of them, with a Prisma client and the files that `init` writes for Nest. */
export function createSampleApp(folder = '.') {
  const root = createApp(
    Object.fromEntries(
      Object.entries(TEMPLATES).map(([name, [, text]]) => [`nest/fieldtags/${name}`, text]),
    ),
  )
  cpSync(join(SAMPLES, folder), join(root, folder), { recursive: true })
  // A framework is known by its package's folder, so version 2 needs one of the same name.
  cpSync(join(HOME, 'node_modules/h3v2'), join(root, 'h3-2/node_modules/h3'), { recursive: true })
  const prisma = join(HOME, 'node_modules/prisma/build/index.js')
  execFileSync(process.execPath, [prisma, 'generate', '--schema', 'models/schema.prisma'], {
    cwd: root,
    stdio: 'pipe',
  })
  return root
}
