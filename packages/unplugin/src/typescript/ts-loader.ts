import { createRequire } from 'node:module'
import { absolutePath } from '@fieldtags/core/node'
import type ts from 'typescript'
import { depend, keepOutOfCaches, type ModuleContext } from '../stale/loader-context.ts'
import type { Expansions, Listener } from './expansions.ts'

// ts-loader gives a transformer no way to tell webpack what it read. So this wraps two of its
// functions. The first gets webpack's loader context just before each file is emitted.

interface Context extends ModuleContext {
  clearDependencies?(): void
}

interface Instances {
  reportTranspileErrors?(instance: unknown, context: Context): void
  getEmitOutput?(...parameters: unknown[]): unknown
}

const INSTANCES = /[\\/]ts-loader[\\/]dist[\\/]instances\.js$/

const wrapped = new WeakSet<Instances>()
const refreshedFor = new WeakMap<Expansions, WeakRef<object>>()
/** Of the file that ts-loader emits next. Nothing else runs in between. */
let pending: Context | undefined
let dropsJavaScript = false

/** Does nothing under any other host. */
export function listenToTsLoader(): void {
  for (const [path, module] of Object.entries(createRequire(import.meta.url).cache)) {
    const instances = module?.exports as Instances
    if (!INSTANCES.test(path) || wrapped.has(instances)) continue
    wrapped.add(instances)
    if (wrap(instances)) continue
    console.warn(
      "[fieldtags] With this version of ts-loader, webpack's cache and watch mode can keep an old rule. Use 'fieldtags/webpack'.",
    )
  }
}

function wrap(instances: Instances): boolean {
  const { reportTranspileErrors, getEmitOutput } = instances
  if (!reportTranspileErrors || !getEmitOutput) return false
  const wrappers: Required<Instances> = {
    reportTranspileErrors(instance, context) {
      pending = context
      reportTranspileErrors(instance, context)
    },
    getEmitOutput(...parameters) {
      dropsJavaScript = !pending
      try {
        return getEmitOutput(...parameters)
      } finally {
        dropsJavaScript = false
        pending = undefined
      }
    },
  }
  return Object.entries(wrappers).every(([name, wrapper]) => Reflect.set(instances, name, wrapper))
}

/** After each build, ts-loader emits files again for their declarations. An error then would end watch mode. */
export function isForDeclarationsOnly(): boolean {
  return dropsJavaScript
}

/** If ts-loader is emitting this file for webpack, gives what must hear of its expansion. */
export function tsLoaderListener(
  file: ts.SourceFile,
  expansions: Expansions,
): Listener | undefined {
  const context = pending
  // `appendTsSuffixTo` adds to the name.
  if (!context || !absolutePath(file.fileName).startsWith(absolutePath(context.resourcePath)))
    return undefined
  pending = undefined
  catchUp(expansions, context._compilation)
  return (expander, outcome) => {
    const tell = (): void => {
      depend(context, outcome?.dependencies ?? [])
      keepOutOfCaches(context, expander, file.text, outcome)
    }
    tell()
    // After the emit, ts-loader clears the dependencies, which also makes the module cacheable again.
    const clear = context.clearDependencies
    context.clearDependencies = () => {
      clear?.call(context)
      tell()
    }
  }
}

/** ts-loader asks for its transformers once, however many builds follow. */
function catchUp(expansions: Expansions, compilation: object | undefined): void {
  const last = refreshedFor.get(expansions)
  if (compilation && last?.deref() === compilation) return
  if (compilation) refreshedFor.set(expansions, new WeakRef(compilation))
  expansions.refresh()
  if (last) expansions.declarations.write()
}
