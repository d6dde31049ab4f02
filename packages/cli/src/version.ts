import { createRequire } from 'node:module'

export const { version } = createRequire(import.meta.url)('fieldtags/package.json') as {
  version: string
}
