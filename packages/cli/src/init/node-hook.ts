import type { App } from './app.ts'
import { addFlags, rewriteScripts } from './scripts.ts'
import { mentions, runsJest, type ShellCommand } from './shell.ts'

const ENTRY = /fieldtags\/register/
const HOOK = '--import fieldtags/register'
const TSX = /(?:^|[\s=])tsx(?:\/(?:esm|cjs))?(?:\s|$)/
/** Loaders that compile by themselves, so that Node strips no types. */
const OTHER_LOADERS = /ts-node|swc-node|@swc\/register|@babel\/register|esbuild-register/

/** Whether tsx compiles what the command runs, or Node strips its types. */
function runsTypeScript(command: ShellCommand): boolean {
  const { tool, args } = command
  if (tool === 'tsx') return true
  if (tool !== 'node' || runsJest(command) || mentions(command, OTHER_LOADERS)) return false
  return mentions(command, TSX) || args.some((arg) => /\.[cm]?ts$/.test(arg))
}

/** tsx, and Node's own type stripping. */
export function setUpNodeHook(app: App): void {
  rewriteScripts(app, 'load the Node hook', `give tsx or node ${HOOK}.`, (command, script) => {
    const { tool, words, args } = command
    const isDone = mentions(command, ENTRY)
    if (runsTypeScript(command)) {
      app.toolchains.add(mentions(command, TSX) ? 'tsx' : 'Node')
      if (isDone) return
      if (tool === 'tsx' && args[0] === 'watch') script.text.appendLeft(words[0]!.end, ` ${HOOK}`)
      else addFlags(command, script, HOOK)
    } else if (!isDone && loadsTsx(command)) {
      app.steps.add(`package.json: In the script "${script.name}", add ${HOOK} where it loads tsx.`)
    }
  })
  for (const path of app.filesNamed(/^(nodemon\.json|\.mocharc\.\w+)$/)) {
    if (/["'\s=]tsx(\/\w+)?["'\s]/.test(app.read(path)) && !ENTRY.test(app.read(path)))
      app.steps.add(`${path}: Add ${HOOK} where it loads tsx.`)
  }
}

/** As `NODE_OPTIONS='--import tsx' playwright` and `mocha --import tsx` do. */
function loadsTsx({ tool, launchers, args }: ShellCommand): boolean {
  const handsOn = /^(concurrently|conc|sh|bash)$/.test(tool) || args.some((arg) => /\s/.test(arg))
  const line = [...launchers, ...(handsOn ? [] : args)].join(' ')
  return /(?:--import|--require|--loader|-r)[ =]tsx\b/.test(line)
}
