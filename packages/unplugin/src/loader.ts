import { existsSync } from 'node:fs'
import { FieldtagsError, mayUseMacros, type Project } from '@fieldtags/core'
import {
  absolutePath,
  checkOptions,
  createProject,
  TRANSFORM_OPTIONS,
  type TransformOptions,
} from '@fieldtags/core/node'

/** The part of webpack's loader context that we use. */
interface LoaderContext {
  resourcePath: string
  rootContext?: string
  _compilation?: object
  getOptions(): TransformOptions
  addDependency(path: string): void
  addMissingDependency?(path: string): void
  callback(error: Error | null, code?: string, map?: unknown): void
  async(): LoaderContext['callback']
}

const projects = new Map<string, { project: Project; compilation?: WeakRef<object> }>()

function projectFor(context: LoaderContext): Project {
  const options = context.getOptions()
  const key = JSON.stringify([options, context.rootContext])
  if (!projects.has(key)) {
    checkOptions(options, TRANSFORM_OPTIONS)
    projects.set(key, { project: createProject(options, context.rootContext) })
  }
  const entry = projects.get(key)!
  // Within one compilation the files stand still. Where there is none to tell by, they never do.
  const compilation = context._compilation
  if (!compilation || entry.compilation?.deref() !== compilation) entry.project.refresh()
  entry.compilation = compilation && new WeakRef(compilation)
  return entry.project
}

/** A webpack-style loader. It must run before any loader that strips types or comments. */
export default function loader(this: LoaderContext, source: string, map?: unknown): void {
  if (!mayUseMacros(source)) return this.callback(null, source, map)
  const project = projectFor(this)
  const done = this.async()
  const depend = (files: string[]): void => {
    for (const file of files) {
      if (existsSync(file) || !this.addMissingDependency) this.addDependency(file)
      else this.addMissingDependency(file)
    }
  }
  project.transform(source, absolutePath(this.resourcePath)).then(
    (result) => {
      depend(result?.dependencies ?? [])
      done(null, result?.code ?? source, result?.map ?? map)
    },
    (error: Error) => {
      if (error instanceof FieldtagsError) {
        depend(error.dependencies)
        Object.assign(error, { hideStack: true, stack: error.message })
      }
      done(error)
    },
  )
}
