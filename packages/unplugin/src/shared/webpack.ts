import { nameOfSpecifier } from '@fieldtags/core/emit/shared-names'
import { basename } from 'pathe'
import type { Compiler } from 'webpack'
import { type LoaderOptions, origins } from './origins.ts'

/** Turns each import of a shared module into one request for our loader, whatever file it stands in. */
export function serveShared(compiler: Compiler, loader: string, options: LoaderOptions): void {
  compiler.hooks.normalModuleFactory.tap('fieldtags', ({ hooks }) =>
    hooks.beforeResolve.tap('fieldtags', (data) => {
      const name = nameOfSpecifier(data.request)
      if (!name) return
      const file = data.contextInfo.issuer
      const outer = nameOfSpecifier(`./${basename(file)}`)
      origins().set(name, (outer && origins().get(outer)) || { file, options })
      // The loader makes the text, but there must be some file for it to load.
      data.request = `${compiler.context}/${basename(data.request)}.webpack[javascript/esm]!=!${loader}?shared=${name}!${loader}`
    }),
  )
}
