import type { Span } from './outline.ts'
import { type Framework, scriptBlocks } from './script-blocks.ts'

export const MACRO_MODULE = 'fieldtags/macro'

/** The code of a file as a parser should see it. Offsets are the same as in the file. */
export interface Script {
  text: string
  typescript: boolean
  jsx: boolean
  declarationFile: boolean
  /** Svelte's instance script, whose names hide those of the module script. */
  instance?: Span
}

export function isDeclarationFile(path: string): boolean {
  return /\.d\.[cm]?ts$/i.test(path)
}

export function isComponentFile(path: string): boolean {
  return /\.(?:vue|svelte)$/i.test(path)
}

export function scriptOf(path: string, source: string): Script {
  if (isComponentFile(path)) return componentScript(source, /\.vue$/i.test(path) ? 'vue' : 'svelte')
  return {
    // SWC's offsets don't count a byte-order mark, and a shebang is only legal at offset 0.
    text: source.replace(/^\uFEFF?#!|^\uFEFF/, (head) =>
      (head.endsWith('!') ? '//' : '').padStart(head.length),
    ),
    typescript: /\.[cm]?tsx?$/i.test(path),
    jsx: !/\.[cm]?ts$/i.test(path),
    declarationFile: isDeclarationFile(path),
  }
}

/** The script blocks of a Vue or Svelte file, with the markup around them blanked. */
function componentScript(source: string, framework: Framework): Script {
  let text = ''
  let languages = ''
  let instance: Span | undefined
  for (const { start, end, attributes } of scriptBlocks(source, framework)) {
    if (attributes.get('type')?.includes('json')) continue
    const markup = source.slice(text.length, start - 1)
    text += `${markup.replace(/[^\r\n]/g, ' ')};${source.slice(start, end)}`
    languages += ` ${attributes.get('lang') ?? ''}`
    const isModule = attributes.has('module') || attributes.get('context') === 'module'
    if (framework === 'svelte' && !isModule) instance = { start, end }
  }
  return {
    text,
    typescript: /ts|typescript/.test(languages),
    jsx: languages.includes('sx'),
    declarationFile: false,
    instance,
  }
}
