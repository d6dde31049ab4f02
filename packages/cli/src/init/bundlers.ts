import type * as t from '@babel/types'
import { foldersFrom } from '@fieldtags/core/node/folders'
import { relative } from 'pathe'
import type { App } from './app.ts'
import type { Task } from './draft.ts'
import {
  addToList,
  configsOf,
  exportOf,
  nameOf,
  objectAt,
  property,
  unclear,
  written,
} from './literals.ts'
import { Code, type Source, Unclear } from './source.ts'

interface Bundler {
  name: string
  tool: string
  entry: string
  /** Whether the plugin must stand before the others. */
  first?: true
  /** Whether it runs without a config, and then takes one that holds only our plugin. */
  needsNoConfig?: true
}

const BUNDLERS: Bundler[] = [
  { name: 'Vite', tool: 'vite', entry: 'fieldtags/vite', needsNoConfig: true },
  { name: 'Vitest', tool: 'vitest', entry: 'fieldtags/vite', needsNoConfig: true },
  { name: 'webpack', tool: 'webpack', entry: 'fieldtags/webpack' },
  { name: 'Rspack', tool: 'rspack', entry: 'fieldtags/rspack' },
  { name: 'Rollup', tool: 'rollup', entry: 'fieldtags/rollup', first: true },
  { name: 'Rolldown', tool: 'rolldown', entry: 'fieldtags/rolldown', first: true },
  { name: 'tsup', tool: 'tsup', entry: 'fieldtags/tsup', needsNoConfig: true },
  { name: 'tsdown', tool: 'tsdown', entry: 'fieldtags/rolldown', first: true, needsNoConfig: true },
]

function pluginTask(entry: string): Task {
  return {
    purpose: 'add the plugin',
    step: `Import fieldtags from '${entry}', and put fieldtags() first in plugins.`,
  }
}

function addPlugin(
  source: Source,
  entry: string,
  first: boolean,
  find: (source: Source) => t.ObjectExpression[],
): void {
  if (source.hasString(entry)) return
  if (entry === 'fieldtags/tsup' && source.hasString('fieldtags/esbuild')) return
  if (source.isJson) throw new Unclear("JSON can't hold a plugin")
  for (const config of find(source))
    addToList(source, config, 'plugins', new Code('fieldtags()'), first)
  source.addImport('fieldtags', entry)
}

/** The tools whose config file has a list of plugins. */
export function setUpBundlers(app: App): void {
  for (const bundler of BUNDLERS) {
    const { name, tool, entry, first = false } = bundler
    const commands = [...app.runs(tool), ...app.runs(tool === 'tsup' ? 'tsup-node' : '')]
    const configs = app.configs(tool, commands)
    if (configs.length === 0 && commands.length === 0) continue
    app.toolchains.add(name)
    const task = pluginTask(entry)
    for (const path of configs) {
      app.edit(path, task, (source) => {
        if (source.hasString('@nx/webpack') && isComposed(source)) addNxStep(source, entry)
        else if (!mergesViteConfig(source)) addPlugin(source, entry, first, withProjects)
        warnOfNeighbours(app, path, source)
      })
    }
    for (const path of app.outerConfigs(tool, commands)) askForPlugin(app, path, entry)
    if (commands.some(({ args }) => args.includes('--no-config')))
      app.steps.add(`package.json: Run ${name} without --no-config, so that it gets the plugin.`)
    const usesDefault = commands.some(({ args }) => !args.some((arg) => /^(-c|--config)/.test(arg)))
    if (configs.length === 0 && usesDefault) addConfig(app, bundler)
  }
}

/** A file's configs, and each of Vitest's inline projects that doesn't extend its config. */
function withProjects(source: Source): t.ObjectExpression[] {
  const configs = configsOf(source)
  if (!source.nodes.some((node) => nameOf(node) === 'projects')) return configs
  const projects = configs.flatMap((config) => {
    const test = property(source, config, 'test')
    const value = test && property(source, objectAt(source, test, 'test'), 'projects')
    const list = value && written(source, value)
    if (list && list.type !== 'ArrayExpression')
      throw unclear(source, list, 'each of test.projects needs it too, and they are no plain list')
    // A path or a glob leads to a project with a config of its own.
    return (list?.elements ?? []).filter((item) => item && item.type !== 'StringLiteral')
  })
  const literals = projects.map((project) => objectAt(source, project!, 'one of test.projects'))
  return [...configs, ...literals.filter((project) => !property(source, project, 'extends'))]
}

function askForPlugin(app: App, path: string, entry: string): void {
  if (!app.read(path).includes(entry))
    app.steps.add(
      `${path}: ${pluginTask(entry).step}\nNot done, because other packages may use it.`,
    )
}

