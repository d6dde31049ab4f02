import { join } from 'node:path'
import { toolsSetup } from '../../support/tools-setup.ts'

export default toolsSetup({
  folder: join(import.meta.dirname, '..'),
  files: ['.npmrc'],
  kept: process.env.FIELDTAGS_SCAFFOLDS_HOME,
})
