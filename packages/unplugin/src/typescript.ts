import { createRequire } from 'node:module'
import { absolutePath } from '@fieldtags/core/node'
import { Survey } from '@fieldtags/macro/babel-cache-key'
import { dirname, join, relative } from 'pathe'
import type ts from 'typescript'
import { checkPluginOptions, type Options } from './options.ts'
import { applyEdits, type TypeScript } from './typescript/apply-edits.ts'
import { Builder } from './typescript/builder.ts'
import { type Expansions, expansionsFor } from './typescript/expansions.ts'
import { tsJestTransformer } from './typescript/ts-jest.ts'
import {
  isForDeclarationsOnly,
  listenToTsLoader,
  tsLoaderListener,
} from './typescript/ts-loader.ts'

/** A `TransformerFactory<SourceFile>`. It is spelled out so that these types need no `typescript` package. */
type Transformer = (context: object) => <File extends object>(file: File) => File

/** ts-patch passes its whole entry of `plugins` as the options. */
const TS_PATCH_KEYS = [
  'name',
  'transform',
  'type',
  'import',
  'isEsm',
  'resolvePathAliases',
  'tsConfig',
]

const builders = new WeakMap<Expansions, Builder>()
let survey: Survey | undefined

/** For ts-patch, ts-loader's `getCustomTransformers` and calls of `program.emit`. */
function fieldtags(program: object, options: Options = {}, extras?: { ts?: object }): Transformer {
  const own = Object.entries(options).filter(([key]) => !extras || !TS_PATCH_KEYS.includes(key))
  const { expansions, root } = prepare(program, Object.fromEntries(own))
  const ts = (extras?.ts as TypeScript | undefined) ?? loadTypeScript(root)
  if (extras) return following(program as ts.Program, expansions, ts)
  // Such a host may not show the diagnostics of an emit, so an error is thrown.
  expansions.refresh()
  expansions.declarations.write()
  listenToTsLoader()
  const transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
    if (isForDeclarationsOnly()) return file
    const expansion = expansions.of(file, tsLoaderListener(file, expansions))
    return expansion ? applyEdits(expansion.edits, file, context, ts) : file
  }
  return transformer as unknown as Transformer
}

/** For `plugins` in nest-cli.json. */
function before(options: Options, program: object): Transformer {
  const { expansions } = prepare(program, options)
  return following(program as ts.Program, expansions, loadTypeScript(absolutePath('.')))
}

/** For ts-jest's `astTransformers`. */
function factory(compiler: object, options: Options = {}): Transformer {
  checkPluginOptions(options)
  return tsJestTransformer(compiler, options, ({ fileName }, { dependencies }) => {
    if (survey?.covers([absolutePath(fileName), ...dependencies])) return
    throw new Error(
      `fieldtags: ts-jest's cache could keep an old rule for ${fileName}. Use 'fieldtags/jest' as the transform.`,
    )
  }) as unknown as Transformer
}

function prepare(program: object, options: Options): { expansions: Expansions; root: string } {
  if (typeof (program as ts.Program | undefined)?.getCompilerOptions !== 'function') {
    throw new TypeError(
      "fieldtags: this transformer takes TypeScript's program, then its options. Nest gives none under the SWC builder.",
    )
  }
  checkPluginOptions(options)
  const { configFilePath } = (program as ts.Program).getCompilerOptions()
  const tsconfig = typeof configFilePath === 'string' ? absolutePath(configFilePath) : undefined
  const root = tsconfig ? dirname(tsconfig) : absolutePath('.')
  return { expansions: expansionsFor({ ...(tsconfig && { tsconfig }), ...options }, root), root }
}

function following(program: ts.Program, expansions: Expansions, ts: TypeScript): Transformer {
  const builder = builders.get(expansions) ?? new Builder(expansions, ts)
  builders.set(expansions, builder)
  // The program has read the old file already. A watcher sees the new one, and checks again.
  const watching = process.argv.some((word) => word === '--watch' || word === '-w')
  if (watching) expansions.watch()
  if (builder.follow(program) && expansions.declarations.write() && !watching) {
    console.warn(
      `[fieldtags] ${relative(absolutePath('.'), expansions.declarations.path!)} has changed, and this build ` +
        "checked types without the change. Build again, or run 'fieldtags types' before each build.",
    )
  }
  return builder.transformer as unknown as Transformer
}

/** The project's own, as Nest and ts-loader choose it, or else the one that the running command has. */
function loadTypeScript(root: string): TypeScript {
  for (const from of [join(root, 'package.json'), process.argv[1] ?? '']) {
    try {
      const ts = createRequire(from)('typescript') as TypeScript
      if (typeof ts.visitEachChild === 'function') return ts
    } catch {
      // The next place may have it.
    }
  }
  throw new Error(
    "fieldtags: this transformer needs TypeScript 5.4 to 6. With TypeScript 7, use 'fieldtags build'.",
  )
}

/** A transformer for hosts of TypeScript 5.4 to 6. Each of them looks for it under another name. */
export default Object.defineProperties(Object.assign(fieldtags, { before, factory }), {
  name: { value: 'fieldtags', enumerable: true },
  // ts-jest puts this into its cache key, so it changes whenever a macro would expand differently.
  version: {
    enumerable: true,
    get: (): string => (survey ??= new Survey(absolutePath('.'), {})).update().hash,
  },
})
