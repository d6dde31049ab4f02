import type * as t from '@babel/types'
import MagicString from 'magic-string'
import type { App } from './app.ts'
import { configsOf, objectAt, property } from './literals.ts'
import { commandsOf, type ShellCommand } from './shell.ts'
import { type Source, Unclear } from './source.ts'

/** A script of package.json while it is being changed. */
export interface Script {
  name: string
  text: MagicString
  /** The commands that run before the present one, those of its `pre` script too. */
  earlier: ShellCommand[]
}

/** Offers each command of each script to `rewrite`. If that throws `Unclear`, its script stays and gets the step. */
export function rewriteScripts(
  app: App,
  purpose: string,
  step: string,
  rewrite: (command: ShellCommand, script: Script) => void,
): void {
  for (const name of Object.keys(app.scripts)) {
    app.edit('package.json', { purpose, step: `In the script "${name}", ${step}` }, (source) => {
      const node = scriptNode(source, name)
      const text = new MagicString(node.value)
      const earlier = commandsOf(app.scripts[`pre${name}`] ?? '', app.scripts).filter(
        ({ tool }) => tool === 'fieldtags',
      )
      for (const command of commandsOf(node.value, app.scripts)) {
        rewrite(command, { name, text, earlier })
        earlier.push(command)
      }
      if (text.hasChanged()) source.replaceString(node, text.toString())
    })
  }
}

function scriptNode(source: Source, name: string): t.StringLiteral {
  const scripts = objectAt(source, property(source, configsOf(source)[0]!, 'scripts')!, 'scripts')
  return property(source, scripts, name) as t.StringLiteral
}

/** Writes `replacement` in the place of a command's tool. */
export function replaceTool(command: ShellCommand, { text }: Script, replacement: string): void {
  const { word, needsQuotes } = command
  if (needsQuotes && /["']/.test(text.original.slice(0, word.start).replace(/(["']).*?\1/g, '')))
    throw new Unclear('it stands within quotes, and would need quotes of its own')
  text.overwrite(word.start, word.end, needsQuotes ? `"${replacement}"` : replacement)
}

/** Adds flags right behind a command's tool. */
export function addFlags(command: ShellCommand, script: Script, flags: string): void {
  const { start, end } = command.word
  replaceTool(command, script, `${script.text.original.slice(start, end)} ${flags}`)
}

/** After a `cd`, paths and the package mean something else. */
export function requireSameFolder({ earlier }: Script): void {
  if (earlier.some(({ tool }) => tool === 'cd')) throw new Unclear('it changes the folder')
}
