import type * as t from '@babel/types'
import type { App } from './app.ts'
import { addAt, configsOf, nameOf, objectAt, property, unclear, written } from './literals.ts'
import { flagValue, runsJest } from './shell.ts'
import { type Source, Unclear, type Value } from './source.ts'

const ENTRY = 'fieldtags/jest'
const TRANSFORMERS = ['ts-jest', '@swc/jest', 'babel-jest']
const TASK = {
  purpose: "put fieldtags in front of Jest's transformer",
  step: `In transform, replace the transformer of your scripts with ['${ENTRY}', { transformer: 'its name', options: { …its options } }].`,
}

const TYPESCRIPT = '^.+\\.tsx?$'

/** The transforms that ts-jest's presets put behind those of the config. Each has a variant with `-esm`. */
const PRESETS: Record<string, { pattern: string; samples: string[] }> = {
  default: { pattern: TYPESCRIPT, samples: ['a.ts', 'a.tsx'] },
  'js-with-babel': { pattern: TYPESCRIPT, samples: ['a.ts', 'a.tsx'] },
  'js-with-ts': { pattern: '^.+\\.[tj]sx?$', samples: ['a.ts', 'a.tsx', 'a.js'] },
}

const before = (transformer: string, options?: Value): Value => [
  ENTRY,
  { transformer, ...(options && { options }) },
]

export function setUpJest(app: App): void {
  const commands = app.commands.filter(runsJest)
  const configs = app.configs('jest', commands).filter((path) => path !== 'package.json')
  if (configs.length + commands.length === 0 && !app.manifest.jest) return
  app.toolchains.add('Jest')
  const babel = app.filesNamed(/^(babel\.config\.|\.babelrc)/)
  const hasBabelPlugin = babel.some((path) => app.read(path).includes('fieldtags/babel'))
  const edit = (path: string, work: (source: Source) => void): void =>
    app.edit(path, TASK, (source) => {
      if (hasBabelPlugin && !/ts-jest|@swc\/jest/.test(source.text)) return
      try {
        work(source)
      } catch (error) {
        // A form that we can't follow, in which the user has placed the entry.
        if (!(error instanceof Unclear && source.hasString(ENTRY))) throw error
      }
    })

  for (const path of configs)
    edit(path, (source) => configsOf(source).forEach((config) => wire(app, source, config)))
  for (const path of app.outerConfigs('jest', commands)) {
    if (!app.read(path).includes(ENTRY))
      app.steps.add(`${path}: ${TASK.step}\nNot done, because other packages may use it.`)
  }
  const usesDefault = commands.some((command) => !flagValue(command, '--config', '-c'))
  // Jest refuses to have both a config file and the key.
  if (app.manifest.jest || (configs.length === 0 && usesDefault))
    edit('package.json', (source) => {
      const manifest = configsOf(source)[0]!
      const config = property(source, manifest, 'jest')
      if (config) wire(app, source, objectAt(source, config, 'jest'))
      else addAt(source, manifest, ['jest', 'transform'], { '\\.[jt]sx?$': before('babel-jest') })
    })
}

function wire(app: App, source: Source, config: t.ObjectExpression): void {
  const projects = property(source, config, 'projects')
  if (projects) {
    // These are the workspace's packages, each with a config of its own.
    if (app.onlyHoldsPackages) return
    const list = written(source, projects)
    if (list.type !== 'ArrayExpression')
      throw unclear(source, projects, 'projects is no plain list')
    for (const project of list.elements)
      wire(app, source, objectAt(source, project ?? list, 'one of its projects'))
    return
  }
  const value = property(source, config, 'transform')
  const transform = value && objectAt(source, value, 'transform')
  if (transform && isScaffolded(source, transform)) {
    // Jest takes the first pattern that matches.
    if (!source.hasString(ENTRY))
      source.addProperties(transform, { '\\.tsx?$': before('ts-jest') }, true)
    return
  }
  const patterns = transform ? wrapAll(source, transform) : []
  const preset = property(source, config, 'preset')
  const added = preset
    ? presetTransform(source, preset, patterns)
    : transform
      ? undefined
      : { '\\.[jt]sx?$': before('babel-jest') }
  if (added && transform) source.addProperties(transform, added)
  else if (added) source.addProperties(config, { transform: added })
  else if (!patterns.some(({ isOurs }) => isOurs))
    throw unclear(source, transform!, `transform names none of ${TRANSFORMERS.join(', ')}`)
}

/** What `ts-jest config:init` writes. */
function isScaffolded(source: Source, { properties }: t.ObjectExpression): boolean {
  const last = properties.at(-1)
  return (
    properties.length === (source.hasString(ENTRY) ? 2 : 1) &&
    last?.type === 'SpreadElement' &&
    textOf(source, last.argument) === 'createDefaultPreset().transform'
  )
}

/** The entry for the files that the config's own patterns leave to its preset, if there are any. */
function presetTransform(
  source: Source,
  preset: t.Node,
  patterns: Pattern[],
): Record<string, Value> | undefined {
  const isTaken = (sample: string): boolean => patterns.some(({ test }) => test(`/src/${sample}`))
  const name = preset.type === 'StringLiteral' ? preset.value : ''
  const [isTsJest, kind = 'default', esm] =
    /^ts-jest(?:\/presets\/(default|js-with-ts|js-with-babel)(-esm)?)?$/.exec(name) ?? []
  if (!isTsJest) {
    if (isTaken('a.ts')) return undefined
    throw unclear(source, preset, 'its preset chooses the transformer')
  }
  const { pattern, samples } = PRESETS[kind]!
  if (samples.every(isTaken)) return undefined
  return { [pattern]: before('ts-jest', esm && { useESM: true }) }
}

/** A key of `transform`. */
interface Pattern {
  test(path: string): boolean
  /** Whether its files now pass through our entry. */
  isOurs: boolean
}

function wrapAll(source: Source, { properties }: t.ObjectExpression): Pattern[] {
  return properties.map((member) => {
    if (member.type !== 'ObjectProperty' || member.computed)
      throw unclear(source, member, 'transform is not written out')
    const key = member.key.type === 'StringLiteral' ? member.key.value : nameOf(member.key)!
    try {
      const pattern = new RegExp(key)
      return { test: (path) => pattern.test(path), isOurs: wrap(source, member.value) }
    } catch (error) {
      throw error instanceof SyntaxError ? unclear(source, member, `${key} is no pattern`) : error
    }
  })
}

function textOf(source: Source, node: t.Node): string {
  const { start, end } = written(source, node)
  return source.text.slice(start!, end!)
}

/** Writes our entry around a transformer and its options, which stay where they are. */
function wrap(source: Source, value: t.Node): boolean {
  const isList = value.type === 'ArrayExpression'
  const [name, options] = isList ? value.elements : [value]
  if (name?.type !== 'StringLiteral')
    throw unclear(source, value, 'a transformer is not named by a string')
  if (!TRANSFORMERS.includes(name.value)) return name.value === ENTRY
  const head = `${source.quote(ENTRY)}, { ${source.key('transformer')}: `
  source.insert(name.start!, isList ? head : `[${head}`)
  if (options) source.insert(options.start!, `${source.key('options')}: `)
  source.insert((options ?? name).end!, isList ? ' }' : ' }]')
  return true
}
