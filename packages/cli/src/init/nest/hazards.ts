// What today's files would open or break in an app that runs on those of an earlier `init`.
import { readFileSync } from 'node:fs'
import type * as t from '@babel/types'
import { sourceFiles } from '@fieldtags/core/node/files'
import { relative } from 'pathe'
import { globSync } from 'tinyglobby'
import type { App } from '../app.ts'
import { nameOf } from '../literals.ts'
import { Source, Unclear } from '../source.ts'
import { installedPackages, type Package } from './packages.ts'

/** The texts of source files, by their paths from the app's root. */
export type Texts = ReadonlyMap<string, string>

const GLOBAL_INTERCEPTOR = /\b(APP_INTERCEPTOR|useGlobalInterceptors)\b/
/** How FieldtagsModule registers the filter, and the import for that. */
const OUR_REGISTRATION =
  /provide:\s*APP_INTERCEPTOR,\s*useClass:\s*RulesInterceptor\b|(?<=import\s*\{[^{}]*)APP_INTERCEPTOR(?=\s*[,}])/g
/** These define the two names, and register nothing. */
const NEST_ITSELF = /^@nestjs\/(common|core|microservices|websockets|testing|platform-.*)$/
const NEST_BASE = /^@nestjs\/(common|core)$/
const OTHER_TRANSPORT = /['"]@nestjs\/(graphql|microservices|websockets)['"]/

/** Why the interceptor must stay, each with what the user should check. */
export function hazardsOfInterceptor(app: App, texts: Texts): string[] {
  const validates = [...texts.values()].some((text) => text.includes('ValidationPipe'))
  return [
    ...[...filesWithInterceptors(app, texts), ...packagesWithInterceptors(app)].map(
      (place) =>
        `${place} registers a global interceptor, which may run outside the new filter. Check that it adds no protected field to a result, and calls no instanceToPlain. If it does, put it on the controllers with @UseInterceptors().`,
    ),
    ...[...texts].flatMap(([path, text]) => startUpErrors(path, text, validates)),
  ]
}

/** The earlier caller.ts counts everyone as signed out, except in HTTP. */
export function hazardsOfCaller(texts: Texts): string[] {
  const [path] = [...texts].find(([, text]) => OTHER_TRANSPORT.test(text)) ?? []
  if (!path) return []
  return [
    `${path} uses another transport than HTTP, whose callers would get the fields of their roles. Check that only your guard sets their "user".`,
  ]
}

/** A library of the workspace may register one too. */
function filesWithInterceptors(app: App, texts: Texts): string[] {
  const members = app.workspace ? sourceFiles(app.workspace.root, ['**/dist/**']) : []
  const paths = new Set([...texts.keys(), ...members.map((file) => relative(app.root, file))])
  return [...paths].filter((path) => {
    const text = app.read(path)
    return (
      GLOBAL_INTERCEPTOR.test(text) && GLOBAL_INTERCEPTOR.test(text.replace(OUR_REGISTRATION, ''))
    )
  })
}

/** The packages that build on Nest, however far below the app's own dependencies. */
function packagesWithInterceptors(app: App): string[] {
  const { dependencies, devDependencies, optionalDependencies } = JSON.parse(
    app.read(app.isNxProject ? app.inWorkspace('package.json') : app.manifestPath),
  ) as Record<string, object | undefined>
  const wanted = {
    ...dependencies,
    ...devDependencies,
    ...optionalDependencies,
    ...app.manifest.dependencies,
  }
  const names = installedPackages(app.root, Object.keys(wanted))
    .filter(registersInterceptor)
    .map(({ name }) => `The package ${name}`)
  return [...new Set(names)]
}

function registersInterceptor({ name, folder, needs }: Package): boolean {
  if (NEST_ITSELF.test(name) || !needs.some((one) => NEST_BASE.test(one))) return false
  const options = { cwd: folder, absolute: true, ignore: '**/node_modules/**' }
  return globSync('**/*.{js,cjs,mjs}', options).some((file) =>
    GLOBAL_INTERCEPTOR.test(readFileSync(file, 'utf8')),
  )
}

/** The decorators with which today's FieldtagsModule doesn't let the app start. */
function startUpErrors(path: string, text: string, validates: boolean): string[] {
  if (!/@(Returns|Merge|Accept)\(/.test(text)) return []
  let source: Source
  try {
    source = new Source(path, text)
  } catch (error) {
    if (!(error instanceof Unclear)) throw error
    return [`${path} wasn't checked, because ${error.message}.`]
  }
  return source.nodes.flatMap((type) => {
    if (type.type !== 'ClassDeclaration') return []
    return type.body.body.flatMap((method) => {
      const error = method.type === 'ClassMethod' && startUpError(source, type, method, validates)
      if (!error) return []
      const label = `${type.id?.name ?? 'default'}.${nameOf(method.key)}`
      return [`${path}: the app wouldn't start, since ${label} ${error}`]
    })
  })
}

function startUpError(
  source: Source,
  type: t.Class,
  method: t.ClassMethod,
  validates: boolean,
): string | undefined {
  const [onMethod, onParameters] = [decoratorsOf(method), method.params.flatMap(decoratorsOf)]
  const all = [...onMethod, ...onParameters]
  const named = (calls: t.CallExpression[], name: RegExp): t.CallExpression[] =>
    calls.filter(({ callee }) => name.test(nameOf(callee) ?? ''))
  const mentions = ({ start, end }: t.Node, pattern: RegExp): boolean =>
    pattern.test(source.text.slice(start!, end!))

  const hasOnlyOurs = named(onMethod, /^(Returns|Unfiltered)$/).length === onMethod.length
  if (hasOnlyOurs && named(all, /^(Returns|Accept|Merge)$/).length > 0)
    return 'has rules, but is no handler. Remove the decorator.'
  if (validates && named(onParameters, /^Merge$/).some((call) => call.arguments.length < 2))
    return 'has @Merge without a class for ValidationPipe. The new files take it as @Merge(rules, Changes).'

  const isFiltered =
    named([...onMethod, ...decoratorsOf(type)], /^Returns$/).length > 0 &&
    !named(onMethod, /^Unfiltered$/).some((call) => mentions(call, /response/))
  const way = named(all, /^(Res|Response|Ack|GrpcStreamCall)$/).find(
    (call) => !mentions(call, /passthrough:\s*true/),
  )
  if (!isFiltered || !way) return undefined
  return `has @Returns with @${nameOf(way.callee)}(). Return the value, or add @Unfiltered('response').`
}

/** A bare `@Name` has no part in Nest. */
function decoratorsOf(node: t.Node): t.CallExpression[] {
  const decorated = node.type === 'AssignmentPattern' ? [node, node.left] : [node]
  return decorated
    .flatMap((one) => ('decorators' in one && one.decorators) || [])
    .flatMap(({ expression }) => (expression.type === 'CallExpression' ? [expression] : []))
}
