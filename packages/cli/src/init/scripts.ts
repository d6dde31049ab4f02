import type * as t from '@babel/types'
import MagicString from 'magic-string'
import type { App } from './app.ts'
import { addAt, configsOf, objectAt, property } from './literals.ts'
import { commandsOf, flagValue, runsJest, type ShellCommand } from './shell.ts'
import { Unclear } from './source.ts'

const TYPES = 'fieldtags types'
const HOOK = '--import fieldtags/register'
const CHECKERS = ['tsc', 'tsgo', 'vue-tsc', 'svelte-check']

/** Changes one command of a script, or throws `Unclear`. */
type Rewrite = (command: ShellCommand, script: MagicString, earlier: ShellCommand[]) => void

function rewriteScripts(app: App, purpose: string, step: string, rewrite: Rewrite): void {
  for (const name of Object.keys(app.scripts)) {
    app.edit('package.json', { purpose, step: `In the script "${name}", ${step}` }, (source) => {
      const scripts = objectAt(
        source,
        property(source, configsOf(source)[0]!, 'scripts')!,
        'scripts',
      )
      const node = property(source, scripts, name) as t.StringLiteral
      const script = new MagicString(node.value)
      const earlier = commandsOf(app.scripts[`pre${name}`] ?? '').filter(writesTypes)
      for (const command of commandsOf(node.value)) {
        rewrite(command, script, earlier)
        earlier.push(command)
      }
      if (script.hasChanged()) source.replaceString(node, script.toString())
    })
  }
}

function writesTypes({ tool, args }: ShellCommand): boolean {
  return tool === 'fieldtags' && args[0] === 'types'
}

function checkFolder(earlier: ShellCommand[]): void {
  if (earlier.some(({ tool }) => tool === 'cd')) throw new Unclear('it changes the folder')
}

/** Whether a command hands one of these tools to another, as `concurrently "tsc -w"` does. */
function launches({ tool, args }: ShellCommand, tools: string[]): boolean {
  return (
    /^(concurrently|conc|nodemon|dotenv|dotenvx|sh|bash)$/.test(tool) &&
    args.some((arg) => commandsOf(arg).some((inner) => tools.includes(inner.tool)))
  )
}

/** `tsc` where it writes the JavaScript that runs. Where it only checks, it stays. */
export function setUpTsc(app: App): void {
  const isAlone = [...app.toolchains].every((name) => ['Jest', 'Vitest'].includes(name))
  const emits = (command: ShellCommand): boolean => {
    if (command.tool !== 'tsc') return false
    const has = (flag: RegExp): boolean => command.args.some((arg) => flag.test(arg))
    if (has(/^(--(noEmit|emitDeclarationOnly|init|version|clean|showConfig)|-v)$/i)) return false
    if (has(/^(-b|--build)$/) && !isAlone) return false
    const options = app.compilerOptions(flagValue(command, '-p', '--project'))
    return options ? !options.noEmit && !options.emitDeclarationOnly : isAlone
  }
  const compilers = app.commands.filter(emits)
  const isDone = app.runs('fieldtags').some(({ args }) => args[0] === 'build')
  if (compilers.length > 0 || isDone) app.toolchains.add('tsc')
  const purpose = 'compile with fieldtags build'
  rewriteScripts(
    app,
    purpose,
    'replace tsc with "fieldtags build", once for each tsconfig. It takes -p and --watch.',
    (command, script, earlier) => {
      if (isAlone && launches(command, ['tsc'])) throw new Unclear(`${command.tool} runs it`)
      if (!emits(command)) return
      checkFolder(earlier)
      const { word, args } = command
      const other = args.find(
        (arg, position) =>
          !/^(-p|--project|-w|--watch)$/.test(arg) && !/^(-p|--project)$/.test(args[position - 1]!),
      )
      if (other) throw new Unclear(`it passes ${other}`)
      script.overwrite(word.start, word.end, 'fieldtags build')
    },
  )

  // `tsc --init` writes no script.
  const options = app.compilerOptions()
  const isBare = isAlone && !app.toolchains.has('tsc') && !app.commands.some(runsTypeScript)
  if (!isBare || !options || options.noEmit || options.emitDeclarationOnly) return
  if ('build' in app.scripts) return
  app.toolchains.add('tsc')
  app.edit(
    'package.json',
    { purpose, step: 'Add the script "build": "fieldtags build".' },
    (source) => addAt(source, configsOf(source)[0]!, ['scripts'], { build: 'fieldtags build' }),
  )
}

function runsTypeScript(command: ShellCommand): boolean {
  const { tool, args } = command
  return (
    tool === 'tsx' ||
    (tool === 'node' &&
      !runsJest(command) &&
      args.some((arg) => /^(--import=)?tsx(\/esm)?$|\.[cm]?ts$/.test(arg)))
  )
}

/** tsx, and Node's own type stripping. */
export function setUpHook(app: App): void {
  rewriteScripts(app, 'load the Node hook', `give tsx or node ${HOOK}.`, (command, script) => {
    const { tool, word, words, args } = command
    if (script.original.includes('fieldtags/register') && launches(command, ['tsx'])) return
    if (launches(command, ['tsx'])) throw new Unclear(`${tool} runs it`)
    if (!runsTypeScript(command)) return
    app.toolchains.add(tool === 'tsx' || args.join().includes('tsx') ? 'tsx' : 'Node')
    if (script.original.slice(command.start, words.at(-1)?.end).includes('fieldtags/register'))
      return
    script.appendLeft((tool === 'tsx' && args[0] === 'watch' ? words[0]! : word).end, ` ${HOOK}`)
  })
  if (app.commands.some(({ tool }) => /^ts-node(-dev|-esm)?$/.test(tool)))
    app.steps.add(
      `ts-node doesn't expand macros. Where they are needed, run "tsx ${HOOK}" instead.`,
    )
}

/** A type check that reads an old declaration file would pass code that uses a field which is now closed. */
export function writeTypesFirst(app: App): void {
  const checks = (command: ShellCommand): boolean => {
    const { tool, args } = command
    if (args.some((arg) => /^(--init|--version|-v|--clean)$/.test(arg))) return false
    return (
      CHECKERS.includes(tool) ||
      launches(command, CHECKERS) ||
      (tool === 'next' && args[0] === 'build') ||
      (tool === 'nest' && ['build', 'start'].includes(args[0]!)) ||
      (tool === 'vitest' && args.includes('--typecheck'))
    )
  }
  rewriteScripts(
    app,
    'write the types before they are checked',
    `run "${TYPES}" before the type check.`,
    (command, script, earlier) => {
      if (!checks(command) || earlier.some((one) => writesTypes(one) || checks(one))) return
      checkFolder(earlier)
      if (command.after === '|' || command.after === '||')
        throw new Unclear(`the check follows ${command.after}`)
      script.appendLeft(command.start, `${TYPES} && `)
    },
  )
}
