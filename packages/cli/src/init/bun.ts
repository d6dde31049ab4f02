import type { App } from './app.ts'
import { Unclear } from './source.ts'

const ENTRY = '"fieldtags/bun"'

export function setUpBun(app: App): void {
  const commands = app.runs('bun')
  // A lock file or `bun run` alone says only that Bun is the package manager.
  const runsCode = commands.some(
    ({ args }) => args[0] === 'test' || args.some((arg) => /\.[cm]?[jt]sx?$/.test(arg)),
  )
  if (!runsCode && !app.dependency('@types/bun') && !app.dependency('bun-types')) return
  app.toolchains.add('Bun')
  app.editText(
    'bunfig.toml',
    {
      purpose: 'preload the plugin',
      step: `Add ${ENTRY} to preload, at the top and under [test].`,
    },
    (text) => withPreload(withPreload(text, undefined), 'test'),
  )
  if (commands.some(({ args }) => args[0] === 'build'))
    app.steps.add(
      `"bun build" takes no plugins, so call Bun.build() from a script. Import fieldtags from 'fieldtags/bun', and put fieldtags() first in plugins.`,
    )
}

/** Knows only TOML's plain forms: bare keys below bare table names. */
function withPreload(text: string, table: string | undefined): string {
  if (
    /"""|'''|^[ \t]*(\[[ \t]*)?["'](preload|test)["'][ \t]*[=.\]]|^[ \t]*test[ \t]*[.=]/m.test(text)
  )
    throw new Unclear('it has a long string, or a quoted or dotted key')
  const eol = text.includes('\r\n') ? '\r\n' : '\n'
  const line = `preload = [${ENTRY}]${eol}`
  const splice = (at: number, added: string): string => text.slice(0, at) + added + text.slice(at)
  const headers = [...text.matchAll(/^[ \t]*\[+[ \t]*([A-Za-z][^\]\n]*?)[ \t]*\].*(?:\r?\n|$)/gm)]
  const header = headers.find(([, name]) => name === table)
  const ended = text === '' || text.endsWith('\n') ? text : text + eol
  if (table && !header) return `${ended}${eol}[${table}]${eol}${line}`

  const start = header ? header.index + header[0].length : 0
  const end = headers.find(({ index }) => index >= start)?.index
  const key =
    /^([ \t]*preload[ \t]*=[ \t]*)(\[(?:"[^"]*"|'[^']*'|#.*|[^\]"'#])*\]|"[^"]*"|'[^']*')?/m.exec(
      text.slice(start, end),
    )
  if (!key) return start === text.length ? ended + line : splice(start, line)
  const [, head, value] = key
  if (value === undefined) throw new Unclear('preload is neither a string nor a list')
  const items = value.replace(/"[^"]*"|'[^']*'|(#.*)/g, (all, comment) => (comment ? '' : all))
  if (/["']fieldtags\/bun["']/.test(items)) return text
  const at = start + key.index + head!.length
  if (value.startsWith('[')) {
    const space = /^\[(\r?\n[ \t]*)/.exec(value)?.[1]
    return splice(at + 1, space ? `${space}${ENTRY},` : /["']/.test(items) ? `${ENTRY}, ` : ENTRY)
  }
  return `${text.slice(0, at)}[${ENTRY}, ${value}]${text.slice(at + value.length)}`
}
