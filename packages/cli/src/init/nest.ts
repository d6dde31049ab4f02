import type * as t from '@babel/types'
import { join } from 'pathe'
import type { App } from './app.ts'
import { addToList, configsOf, nameOf, objectAt, property } from './literals.ts'
import { type Style, TEMPLATES, textOf } from './nest/templates.ts'
import { upgradeFiles } from './nest/upgrade.ts'
import { commandsOf, flagValue, type ShellCommand } from './shell.ts'
import { Code, type Source, Unclear } from './source.ts'

const PLUGIN = 'fieldtags/typescript'

/** A `nest build` or `nest start` in a script. */
interface NestBuild {
  script: string
  config: string
  /** False if a flag chooses another builder. */
  usesTsc: boolean
}

/** `texts` are the sources of a project that uses fieldtags already. */
export function setUpNest(app: App, texts: string[], sources = 'src'): void {
  const commands = app.runs('nest')
  const [usual] = app.own(['nest-cli.json', '.nest-cli.json'])
  if (!usual && commands.length === 0 && !app.dependency('@nestjs/core')) return
  app.toolchains.add('Nest')
  const builds = buildsOf(app, usual ?? 'nest-cli.json')
  const configs = new Set(builds.map(({ config }) => config))
  if (configs.size === 0 && (usual || commands.length > 0)) configs.add(usual ?? 'nest-cli.json')
  for (const [position, path] of [...configs].entries()) {
    const own = builds.filter(({ config }) => config === path)
    app.create(path, 'add the transformer', '{}\n')
    const step = `Build with Nest's default builder, tsc, and add "${PLUGIN}" to compilerOptions.plugins.`
    app.edit(path, { purpose: 'add the transformer', step }, (source) => {
      const config = configsOf(source)[0]!
      const root = property(source, config, 'sourceRoot')
      if (position === 0 && root?.type === 'StringLiteral') sources = root.value
      if (!source.hasString(PLUGIN)) addTransformer(source, config, own)
      for (const { script } of own.filter(({ usesTsc }) => !usesTsc)) {
        app.steps.add(
          `${app.manifestPath}: The script "${script}" uses another builder, which init doesn't set up. Run it with Nest's default builder, tsc.`,
        )
      }
    })
  }
  // A second interceptor would refuse every route that follows the app's own.
  const hasOwn = texts.some(
    (text) =>
      /\bNestInterceptor\b/.test(text) &&
      text.includes('.extract(') &&
      !text.includes('class RulesInterceptor'),
  )
  if (!hasOwn) addModule(app, sources)
  upgradeFiles(app, join(sources, 'fieldtags'))
}

/** Those of the script "build" come first. */
function buildsOf(app: App, usualConfig: string): NestBuild[] {
  const compiles = ({ tool, args }: ShellCommand): boolean =>
    tool === 'nest' && args.some((arg) => arg === 'build' || arg === 'start')
  return Object.entries(app.scripts)
    .sort(([a], [b]) => Number(b === 'build') - Number(a === 'build'))
    .flatMap(([script, text]) =>
      commandsOf(text, app.scripts)
        .filter(compiles)
        .map((command) => ({
          script,
          config: app.own([flagValue(command, '--config', '-c')])[0] ?? usualConfig,
          usesTsc:
            !command.args.includes('--webpack') &&
            (flagValue(command, '--builder', '-b') ?? 'tsc') === 'tsc',
        })),
    )
}

function addTransformer(source: Source, config: t.ObjectExpression, builds: NestBuild[]): void {
  const otherBuilder =
    ['swc', 'rspack'].some((name) => source.hasString(name)) ||
    /"(webpack"\s*:\s*true|(builder|type)"\s*:\s*"webpack")/.test(source.text) ||
    (builds.some(({ script }) => script === 'build') && !builds.some(({ usesTsc }) => usesTsc))
  if (otherBuilder) throw new Unclear('the project uses another builder')
  const options = property(source, config, 'compilerOptions')
  if (!options) source.addProperties(config, { compilerOptions: { plugins: [PLUGIN] } })
  else addToList(source, objectAt(source, options, 'compilerOptions'), 'plugins', PLUGIN, true)
}

function addModule(app: App, sources: string): void {
  const folder = join(sources, 'fieldtags')
  const [path] = app.own([join(sources, 'app.module.ts')])
  const text = path ? app.read(path) : ''
  // Once the module is there, its files are the user's to rename or remove.
  if (/^[^/\n]*\bFieldtagsModule\b/m.test(text)) return
  const isModule = app.manifest.type === 'module' && !/from ['"]\.[^'"]*(?<!\.js)['"]/.test(text)
  const extension = isModule || /from ['"]\.[^'"]*\.js['"]/.test(text) ? '.js' : ''
  const task = {
    purpose:
      'import FieldtagsModule. From now on, a handler needs rules to take or return an object',
    step: `Add FieldtagsModule, from ${folder}/fieldtags.module.ts, to the imports of your root module.`,
  }
  const foreign = Object.keys(TEMPLATES).find((name) => app.has(join(folder, name)))
  if (foreign && !app.has(join(folder, 'fieldtags.module.ts'))) {
    app.steps.add(`${folder}/${foreign} is in the way. Move it, and run this command again.`)
    return
  }
  const style: Style = { extension, lineEnd: text.includes('\r\n') ? '\r\n' : '\n' }
  for (const [name, [purpose]] of Object.entries(TEMPLATES))
    app.create(join(folder, name), purpose, textOf(name, style))
  if (!path) return void app.steps.add(task.step)
  app.edit(path, task, (source) => {
    const calls = source.nodes.flatMap((node) =>
      node.type === 'CallExpression' && nameOf(node.callee) === 'Module' ? [node] : [],
    )
    if (calls.length !== 1) throw new Unclear("it doesn't have exactly one @Module()")
    const metadata = objectAt(source, calls[0]!.arguments[0] ?? calls[0]!, "the module's metadata")
    addToList(source, metadata, 'imports', new Code('FieldtagsModule'))
    source.addImport('{ FieldtagsModule }', `./fieldtags/fieldtags.module${extension}`)
  })
}
