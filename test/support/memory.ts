import * as swc from '@swc/core'
import { Project } from '@fieldtags/core'
import { swcReader } from '@fieldtags/core/read/swc'
import { transformSync } from 'esbuild'

/** A project of one file that never touches the disk, for tests that expand thousands of sources. */
export function memoryProject(settings = {}, reader = swcReader(swc)) {
  const host = {
    root: '/app',
    readFile: () => undefined,
    resolve: () => undefined,
    candidates: () => [],
    packageOf: () => undefined,
    configOf: () => ({ files: [], declarations: 'none' }),
    refresh() {},
  }
  return new Project(host, reader, settings)
}

/** Expands one TypeScript source, runs it, and gives its exports. */
export function run(source, settings = {}) {
  const { code } = memoryProject(settings).transformSync(source, '/app/main.ts')
  const module = { exports: {} }
  new Function('module', transformSync(code, { loader: 'ts', format: 'cjs' }).code)(module)
  return module.exports
}