/** A new config must not hide the settings that the tool finds elsewhere. */
function addConfig(app: App, { name, tool, entry, needsNoConfig }: Bundler): void {
  const { step } = pluginTask(entry)
  if (tool === 'vitest' && app.configs('vite').length > 0) return
  const outer = configAbove(app, tool)
  if (outer) return askForPlugin(app, outer, entry)
  if (Object.hasOwn(app.manifest, tool))
    app.steps.add(`package.json: Move the key "${tool}" into ${tool}.config.mjs. ${step}`)
  else if (!needsNoConfig) app.steps.add(`Give ${name} a config file. ${step}`)
  else
    app.create(
      `${tool}.config.${app.manifest.type === 'module' ? 'js' : 'mjs'}`,
      'add the plugin',
      `import fieldtags from '${entry}'\n\nexport default {\n  plugins: [fieldtags()],\n}\n`,
    )
}

/** Vitest and tsdown look for their config in the folders above too. */
function configAbove(app: App, tool: string): string | undefined {
  const { root = app.root } = app.workspace ?? {}
  const names = { vitest: /^vite(st)?\.config\.[cm]?[jt]s$/, tsdown: /^tsdown\.config\.\w+$/ }[tool]
  const folders = foldersFrom(app.root).filter((folder) => folder.startsWith(root))
  return names && folders.flatMap((folder) => app.filesNamed(names, relative(app.root, folder)))[0]
}

/** Nx's older form of a webpack config: `composePlugins(withNx(), (config) => config)`. */
function isComposed(source: Source): boolean {
  const exported = exportOf(source)
  return exported.type === 'CallExpression' && nameOf(exported.callee) === 'composePlugins'
}

function addNxStep(source: Source, entry: string): void {
  if (source.hasString(entry)) return
  const last = (exportOf(source) as t.CallExpression).arguments.at(-1)
  if (!last) throw new Unclear('composePlugins has no arguments')
  source.insert(
    last.end!,
    ', (config) => ({ ...config, plugins: [...config.plugins, fieldtags()] })',
  )
  source.addImport('fieldtags', entry)
}

/** Such a config gets the plugin from the one that it merges. */
function mergesViteConfig({ nodes }: Source): boolean {
  return (
    nodes.some((node) => nameOf(node) === 'mergeConfig') &&
    nodes.some(
      (node) =>
        node.type === 'ImportDeclaration' && /^\.\/vite\.config(\.\w+)?$/.test(node.source.value),
    )
  )
}

/** These change how types are checked, which is the user's to decide. */
function warnOfNeighbours(app: App, path: string, source: Source): void {
  const names = (name: string): boolean => source.nodes.some((node) => nameOf(node) === name)
  if (source.hasString('ts-loader') && !names('transpileOnly'))
    app.steps.add(
      `${path}: Give ts-loader the option transpileOnly: true, and check types with "fieldtags types && tsc --noEmit".`,
    )
  if (source.hasString('@rollup/plugin-typescript'))
    app.steps.add(
      `${path}: Replace @rollup/plugin-typescript, which loads files itself, with a plugin such as rollup-plugin-esbuild.`,
    )
}

/** The scripts that call esbuild or `Bun.build`. */
export function setUpBuildScripts(app: App): void {
  const launched = ['node', 'tsx', 'bun'].flatMap((tool) => app.runs(tool))
  const paths = app.own([
    ...app.filesNamed(/^(es)?build\b.*\.[cm]?[jt]s$/),
    ...launched.flatMap(({ args }) => args.filter((arg) => /\.[cm]?[jt]s$/.test(arg))),
  ])
  for (const path of paths) {
    const text = app.read(path)
    const [name, entry, callee] = /(from |require\(|import\()['"]esbuild['"]/.test(text)
      ? ['esbuild', 'fieldtags/esbuild', /^(esbuild\.)?(build|context|buildSync)$/]
      : /\bBun\.build\(/.test(text)
        ? ['Bun', 'fieldtags/bun', /^Bun\.build$/]
        : []
    if (!name || !entry || !callee) continue
    app.toolchains.add(name)
    app.edit(path, pluginTask(entry), (source) =>
      addPlugin(source, entry, true, () => optionsOf(source, callee)),
    )
  }
  if (app.runs('esbuild').length > 0) {
    app.toolchains.add('esbuild')
    app.steps.add(
      `esbuild's command takes no plugins, so call its build() from a script. ${pluginTask('fieldtags/esbuild').step}`,
    )
  }
}

function optionsOf(source: Source, callee: RegExp): t.ObjectExpression[] {
  const calls = source.nodes.filter(
    (node): node is t.CallExpression =>
      node.type === 'CallExpression' && callee.test(nameOf(node.callee) ?? ''),
  )
  if (calls.length === 0) throw new Unclear('no call of build() was found')
  return calls.map((call) => {
    if (nameOf(call.callee)!.endsWith('Sync'))
      throw unclear(source, call, 'buildSync takes no plugins')
    return objectAt(source, call.arguments[0] ?? call, 'the argument of build()')
  })
}
