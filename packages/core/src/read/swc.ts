import { widthOf } from '../diagnostics/frame.ts'
import { type Disguise, unmask, withoutBareConsts, withoutReservedNames } from './ambient-forms.ts'
import { buildOutline } from './build.ts'
import { commentsOutside } from './comments.ts'
import type { Outline } from './outline.ts'
import type { Reader } from './reader.ts'
import type { Script } from './script.ts'
import { checkChains, type Skeleton, skeletonOf } from './skeleton.ts'
import { convertTree } from './swc-tree.ts'
import { ReadFailure } from './syntax.ts'
import { macroBindings } from './uses.ts'

/** The part of `@swc/core` that we use. */
export interface Swc {
  parseSync(text: string, options: never): unknown
  parse(text: string, options: never): Promise<unknown>
}

/** What `\s` matches past ASCII, and two more that SWC takes for spaces. */
const WIDE_SPACE = /[\x85\xa0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/g

/** Handing a shorter text to another thread costs this one more than parsing it. */
const WORTH_A_THREAD = 2000

interface Parsed {
  disguise: Disguise
  tree: unknown
}

/**
 * Carrying SWC's tree into JavaScript costs more than parsing does, so SWC is first given a
 * skeleton without function bodies. If the tree doesn't bear the skeleton out, it gets the whole file.
 */
export function swcReader(swc: Swc): Reader {
  /** After any error in `export interface`, SWC backs up and blames the keyword. Without `export`, it doesn't. */
  function placed(failure: ReadFailure, script: Script): ReadFailure {
    const { text } = script
    const start = text.lastIndexOf('export', failure.offset)
    if (
      !/^Expected '\{', got '\w+'/.test(failure.message) ||
      !/^export\s+$/.test(text.slice(start, failure.offset))
    )
      return failure
    try {
      swc.parseSync(`${text.slice(0, start)}      ${text.slice(start + 6)}`, optionsFor(script))
    } catch (error) {
      return failureOf(error, text)
    }
    return failure
  }

  /** If it can't parse nothing either, the file isn't at fault. */
  function checkLoaded(script: Script): void {
    try {
      swc.parseSync('', optionsFor(script))
    } catch (cause) {
      const [reason] = String((cause as Error).message).split('\n')
      throw new Error(
        `fieldtags: @swc/core can't be loaded: ${reason}\nInstall it again on this platform, with its optional dependencies, or set engine: 'babel'.`,
        { cause },
      )
    }
  }

  function attempt(disguise: Disguise | undefined, script: Script): Parsed | undefined {
    try {
      return disguise && { disguise, tree: swc.parseSync(disguise.text, optionsFor(script)) }
    } catch {
      return undefined
    }
  }

  /** SWC panics while it draws an error that follows a non-ASCII space. So those stay only in a text that parses without them. */
  function defused(disguise: Disguise, script: Script): Disguise {
    const { text } = disguise
    if (text.search(WIDE_SPACE) === -1) return disguise
    const withBreaks = text.replace(/[\u2028\u2029]/g, '\n').replace(WIDE_SPACE, ' ')
    const plain = [...new Set([withBreaks, text.replace(WIDE_SPACE, ' ')])]
    const parses = plain.some((one) => attempt({ ...disguise, text: one }, script))
    return parses ? disguise : { ...disguise, text: withBreaks }
  }

  function safe(skeleton: Skeleton, script: Script): Disguise {
    const offered = offer(skeleton, script)
    return skeleton.ascii ? offered : defused(offered, script)
  }

  function readWhole(script: Script, { tooLongAt }: Skeleton): Outline {
    const whole = { text: script.text, blanked: [], narrowed: [], tooLongAt }
    const offered = offer(whole, script)
    const disguise = defused(offered, script)
    let parsed: Parsed | undefined
    try {
      parsed = { disguise, tree: swc.parseSync(disguise.text, optionsFor(script)) }
    } catch (error) {
      checkLoaded(script)
      const renamed = withoutReservedNames(offered, script)
      parsed = attempt(renamed && defused(renamed, script), script)
      parsed ??= attempt(
        script.declarationFile ? withoutInnerDeclares(disguise) : undefined,
        script,
      )
      if (!parsed) throw placed(failureOf(error, script.text), { ...script, text: disguise.text })
    }
    return outlineOf(script, whole, parsed)!
  }

  function readNow(script: Script, skeleton: Skeleton): Outline {
    const parsed = attempt(safe(skeleton, script), script)
    return (parsed && outlineOf(script, skeleton, parsed)) ?? readWhole(script, skeleton)
  }

  return {
    read: (script) => readNow(script, skeletonOf(script)),
    async readAsync(script) {
      const skeleton = skeletonOf(script)
      const blank = skeleton.blanked.reduce((sum, { start, end }) => sum + end - start, 0)
      if (skeleton.text.length - blank < WORTH_A_THREAD) return readNow(script, skeleton)
      const disguise = safe(skeleton, script)
      const tree = await swc.parse(disguise.text, optionsFor(script)).catch(() => undefined)
      const outline = tree ? outlineOf(script, skeleton, { disguise, tree }) : undefined
      return outline ?? readWhole(script, skeleton)
    },
  }
}

/** The text in a form that won't overflow SWC's stack, and that it won't refuse for a bare `const`. */
function offer(skeleton: Skeleton, script: Script): Disguise {
  checkChains(skeleton)
  return withoutBareConsts(skeleton.text, script)
}

function optionsFor({ typescript, jsx, declarationFile }: Script): never {
  const syntax = typescript
    ? { syntax: 'typescript', tsx: jsx, dts: declarationFile }
    : { syntax: 'ecmascript', jsx, autoAccessors: true, decoratorsBeforeExport: true }
  return {
    ...syntax,
    decorators: true,
    explicitResourceManagement: true,
    target: 'esnext',
  } as never
}

function outlineOf(
  script: Script,
  skeleton: Skeleton,
  { disguise, tree }: Parsed,
): Outline | undefined {
  const { program, literals, blocks } = convertTree(tree, skeleton.text, skeleton.ascii)
  unmask(program, disguise)
  if (skeleton.blanked.length > 0) {
    if (!skeleton.blanked.every(({ start, end }) => blocks.get(start) === end)) return undefined
    const bindings = [...macroBindings(program).keys()]
    if (!bindings.every((name) => skeleton.macroNames?.includes(name))) return undefined
  }
  const comments = commentsOutside(skeleton.text, literals)
  if (skeleton.narrowed.length > 0) {
    const starts = new Set(comments.map(({ start }) => start))
    if (!skeleton.narrowed.every((start) => starts.has(start))) return undefined
  }
  return buildOutline(script, { program, comments })
}

/** SWC reports a position only by drawing it: a numbered line, and carets below. */
function failureOf(error: unknown, text: string): ReadFailure {
  const report = error instanceof Error ? error.message : String(error)
  const reason = /^\s*[x×] (.*)/m.exec(report)?.[1] ?? report.split('\n')[0]!
  const drawn =
    /^ *(\d+) \| .*\n *: ([^^\n]*)\^/m.exec(report) ?? /^ *(\d+) \| (?:,->)?()/m.exec(report)
  const lines = text.split('\n')
  const line = Number(drawn?.[1] ?? 1) - 1
  let offset = lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0)
  let column = 0
  for (const character of lines[line] ?? '') {
    if (column >= (drawn?.[2]?.length ?? 0)) break
    column += character === '\t' ? 4 - (column % 4) : widthOf(character)
    offset += character.length
  }
  return new ReadFailure(reason.replace(/\. Expected an identifier, .*/, ''), offset)
}

/** With `skipLibCheck`, tsc lets `declare` pass inside a block that is declared already. */
function withoutInnerDeclares(disguise: Disguise): Disguise {
  const inner =
    /(?<=^[ \t]+(?:export )?)declare(?= (?:const|let|var|function|class|abstract|enum|namespace|module|interface|type) )/gm
  return { ...disguise, text: disguise.text.replace(inner, '       ') }
}
