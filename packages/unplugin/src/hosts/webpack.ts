import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import { createProject } from '@fieldtags/core/node'
import type { UnpluginOptions } from 'unplugin'
import type { Compiler, RuleSetRule } from 'webpack'
import { DeclarationFile } from '../declaration-file.ts'
import { fileFilter } from '../filter.ts'
import { INSTALLED, type Options, SCRIPTS } from '../options.ts'
import { serveShared } from '../shared/webpack.ts'
import { keepRulesCurrent } from '../stale/webpack.ts'

/** For webpack and Rspack. */
export function webpackHooks(options: Options): Omit<UnpluginOptions, 'name'> {
  const apply = (compiler: unknown): void => {
    addLoader(compiler as Compiler, options)
    keepRulesCurrent(compiler as Compiler)
    writeDeclarations(compiler as Compiler, options)
  }
  return { webpack: apply, rspack: apply }
}

/**
 * Every script gets the loader, which costs one search of bytes that were read anyway. A rule that
 * chose files by their content would read each twice, and could be out of date by the second time.
 */
function addLoader(compiler: Compiler, options: Options): void {
  const { include, exclude, dts: _dts, share = true, ...others } = options
  const settings = { ...others, share }
  // Rspack matches regular expressions without calling into JavaScript.
  const files: RuleSetRule =
    include === undefined && exclude === undefined
      ? { test: SCRIPTS, exclude: INSTALLED }
      : { test: fileFilter(options, compiler.context) }
  // The ident is part of each module's identity, so no cache outlives a change to the settings.
  const digest = createHash('sha256').update(JSON.stringify(settings)).digest('hex')
  const loader = createRequire(import.meta.url).resolve('fieldtags/loader')
  if (share) serveShared(compiler, loader, settings)
  // Loaders run from last to first.
  compiler.options.module.rules.push({
    ...files,
    enforce: 'pre',
    use: [{ loader, options: settings, ident: `fieldtags-${digest.slice(0, 16)}` }],
  })
}

/** Before each build, so that a type checker that runs within it finds the file. */
function writeDeclarations(compiler: Compiler, options: Options): void {
  const project = createProject(options, compiler.context)
  const declarations = new DeclarationFile(project, options, compiler.context)
  const write = (): void => {
    project.refresh()
    declarations.write()
  }
  compiler.hooks.beforeRun.tap('fieldtags', write)
  compiler.hooks.watchRun.tap('fieldtags', write)
  // The loader shares this project's compiler.
  compiler.hooks.done.tap('fieldtags', () => void (compiler.watchMode || project.close()))
  compiler.hooks.watchClose.tap('fieldtags', () => project.close())
}
