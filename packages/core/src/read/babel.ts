import { buildOutline } from './build.ts'
import type { Span } from './outline.ts'
import type { Reader } from './reader.ts'
import type { Script } from './script.ts'
import { type Node, ReadFailure } from './syntax.ts'

/** `parse` of `@babel/parser`, or anything that takes its options. Versions 7 and 8 both fit. */
export type BabelParse = (text: string, options: Record<string, unknown>) => unknown

interface BabelError {
  message: string
  reasonCode?: string
  pos?: number
}

export function babelReader(parse: BabelParse): Reader {
  return {
    read(script) {
      const file = parseFile(parse, script)
      return buildOutline(script, file)
    },
  }
}

/** Parses with `@babel/core`, untouched by the project's Babel configuration. */
export function parseWithCore(core: {
  parseSync(text: string, options: object): unknown
}): BabelParse {
  return (text, parserOpts) =>
    core.parseSync(text, {
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      parserOpts,
    })
}

function parseFile(parse: BabelParse, script: Script): { program: Node; comments: Span[] } {
  const plugins = [
    ...(script.typescript ? [['typescript', { dts: script.declarationFile }]] : []),
    ...(script.jsx ? ['jsx'] : []),
    'decoratorAutoAccessors',
  ]
  // Recovery lets through what is the compiler's to judge, such as a name that is declared twice.
  const options = { sourceType: 'module', attachComment: false, errorRecovery: true }
  let failure: BabelError | undefined
  // Neither decorator grammar covers the other.
  for (const decorators of ['decorators-legacy', 'decorators']) {
    try {
      const file = parse(script.text, { ...options, plugins: [...plugins, decorators] }) as {
        program: Node
        comments: Span[]
        errors?: BabelError[]
      }
      const broken = file.errors?.find(({ reasonCode = '' }) =>
        /^(?:Missing(?:Semicolon|UnicodeEscape)|Unterminated|UnexpectedToken$)/.test(reasonCode),
      )
      if (!broken) return file
      failure ??= broken
    } catch (error) {
      if ((error as BabelError).pos === undefined) throw error
      failure ??= error as BabelError
    }
  }
  const reason = failure!.message
    .split('\n')[0]!
    .replace(/^unknown(?: file)?: | \(\d+:\d+\):?$/g, '')
  throw new ReadFailure(reason, failure!.pos ?? 0)
}
