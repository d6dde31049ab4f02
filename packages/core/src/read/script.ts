export const MACRO_MODULE = 'fieldtags/macro'

/** The code of a file as a parser should see it. Offsets are the same as in the file. */
export interface Script {
  text: string
  typescript: boolean
  jsx: boolean
  declarationFile: boolean
}

const SCRIPT_BLOCK =
  /<!--[^]*?(?:-->|$)|(<script\b(?:"[^"]*(?:"|$)|'[^']*(?:'|$)|[^"'>])*(?:>|$))([^]*?)(?:<\/script\s*>|$)/g

export function isDeclarationFile(path: string): boolean {
  return /\.d\.[cm]?ts$/i.test(path)
}

export function isComponentFile(path: string): boolean {
  return /\.(?:vue|svelte)$/i.test(path)
}

export function scriptOf(path: string, source: string): Script {
  if (isComponentFile(path)) return componentScript(source)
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
function componentScript(source: string): Script {
  let text = ''
  let languages = ''
  for (const { 1: opening, 2: code, index } of source.matchAll(SCRIPT_BLOCK)) {
    if (!opening || /\stype=["'][^"']*json/.test(opening)) continue
    const markup = source.slice(text.length, index + opening.length - 1)
    text += `${markup.replace(/[^\r\n]/g, ' ')};${code}`
    languages += ` ${/\slang=["']?(\w+)/.exec(opening)?.[1] ?? ''}`
  }
  return {
    text,
    typescript: /ts|typescript/.test(languages),
    jsx: languages.includes('sx'),
    declarationFile: false,
  }
}
