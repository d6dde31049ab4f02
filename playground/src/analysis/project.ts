import { parse } from '@babel/parser'
import { babelReader, type Host, Project } from '@fieldtags/core'

export const FILE = '/playground/main.ts'

/** The playground is one file, so there is nothing else to find. */
const host: Host = {
  root: '/playground',
  readFile: () => undefined,
  resolve: () => undefined,
  candidates: () => [],
  packageOf: () => undefined,
  configOf: () => ({ files: [], declarations: 'none' }),
  refresh() {},
}

export function createProject(): Project {
  return new Project(host, babelReader(parse))
}
