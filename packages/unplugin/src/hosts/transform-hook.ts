import { existsSync } from 'node:fs'
import { FieldtagsError, MACRO_MODULE, mayUseMacros, type TransformResult } from '@fieldtags/core'
import { isComponentFile } from '@fieldtags/core/read/script'
import { dirname, normalize, relative } from 'pathe'
import { DeclarationFile } from '../declaration-file.ts'
import { Expander } from '../expander.ts'
import { fileFilter } from '../filter.ts'
import { INSTALLED, type Options, SCRIPTS } from '../options.ts'
import { onSameLines } from '../same-lines.ts'
import { bundlesShared, type ResolvingContext } from '../shared/rollup.ts'
import { fingerprintOf, type Outcome } from '../stale/fingerprint.ts'

/** What a plugin keeps for one root folder. */
export interface Build {
  root: string
  expander: Expander
  declarations: DeclarationFile
  wanted(path: string): boolean
  /** Whether files import shared modules. It is found out at the first file, unless it is known. */
  shares?: boolean | Promise<boolean>
}

export interface HookContext extends ResolvingContext {
  meta: { watchMode?: boolean }
  environment?: { name: string }
  addWatchFile(path: string): void
}

/** One expansion of a module, whether or not it failed. */
export interface Attempt {
  id: string
  path: string
  code: string
  outcome: Outcome
  /** Where a new file would mend a failure. */
  folders: string[]
}

/** Tells the host what an expansion read or looked for. */
export type Depend = (context: HookContext, attempt: Attempt) => void

interface TransformHook {
  order: 'pre'
  filter: { id: RegExp; code: string }
  handler(this: HookContext, code: string, id: string): Promise<Transformed | null>
}

interface Transformed {
  code: string
  map: TransformResult['map'] | null
  meta: ModuleMeta
}

/** What Rollup keeps with an expanded module in its cache. Only watch mode has a use for the fingerprint. */
export interface ModuleMeta {
  fieldtags: { key: string; fingerprint?: string }
}

export function startBuild(options: Options, root: string): Build {
  const expander = new Expander(options, root)
  if (options.dts !== false) expander.project.expectSurvey()
  const declarations = new DeclarationFile(expander.project, options, root)
  return {
    root: normalize(root),
    expander,
    declarations,
    wanted: fileFilter(options, root),
    shares: options.share === false ? false : undefined,
  }
}

/** Tells apart the modules that Vite's environments make of one file. */
export function moduleKey({ environment }: HookContext, { id }: { id: string }): string {
  return `${environment?.name} ${id}`
}

/** The `transform` hook of Vite, Rollup and Rolldown. */
export function transformHook(build: () => Build, depend: Depend): TransformHook {
  return {
    // Before any plugin that strips types or comments, wherever that one is listed.
    order: 'pre',
    // Rolldown tests this in native code, so a file without macros never reaches JavaScript.
    filter: { id: SCRIPTS, code: MACRO_MODULE },
    async handler(code, id) {
      const path = sourcePathOf(id)
      if (!path || !mayUseMacros(code) || !build().wanted(path)) return null
      build().expander.project.shares = await (build().shares ??= bundlesShared(this, id))
      try {
        const result = await build().expander.transform(code, path)
        depend(this, { id, path, code, outcome: result, folders: [] })
        if (!result) return null
        const fingerprint = this.meta.watchMode ? fingerprintOf(result) : undefined
        const meta = { fieldtags: { key: moduleKey(this, { id }), fingerprint } }
        // A map of `null` says that no code has moved.
        return isComponentFile(path)
          ? { code: onSameLines(result), map: null, meta }
          : { code: result.code, map: result.map, meta }
      } catch (error) {
        if (!(error instanceof FieldtagsError)) throw error
        const folders = foldersOfMissing(error, build().root)
        depend(this, { id, path, code, outcome: error, folders })
        throw placed(error)
      }
    },
  }
}

/** Nothing for a module that only quotes a file, or that is one block of an expanded component. */
function sourcePathOf(id: string): string | undefined {
  const [path = '', query] = id.split('?', 2)
  const parameters = new URLSearchParams(query)
  const derived = parameters.has('raw') || (isComponentFile(path) && parameters.has('type'))
  return derived ? undefined : path
}

/**
 * Rolldown can't wait for a file that isn't there, only watch its folder with all below it.
 * A folder that holds the root holds the output too, and watching it would rebuild for ever.
 */
function foldersOfMissing({ dependencies }: FieldtagsError, root: string): string[] {
  const folders = dependencies.filter((file) => !existsSync(file)).map((file) => dirname(file))
  return [...new Set(folders)].filter(
    (folder) =>
      existsSync(folder) &&
      !INSTALLED.test(`${folder}/`) &&
      relative(folder, root).startsWith('..'),
  )
}

/** These hosts count columns from 0. Our stack would only bury the message. */
function placed(error: FieldtagsError): Error {
  const { file, line, column } = error.diagnostics[0]!
  return Object.assign(error, { loc: { file, line, column: column - 1 }, stack: '' })
}
