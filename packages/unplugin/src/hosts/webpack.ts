import { createRequire } from 'node:module'
import { createProject } from '@fieldtags/core/node'
import type { UnpluginOptions } from 'unplugin'
import type { Compiler } from 'webpack'
import { DeclarationFile } from '../declaration-file.ts'
import { fileFilter } from '../filter.ts'
import type { Options } from '../options.ts'

/** For webpack and Rspack. */
export function webpackHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  const apply = (compiler: unknown): void => addLoader(compiler as Compiler, options)
  return { webpack: apply, rspack: apply }
}

function addLoader(compiler: Compiler, options: Options): void {
  const { include: _include, exclude: _exclude, dts: _dts, ...settings } = options
  compiler.options.module.rules.push({
    test: fileFilter(options),
    enforce: 'pre',
    // As a query they are part of each module's identity, so a cache can't outlive a change to them.
    loader: `${createRequire(import.meta.url).resolve('fieldtags/loader')}?${JSON.stringify(settings)}`,
  })

  const project = createProject(options, compiler.context)
  const declarations = new DeclarationFile(project, options, compiler.context)
  compiler.hooks.afterEmit.tapPromise('fieldtags', () => {
    project.refresh()
    return declarations.write()
  })
}
