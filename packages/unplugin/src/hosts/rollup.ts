import { existsSync } from 'node:fs'
import { FieldtagsError, MACRO_MODULE } from '@fieldtags/core'
import { absolutePath, createProject } from '@fieldtags/core/node'
import type { UnpluginOptions } from 'unplugin'
import { DeclarationFile } from '../declaration-file.ts'
import { fileFilter } from '../filter.ts'
import { type Options, SCRIPTS } from '../options.ts'

/** For Vite, Rollup and Rolldown. */
export function rollupHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  const project = createProject(options)
  const wanted = fileFilter(options)
  let declarations = new DeclarationFile(project, options, process.cwd())
  let serving = false

  return {
    enforce: 'pre',
    async buildStart() {
      project.refresh()
      if (serving) await declarations.write()
    },
    async buildEnd() {
      if (!serving) await declarations.write()
    },
    watchChange(path) {
      project.refresh()
      if (serving) declarations.changed(path)
    },
    transform: {
      filter: { id: SCRIPTS, code: MACRO_MODULE },
      async handler(code, id) {
        const path = id.replace(/\?.*/, '')
        if (!wanted(path)) return null
        const watch = (files: string[]): void =>
          files.filter((file) => existsSync(file)).forEach((file) => this.addWatchFile(file))
        try {
          const result = await project.transform(code, absolutePath(path))
          if (result) watch(result.dependencies)
          return result && { code: result.code, map: result.map }
        } catch (error) {
          if (!(error instanceof FieldtagsError)) throw error
          watch(error.dependencies)
          const { file, line, column } = error.diagnostics[0]!
          throw Object.assign(error, { loc: { file, line, column: column - 1 } })
        }
      },
    },
    vite: {
      configResolved({ root, command }) {
        serving = command === 'serve'
        declarations = new DeclarationFile(project, options, root)
      },
    },
  }
}
