import { dirname, join } from 'pathe'
import type { App } from './app.ts'
import { addToList, configsOf, objectAt, property } from './literals.ts'
import { flagValue, mentions, runsJest, type ShellCommand } from './shell.ts'
import { Unclear } from './source.ts'

const ENTRY = 'fieldtags/ts-node'
const TS_NODE = /(?:^|[\s="'-])ts-node(?!-dev)(?:$|[\s/"'-])/
const TASK = {
  purpose: 'let ts-node expand macros',
  step: `Add "${ENTRY}" to the list "require" under the key "ts-node".`,
}

/** The entry goes into the tsconfig, which ts-node reads however it is started: by nodemon, Mocha or an ORM's command. */
export function setUpTsNode(app: App): void {
  const commands = app.commands.filter(startsTsNode)
  const settings = [
    ...app.filesNamed(/^(nodemon\.json|\.mocharc\.\w+)$/).map((path) => app.read(path)),
    JSON.stringify([app.manifest.nodemonConfig, app.manifest.mocha]),
  ]
  const paths = commands.map((command) => tsconfigOf(app, command))
  if (settings.some((text) => TS_NODE.test(text))) paths.push('tsconfig.json')
  if (paths.length > 0) app.toolchains.add('ts-node')
  if (commands.some(({ args }) => args.some((arg) => /^--skip-?project$/i.test(arg))))
    app.steps.add(`package.json: Where ts-node skips the tsconfig, give it --require ${ENTRY}.`)
  if (commands.some((command) => asksForEsm(app, command)))
    app.steps.add(
      `package.json: Run "node --loader ts-node/esm" in the place of ts-node's ESM mode, in which Node doesn't pass files to ts-node.`,
    )

  for (const path of new Set(paths)) {
    if (app.own([path]).length === 0) app.steps.add(`The tsconfig that ts-node reads: ${TASK.step}`)
    else addEntry(app, path)
  }
}

function startsTsNode(command: ShellCommand): boolean {
  const { tool, args } = command
  // Jest compiles the tests itself, also in a process that has ts-node loaded.
  if (runsJest(command)) return false
  // Unless told otherwise, nodemon hands a TypeScript file to ts-node.
  if (tool === 'nodemon' && !flagValue(command, '--exec', '-x'))
    return args.some((arg) => /^[^*]+\.ts$/.test(arg)) || mentions(command, TS_NODE)
  return !/^(nodemon|concurrently|conc|echo)$/.test(tool) && mentions(command, TS_NODE)
}

function asksForEsm(app: App, command: ShellCommand): boolean {
  if (command.tool !== 'ts-node') return command.tool === 'ts-node-esm'
  const options = Object(app.tsconfig(tsconfigOf(app, command)))['ts-node']
  return command.args.includes('--esm') || (options?.esm === true && app.manifest.type === 'module')
}

/** ts-node's own command looks for it from the script's folder upwards. Loaded into node, it starts at ours. */
function tsconfigOf(app: App, command: ShellCommand): string {
  const variable = command.launchers.find((word) => word.startsWith('TS_NODE_PROJECT='))
  const isCommand = command.tool.startsWith('ts-node')
  const named = (isCommand && flagValue(command, '-P', '--project')) || variable?.split('=')[1]
  if (named) return app.has(named) ? join(named) : join(named, 'tsconfig.json')
  const scripts = isCommand ? command.args.flatMap((arg) => [arg, `${arg}.ts`]) : []
  let folder = dirname(app.own(scripts)[0] ?? '.')
  while (folder !== '.' && !app.has(join(folder, 'tsconfig.json'))) folder = dirname(folder)
  return join(folder, 'tsconfig.json')
}

function addEntry(app: App, path: string): void {
  app.edit(path, TASK, (source) => {
    if (source.hasString(ENTRY)) return
    const config = configsOf(source)[0]!
    const own = property(source, config, 'ts-node')
    const options = own && objectAt(source, own, 'ts-node')
    if (!(options && property(source, options, 'require'))) {
      // A list here would replace the one that it inherits.
      const inherited = Object(app.tsconfig(path))['ts-node']?.require as string[] | undefined
      if (inherited?.includes(ENTRY)) return
      if (inherited) throw new Unclear('it inherits that list from another tsconfig')
    }
    if (options) addToList(source, options, 'require', ENTRY)
    else source.addProperties(config, { 'ts-node': { require: [ENTRY] } })
  })
}
