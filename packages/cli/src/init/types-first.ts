import type { App } from './app.ts'
import { requireSameFolder, rewriteScripts } from './scripts.ts'
import type { ShellCommand } from './shell.ts'
import { Unclear } from './source.ts'

const TYPES = 'fieldtags types'
const CHECKERS = ['tsc', 'tsgo', 'vue-tsc', 'svelte-check']

function checksTypes({ tool, args }: ShellCommand): boolean {
  if (args.some((arg) => /^(--init|--version|-v|--clean)$/.test(arg))) return false
  return (
    CHECKERS.includes(tool) ||
    (tool === 'next' && args[0] === 'build') ||
    (tool === 'nest' && ['build', 'start'].includes(args[0]!)) ||
    (tool === 'vitest' && args.includes('--typecheck'))
  )
}

function writesTypes({ tool, args }: ShellCommand): boolean {
  return tool === 'fieldtags' && args[0] === 'types'
}

/**
 * A type check that reads an old declaration file would pass code that uses a field which is now
 * closed. Unless `typesCanBeWritten`, the command would fail and take the script with it.
 */
export function writeTypesFirst(app: App, typesCanBeWritten: boolean): void {
  rewriteScripts(
    app,
    'write the types before they are checked',
    `run "${TYPES}" before the type check.`,
    (command, script) => {
      if (!checksTypes(command)) return
      if (script.earlier.some((one) => writesTypes(one) || checksTypes(one))) return
      requireSameFolder(script)
      if (!typesCanBeWritten) throw new Unclear('that command fails for now')
      if (command.after === '|' || command.after === '||')
        throw new Unclear(`the check follows ${command.after}`)
      script.text.appendLeft(command.start, `${TYPES} && `)
    },
  )
}
