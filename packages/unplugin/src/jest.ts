import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { splice } from '@fieldtags/core/edit/splice'
import { isRecord, oneOf } from '@fieldtags/core/settings'
import { join } from 'pathe'
import { withInlineMap } from './inline-map.ts'
import { checkPluginOptions, type Options } from './options.ts'
import { type Expansions, expansionsFor } from './typescript/expansions.ts'

interface JestOptions extends Options {
  /** The transformer that compiles the expanded code. Default: `'babel-jest'`. */
  transformer?: 'ts-jest' | '@swc/jest' | 'babel-jest'
  /** That transformer's own options. */
  options?: Record<string, unknown>
}

/** The part of Jest's transform options that we use. */
interface Context {
  config: { rootDir: string }
  transformerConfig?: unknown
}

type Step<Result> = (text: string, path: string, context: Context) => Result

interface Transformer {
  readonly canInstrument?: boolean
  getCacheKey: Step<string>
  getCacheKeyAsync?: Step<Promise<string>>
  process: Step<{ code: string }>
  processAsync?: Step<Promise<{ code: string }>>
}

function createTransformer(given: JestOptions = {}): Transformer {
  checkPluginOptions(given, {
    transformer: oneOf('ts-jest', '@swc/jest', 'babel-jest'),
    options: (value) => (isRecord(value) ? undefined : "an object with the transformer's options"),
  })
  const { transformer: name = 'babel-jest', options: theirs = {}, ...ours } = given
  // ts-jest checks the text that it is given. So it gets the user's, and we edit its tree.
  const checksTypes = name === 'ts-jest'
  const options = checksTypes ? withOurStep(theirs, ours) : theirs
  let loaded: { inner: Transformer; expansions: Expansions } | undefined

  const load = ({ config: { rootDir } }: Context): NonNullable<typeof loaded> => {
    if (loaded) return loaded
    const expansions = expansionsFor(ours, rootDir)
    if (checksTypes) {
      expansions.refresh()
      expansions.declarations.write()
    }
    return (loaded = { inner: loadTransformer(name, options, rootDir), expansions })
  }

  /** The transformer, what to call it with, and the edits. They stand for all that was read or looked for. */
  const prepare: Step<{ inner: Transformer; call: Parameters<Step<void>>; edits: string }> = (
    text,
    path,
    context,
  ) => {
    const { inner, expansions } = load(context)
    const edits = expansions.of({ text, fileName: path })?.edits
    const code = edits && !checksTypes ? withInlineMap(splice(text, path, edits)) : text
    const call: Parameters<Step<void>> = [code, path, { ...context, transformerConfig: options }]
    return { inner, call, edits: JSON.stringify(edits ?? []) }
  }

  return {
    // Jest asks for the cache key first.
    get canInstrument() {
      return loaded?.inner.canInstrument
    },
    getCacheKey(...parameters) {
      const { inner, call, edits } = prepare(...parameters)
      return hash(inner.getCacheKey(...call), edits)
    },
    async getCacheKeyAsync(...parameters) {
      const { inner, call, edits } = prepare(...parameters)
      return hash(await (inner.getCacheKeyAsync?.(...call) ?? inner.getCacheKey(...call)), edits)
    },
    process(...parameters) {
      const { inner, call } = prepare(...parameters)
      return inner.process(...call)
    },
    async processAsync(...parameters) {
      const { inner, call } = prepare(...parameters)
      return inner.processAsync ? inner.processAsync(...call) : inner.process(...call)
    },
  }
}

function hash(key: string, edits: string): string {
  return createHash('sha256').update(`${key}\0${edits}`).digest('hex').slice(0, 32)
}

function withOurStep(theirs: Record<string, unknown>, ours: Options): Record<string, unknown> {
  const { before = [], ...others } = (theirs.astTransformers ?? {}) as { before?: unknown[] }
  const step = { path: fileURLToPath(new URL('jest-step.cjs', import.meta.url)), options: ours }
  return { ...theirs, astTransformers: { ...others, before: [step, ...before] } }
}

function loadTransformer(name: string, options: object, root: string): Transformer {
  const load = createRequire(join(root, 'package.json'))
  try {
    load.resolve(name)
  } catch (cause) {
    throw new Error(`fieldtags: ${name} is not installed. Run: npm install --save-dev ${name}`, {
      cause,
    })
  }
  type Factory = { createTransformer(options: object): Transformer }
  const found = load(name) as Factory & { default?: Factory }
  return (found.default ?? found).createTransformer(options)
}

/** A Jest transformer that expands the macros, and leaves the compiling to another. */
export default { createTransformer }
