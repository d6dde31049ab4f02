import { generationOf } from '@fieldtags/core/node/compiler/versions'
import type { TsConfigJsonResolved } from 'get-tsconfig'
import { dirname, join } from 'pathe'
import { isSolution } from '../build/projects.ts'
import type { App } from './app.ts'
import { addAt, configsOf } from './literals.ts'
import { addFlags, replaceTool, requireSameFolder, rewriteScripts, type Script } from './scripts.ts'
import { flagValue, SCRIPT, type ShellCommand } from './shell.ts'
import { Unclear } from './source.ts'

const PURPOSE = 'compile with fieldtags build'
const COMPILER = 'fieldtags/tsc-watch'
const ASKS_ONLY = /^(--(init|version|help|clean|dry|showConfig|listFilesOnly)|-[vh])$/i
const BUILD_MODE = /^(-b|--build)$/

/** `tsc` and tsc-watch where they write the JavaScript that runs. Where they only check, they stay. */
export function setUpTsc(app: App): void {
  const isAlone = onlyTests(app)
  const compiles = (command: ShellCommand, tool: string): boolean =>
    command.tool === tool && emits(app, command, isAlone)
  if (app.runs('fieldtags').some(({ args }) => args[0] === 'build')) app.toolchains.add('tsc')

  const step = 'compile with "fieldtags build" in the place of tsc.'
  rewriteScripts(app, PURPOSE, step, (command, script) => {
    if (
      command.tool === 'node' &&
      command.args.some((arg) => /bin\/tsc$|lib\/tsc\.js$/.test(arg))
    ) {
      if (emits(app, command, isAlone)) throw new Unclear('node runs it')
    }
    if (!compiles(command, 'tsc')) return
    app.toolchains.add('tsc')
    requireReplaceable(app, command, script)
    replaceTool(command, script, 'fieldtags build')
  })
  rewriteScripts(app, PURPOSE, `give tsc-watch --compiler ${COMPILER}.`, (command, script) => {
    if (!compiles(command, 'tsc-watch')) return
    app.toolchains.add('tsc-watch')
    const compiler = flagValue(command, '--compiler', '--compileCommand')
    if (compiler === COMPILER) return
    if (compiler) throw new Unclear(`it compiles with ${compiler}`)
    requireReplaceable(app, command, script)
    addFlags(command, script, `--compiler ${COMPILER}`)
  })
}

function onlyTests({ toolchains }: App): boolean {
  return [...toolchains].every((name) => name === 'Jest' || name === 'Vitest')
}

/** The value of a boolean option on tsc's command line, where `--noEmit false` is allowed. */
function switched({ args }: ShellCommand, name: string): boolean | undefined {
  const position = args.findIndex((arg) => arg.toLowerCase() === `--${name.toLowerCase()}`)
  return position < 0 ? undefined : args[position + 1] !== 'false'
}

/** The tsconfigs that a call compiles, with `undefined` for one that can't be read. */
function projectsOf(
  app: App,
  command: ShellCommand,
): Map<string, TsConfigJsonResolved | undefined> {
  const { args } = command
  const followsReferences = args.some((arg) => BUILD_MODE.test(arg))
  const fileAt = (path: string): string => join(path, app.hasFolder(path) ? 'tsconfig.json' : '')
  const named = followsReferences
    ? args.filter((arg) => !arg.startsWith('-') && app.has(fileAt(arg)))
    : [flagValue(command, '-p', '--project') ?? '.']
  const paths = new Set((named.length > 0 ? named : ['.']).map(fileAt))
  const projects = new Map<string, TsConfigJsonResolved | undefined>()
  for (const path of paths) {
    const config = app.tsconfig(path)
    if (!(followsReferences && config && isSolution(config))) projects.set(path, config)
    for (const reference of (followsReferences && config?.references) || [])
      paths.add(fileAt(join(dirname(path), reference.path)))
  }
  return projects
}

/** `isAlone` says that no bundler is there, whose build would be the one that runs. */
function emits(app: App, command: ShellCommand, isAlone: boolean): boolean {
  if (command.args.some((arg) => ASKS_ONLY.test(arg))) return false
  const followsReferences = command.args.some((arg) => BUILD_MODE.test(arg))
  return [...projectsOf(app, command).values()].some((config) => {
    const options = config?.compilerOptions
    const isOff = (['noEmit', 'emitDeclarationOnly'] as const).some(
      (name) => switched(command, name) ?? options?.[name],
    )
    // Vite's older templates emit their config file only because a referenced project had to emit.
    return !isOff && (isAlone || (followsReferences ? !!options?.outDir : config !== undefined))
  })
}

/** Throws unless `fieldtags build` does all that this call of the compiler does. */
function requireReplaceable(app: App, command: ShellCommand, script: Script): void {
  requireSameFolder(script)
  const foreign = command.launchers.find((word) => /^(dlx|-p|-T|--package\b.*)$/.test(word))
  if (foreign && command.launchers.some((word) => /^(npx|npm|pnpm|yarn)$/.test(word)))
    throw new Unclear(`with ${foreign}, the compiler comes from another package`)
  const version = app.versionOf('typescript')?.join('.')
  if (version && generationOf(version) === 'too-old')
    throw new Unclear(`TypeScript ${version} is too old for it`)
  // "build": "npm run tsc -- src/main.ts" adds to the script "tsc".
  const added = app.runs(SCRIPT).flatMap(({ args }) => (args[0] === script.name ? args : []))
  const refused = [...command.args, ...added].find(
    (arg, position, all) =>
      /^\S+\.[cm]?[jt]sx?$|^@/.test(arg) && !/^--(types$|on[A-Z])/.test(all[position - 1] ?? ''),
  )
  if (refused) throw new Unclear(`it passes ${refused}`)
  for (const [path, config] of projectsOf(app, command)) {
    if (!config) throw new Unclear(`${path} can't be read`)
    if (isSolution(config)) throw new Unclear(`${path} only lists references`)
  }
}

/** For a package that nothing compiles or runs yet, since `tsc --init` writes no script. */
export function addBuildScript(app: App): void {
  if (!onlyTests(app) || app.steps.size > 0 || 'build' in app.scripts || app.isNxProject) return
  const options = app.compilerOptions()
  // In a workspace, a package without a build is compiled by those that import it.
  if (app.workspace && app.workspace.root !== app.root && !options?.outDir) return
  if (!options || options.noEmit || options.emitDeclarationOnly) return
  app.toolchains.add('tsc')
  app.edit(
    'package.json',
    { purpose: PURPOSE, step: 'Add the script "build": "fieldtags build".' },
    (source) => addAt(source, configsOf(source)[0]!, ['scripts'], { build: 'fieldtags build' }),
  )
}
