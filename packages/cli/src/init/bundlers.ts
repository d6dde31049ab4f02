import type * as t from '@babel/types'
import type { App } from './app.ts'
import type { Task } from './draft.ts'
import { addAt, addToList, configsOf, nameOf, objectAt, unclear } from './literals.ts'
import { Code, type Source, Unclear, type Value } from './source.ts'

const BUNDLERS = [
  { name: 'Vite', tool: 'vite', entry: 'fieldtags/vite', first: false },
  { name: 'Vitest', tool: 'vitest', entry: 'fieldtags/vite', first: false },
  { name: 'webpack', tool: 'webpack', entry: 'fieldtags/webpack', first: false },
  { name: 'Rspack', tool: 'rspack', entry: 'fieldtags/rspack', first: false },
  { name: 'Rollup', tool: 'rollup', entry: 'fieldtags/rollup', first: true },
  { name: 'Rolldown', tool: 'rolldown', entry: 'fieldtags/rolldown', first: true },
]

/** Tools with a bundler inside, whose configs we don't edit. A script that runs one isn't passed over in silence. */
const HOSTED = {
  astro: 'fieldtags/vite',
  nuxt: 'fieldtags/vite',
  tsup: 'fieldtags/esbuild',
  tsdown: 'fieldtags/rolldown',
  babel: 'fieldtags/babel',
}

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
  if (source.isJson) throw new Unclear("JSON can't hold a plugin")
  for (const config of find(source))
    addToList(source, config, 'plugins', new Code('fieldtags()'), first)
  source.addImport('fieldtags', entry)
}

/** The tools whose config file has a list of plugins. */
export function setUpBundlers(app: App): void {
  for (const { name, tool, entry, first } of BUNDLERS) {
    const configs = app.configs(tool)
    if (configs.length === 0 && app.runs(tool).length === 0) continue
    app.toolchains.add(name)
    for (const path of configs) {
      app.edit(path, pluginTask(entry), (source) => {
        if (!mergesViteConfig(source)) addPlugin(source, entry, first, configsOf)
        warnOfNeighbours(app, path, source)
      })
    }
    if (configs.length > 0 || (tool === 'vitest' && app.configs('vite').length > 0)) continue
    if (entry === 'fieldtags/vite')
      app.create(
        `${tool}.config.${app.manifest.type === 'module' ? 'js' : 'mjs'}`,
        'add the plugin',
        `import fieldtags from '${entry}'\n\nexport default {\n  plugins: [fieldtags()],\n}\n`,
      )
    else app.steps.add(`Give ${name} a config file. ${pluginTask(entry).step}`)
  }
  for (const [tool, entry] of Object.entries(HOSTED)) {
    const isDone = app.configs(tool).some((path) => app.read(path).includes(entry))
    if (app.runs(tool).length > 0 && !isDone)
      app.steps.add(`Add the plugin from '${entry}' to the config of ${tool}.`)
  }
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

/** These change how types are checked or tests are grouped, which is the user's to decide. */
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
  if (path.includes('vite') && names('test') && names('projects') && !names('extends'))
    app.steps.add(`${path}: Give each of test.projects the plugin, or extends: true.`)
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

const NEXT_FILES = '*.{ts,tsx,js,jsx}'
const NEXT_STEP = `Add to turbopack.rules: '${NEXT_FILES}': { condition: { all: [{ not: 'foreign' }, { content: /fieldtags\\/macro/ }] }, loaders: ['fieldtags/loader'] }`

export function setUpNext(app: App): void {
  const range = app.dependency('next') ?? ''
  if (!range && app.runs('next').length === 0) return
  app.toolchains.add('Next.js')
  const [existing] = app.filesNamed(/^next\.config\.[cm]?[jt]s$/)
  const path = existing ?? 'next.config.mjs'
  if (/fieldtags\/webpack/.test(app.read(path))) return
  if (
    Number(/^[~^]?(\d+)/.exec(range)?.[1]) < 16 ||
    app.runs('next').some(({ args }) => args.includes('--webpack'))
  ) {
    app.steps.add(`${path}: Build with Turbopack, on Next.js 16 or later. ${NEXT_STEP}`)
    return
  }
  app.create(path, 'add the loader', 'export default {}\n')
  app.edit(path, { purpose: 'add the loader', step: NEXT_STEP }, (source) => {
    if (source.hasString('fieldtags/loader')) return
    const condition: Value = {
      all: [{ not: 'foreign' }, { content: new Code('/fieldtags\\/macro/') }],
    }
    for (const config of configsOf(source))
      addAt(source, config, ['turbopack', 'rules'], {
        [NEXT_FILES]: { condition, loaders: ['fieldtags/loader'] },
      })
  })
}
