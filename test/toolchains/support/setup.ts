import { join } from 'node:path'
import { toolsSetup } from '../../support/tools-setup.ts'

/** Folders in which other versions of some packages resolve. */
const WORKSPACES = ['babel8', 'next14', 'next15', 'nx']

export default toolsSetup({
  folder: join(import.meta.dirname, '..'),
  files: WORKSPACES.map((name) => `${name}/package.json`),
  flags: ['--ignore-scripts'],
  kept: process.env.FIELDTAGS_TOOLCHAINS_HOME,
})
