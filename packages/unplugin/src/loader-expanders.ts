import { checkOptions, TRANSFORM_OPTIONS } from '@fieldtags/core/node'
import { oneOf } from '@fieldtags/core/settings'
import { dirname } from 'pathe'
import { Expander } from './expander.ts'
import type { LoaderOptions } from './shared/origins.ts'

/** All that decides how the loader expands a file. It is plain data, since webpack's cache stores it. */
export interface LoaderSetup {
  options: LoaderOptions
  root: string | undefined
  shares: boolean
}

type Expanders = Map<string, { expander: Expander; compilation?: WeakRef<object> }>

/** They are global, since the loader and the plugin may be two copies of our code. */
const EXPANDERS = Symbol.for(`fieldtags.expanders ${dirname(import.meta.url)}`)

/** The expander for a setup. It knows the disk as it has been since the compilation began. */
export function loaderExpander(setup: LoaderSetup, compilation: object | undefined): Expander {
  const expanders = ((globalThis as Record<symbol, Expanders | undefined>)[EXPANDERS] ??= new Map())
  const key = JSON.stringify(setup)
  if (!expanders.has(key)) {
    checkOptions(setup.options, { ...TRANSFORM_OPTIONS, share: oneOf(true, false) })
    expanders.set(key, { expander: new Expander(setup.options, setup.root) })
  }
  const entry = expanders.get(key)!
  entry.expander.project.shares = setup.shares
  // Within one compilation the files stand still. Where there is none to tell by, they never do.
  if (!compilation || entry.compilation?.deref() !== compilation) entry.expander.refresh()
  entry.compilation = compilation && new WeakRef(compilation)
  return entry.expander
}
