import type * as t from '@babel/types'
import type { App } from './app.ts'
import { addAt, configsOf, nameOf, property, unclear, written } from './literals.ts'
import { Code, type Source, Unclear, type Value } from './source.ts'

// The config names the loader and imports nothing of ours, since `next start` loads it too, where
// dev dependencies may be gone.
const LOADER = 'fieldtags/loader'
const FILES = '*.{ts,tsx,js,jsx}'
const PURPOSE = 'add the loader'
const LATEST: [number, number] = [16, 0]

const WEBPACK_RULE: Value = {
  test: new Code('/\\.[cm]?[jt]sx?$/'),
  exclude: new Code('/node_modules/'),
  enforce: 'pre',
  loader: LOADER,
}

export function setUpNext(app: App): void {
  const [existing] = app.filesNamed(/^next\.config\.[cm]?[jt]s$/)
  const commands = app.runs('next')
  // Libraries of components depend on Next.js too, and so does every project of an Nx workspace.
  const hasRoutes = ['app', 'pages', 'src/app', 'src/pages'].some((name) => app.hasFolder(name))
  const isApp = !app.isNxProject && app.dependency('next') !== undefined && hasRoutes
  if (!existing && commands.length === 0 && !isApp) return
  app.toolchains.add('Next.js')
  const [major, minor] = app.versionOf('next') ?? LATEST
  if (major < 14) return void app.steps.add('Upgrade Next.js to version 14 or later.')

  const path = existing ?? 'next.config.mjs'
  const passes = (flag: RegExp): boolean =>
    commands.some(({ args }) => args.some((arg) => flag.test(arg)))
  app.create(path, PURPOSE, 'const nextConfig = {}\n\nexport default nextConfig\n')
  const usesTurbopack = major >= 16 || passes(/^--turbo(pack)?$/)
  if (usesTurbopack && major > 14) addToTurbopack(app, path, major, minor)
  else if (usesTurbopack)
    app.steps.add(
      'package.json: Run "next dev" without --turbo, or upgrade to Next.js 15.\nNot done, because the Turbopack of Next.js 14 takes no TypeScript from a loader.',
    )
  if (major < 16 || passes(/^--webpack$/)) addToWebpack(app, path)
}

function addToTurbopack(app: App, path: string, major: number, minor: number): void {
  const hasOwnKey = major > 15 || (major === 15 && minor >= 3)
  const loaders = [LOADER]
  const rule: Value =
    major >= 16
      ? {
          condition: { all: [{ not: 'foreign' }, { content: new Code('/fieldtags\\/macro/') }] },
          loaders,
        }
      : { foreign: false, default: { loaders } }
  const keys = hasOwnKey ? ['turbopack', 'rules'] : ['experimental', 'turbo', 'rules']
  const step = `Add the rule for Turbopack to ${keys.join('.')}, as the manual's page Toolchains shows under Next.js.`
  app.edit(path, { purpose: PURPOSE, step }, (source) => {
    if (namesLoader(source, 'loaders')) return
    // Next.js 15 still reads the older key, and rules under the newer one would replace those there.
    const usesOlder = major < 16 && source.nodes.some((node) => nameOf(node) === 'turbo')
    for (const config of nextConfigsOf(source))
      addAt(source, config, usesOlder ? ['experimental', 'turbo', 'rules'] : keys, {
        [FILES]: rule,
      })
  })
}

function addToWebpack(app: App, path: string): void {
  const step = `In the function webpack, add the rule that the manual's page Toolchains shows under "Next.js with webpack".`
  app.edit(path, { purpose: PURPOSE, step }, (source) => {
    if (namesLoader(source, 'loader', 'use') || source.hasString('fieldtags/webpack')) return
    const push = (config: string): string =>
      `${config}.module.rules.push(${source.code(WEBPACK_RULE)})`
    for (const config of nextConfigsOf(source)) {
      const value = property(source, config, 'webpack')
      if (!value) {
        const webpack = new Code('(config) =>', [push('config'), 'return config'])
        source.addProperties(config, { webpack })
        continue
      }
      const { params, body } = written(source, value) as Partial<t.FunctionExpression>
      const name = params?.[0] && nameOf(params[0])
      if (!name || body?.type !== 'BlockStatement')
        throw unclear(source, value, 'webpack is not a function with a body and a named parameter')
      source.addStatement(body, push(name))
    }
  })
}

/** Whether the loader stands under one of these keys. Turbopack's rules have `loaders`, and webpack's don't. */
function namesLoader(source: Source, ...keys: string[]): boolean {
  return source.nodes.some(
    (node) =>
      node.type === 'ObjectProperty' &&
      keys.includes(nameOf(node.key) ?? '') &&
      source.text.slice(node.value.start!, node.value.end!).includes(LOADER),
  )
}

/** Plugins wrap a config in calls of any name. The constant that they start from is known by its name. */
function nextConfigsOf(source: Source): t.ObjectExpression[] {
  try {
    return configsOf(source)
  } catch (error) {
    const [declared, other] = source.nodes.filter(
      (node): node is t.VariableDeclarator =>
        node.type === 'VariableDeclarator' && nameOf(node.id) === 'nextConfig',
    )
    const start = declared?.init && written(source, declared.init)
    if (!(error instanceof Unclear) || other || start?.type !== 'ObjectExpression') throw error
    // `nextConfig.webpack = …` or `{ ...nextConfig, webpack }` would replace what we add.
    const mayReplace = source.nodes.some(
      (node) =>
        /^(webpack|turbopack|experimental)$/.test(nameOf(node) ?? '') &&
        (node.start! < start.start! || node.start! > start.end!),
    )
    if (mayReplace) throw error
    return [start]
  }
}
