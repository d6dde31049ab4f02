import { createHash } from 'node:crypto'
import { realpathSync } from 'node:fs'
import { FieldtagsError, mayUseMacros, type Project, type Settings } from '@fieldtags/core'
import { absolutePath, checkOptions, createProject } from '@fieldtags/core/node'
import { sourceFiles } from '@fieldtags/core/node/files'
import { PROJECT_SETTINGS } from '@fieldtags/core/settings'
import { generatedCode } from '@fieldtags/unplugin/as-written'
import { changedSince } from '@fieldtags/core/node/changes'
import { Stamps } from '@fieldtags/core/node/stamps'
import { relative } from 'pathe'
import type { BabelOptions } from './babel-options.ts'

/** The part of the argument of a Babel config function that we use. */
export interface ConfigApi {
  cache: { invalidate(current: () => string): unknown }
}

/** Babel asks for the key once for each file. No watcher reacts to a change faster than this. */
const TRUSTED_MS = 10

/** What all the macros below a folder expand to, as a hash. */
export class Survey {
  hash = ''
  /** The files that macros read, beside their own. */
  dependencies = new Set<string>()
  /** Changes with either of the two. */
  state = ''
  readonly #project: Project
  /** The dependencies, and the files with macros. */
  #files = new Set<string>()
  /** The tsconfigs of those, whose lists of files may gain an augmentation. */
  #configs = new Map<string, Project>()
  readonly #stamps = new Stamps()
  #taken = -Infinity
  #checked = -Infinity

  constructor(directory: string, settings: Settings) {
    this.#project = createProject(settings, directory)
  }

  update(): this {
    if (Date.now() - this.#checked < TRUSTED_MS) return this
    if (this.#taken === -Infinity || this.#hasChanged()) this.#take()
    this.#checked = Date.now()
    return this
  }

  /** A file that is missed may have gained its macros since the survey, so the next one is made anew. */
  covers(files: readonly string[]): boolean {
    if (files.every((file) => this.#files.has(file))) return true
    if (changedSince(files, this.#taken)) this.#taken = this.#checked = -Infinity
    return false
  }

  #hasChanged(): boolean {
    const { files, surroundings } = this.#stamps.look(this.#files, this.#configs)
    return surroundings || files.size > 0 || changedSince(this.#files, this.#taken)
  }

  #take(): void {
    const { host } = this.#project
    const hash = createHash('sha256')
    this.#taken = Date.now()
    this.#project.refresh()
    this.#files = new Set()
    this.#configs = new Map()
    this.dependencies = new Set()
    for (const path of sourceFiles(host.root)) {
      const code = host.readFile(path) ?? ''
      if (!mayUseMacros(code)) continue
      const { output, dependencies } = this.#outcomeOf(code, path)
      hash.update(JSON.stringify([relative(host.root, path), output]))
      for (const file of [path, ...dependencies]) this.#files.add(file)
      for (const file of dependencies) this.dependencies.add(file)
      const tsconfig = this.#project.tsconfigOf(path)
      if (tsconfig) this.#configs.set(tsconfig, this.#project)
    }
    this.#stamps.look(this.#files, this.#configs)
    this.hash = hash.copy().digest('hex')
    this.state = hash.update([...this.dependencies].join('\0')).digest('hex')
  }

  /** An error is reported when Babel reaches the file. Here it only has to change the key. */
  #outcomeOf(code: string, path: string): { output: unknown; dependencies: string[] } {
    try {
      const expansion = this.#project.expand(code, path)
      return {
        output: generatedCode(expansion?.edits),
        dependencies: expansion?.dependencies ?? [],
      }
    } catch (error) {
      if (!(error instanceof FieldtagsError)) throw error
      return { output: error.code, dependencies: error.dependencies }
    }
  }
}

/** They outlive the config function, which Babel calls again whenever a key changes. */
const surveys = new Map<string, Survey>()

/**
 * The plugin's options, with a key that changes whenever a macro below `directory` would expand
 * differently. Jest and babel-loader hash a plugin's options, so their caches follow.
 */
export function withCacheKey(api: ConfigApi, directory: string, settings: Settings = {}): Settings {
  if (typeof api?.cache?.invalidate !== 'function' || typeof directory !== 'string') {
    throw new TypeError(
      'fieldtags: withCacheKey() takes the argument of your Babel config function, then the folder of your sources.',
    )
  }
  checkOptions(settings, PROJECT_SETTINGS)
  const root = absolutePath(realpathSync(directory))
  const id = JSON.stringify([root, settings])
  const survey = surveys.get(id) ?? new Survey(root, settings)
  surveys.set(id, survey)
  api.cache.invalidate(() => survey.update().state)
  const options: BabelOptions = {
    ...settings,
    cacheKey: {
      hash: survey.hash,
      covers: (files) => survey.covers(files),
      dependencies: () => [...survey.dependencies],
    },
  }
  return options
}
