import type * as t from '@babel/types'
import type { App } from './app.ts'
import { addAt, configsOf, objectAt, property, unclear, written } from './literals.ts'
import { runsJest } from './shell.ts'
import type { Source, Value } from './source.ts'

const ENTRY = 'fieldtags/jest'
const TRANSFORMERS = ['ts-jest', '@swc/jest', 'babel-jest']
const TASK = {
  purpose: "put fieldtags in front of Jest's transformer",
  step: `In transform, replace the transformer of your scripts with ['${ENTRY}', { transformer: 'its name', options: { …its options } }].`,
}

const before = (transformer: string): Value => [ENTRY, { transformer }]

export function setUpJest(app: App): void {
  const commands = app.commands.filter(runsJest)
  const configs = app.configs('jest', commands).filter((path) => path !== 'package.json')
  if (configs.length + commands.length === 0 && !app.manifest.jest) return
  app.toolchains.add('Jest')
  const babel = app.filesNamed(/^(babel\.config\.|\.babelrc)/)
  const hasBabelPlugin = babel.some((path) => app.read(path).includes('fieldtags/babel'))
  const edit = (path: string, work: (source: Source) => void): void =>
    app.edit(path, TASK, (source) => {
      const usesBabel = !/ts-jest|@swc\/jest/.test(source.text)
      if (!source.hasString(ENTRY) && !(hasBabelPlugin && usesBabel)) work(source)
    })

  for (const path of configs)
    edit(path, (source) => configsOf(source).forEach((config) => wire(source, config)))
  // Jest refuses to have both a config file and the key.
  if (app.manifest.jest || !configs.some((path) => /^jest\.config\.\w+$/.test(path)))
    edit('package.json', (source) => {
      const manifest = configsOf(source)[0]!
      const config = property(source, manifest, 'jest')
      if (config) wire(source, objectAt(source, config, 'jest'))
      else if (configs.length === 0)
        addAt(source, manifest, ['jest', 'transform'], { '\\.[jt]sx?$': before('babel-jest') })
    })
}

function wire(source: Source, config: t.ObjectExpression): void {
  const projects = property(source, config, 'projects')
  if (projects) throw unclear(source, projects, 'each of its projects has a transform of its own')
  const transform = property(source, config, 'transform')
  if (transform) return wrapAll(source, objectAt(source, transform, 'transform'))
  const preset = property(source, config, 'preset')
  if (preset && !(preset.type === 'StringLiteral' && preset.value === 'ts-jest'))
    throw unclear(source, preset, 'its preset chooses the transformer')
  source.addProperties(config, {
    transform: preset
      ? { '^.+\\.tsx?$': before('ts-jest') }
      : { '\\.[jt]sx?$': before('babel-jest') },
  })
}

function wrapAll(source: Source, transform: t.ObjectExpression): void {
  const { properties } = transform
  // What `ts-jest config:init` writes. Jest takes the first pattern that matches.
  if (
    properties.length === 1 &&
    properties[0]!.type === 'SpreadElement' &&
    /^createDefaultPreset\(\)\.transform$/.test(textOf(source, properties[0]!.argument))
  )
    return source.addProperties(transform, { '\\.tsx?$': before('ts-jest') }, true)
  const wrapped = properties.filter((member) => {
    if (member.type !== 'ObjectProperty')
      throw unclear(source, member, 'transform is not written out')
    return wrap(source, member.value)
  })
  if (wrapped.length === 0)
    throw unclear(source, transform, `transform names none of ${TRANSFORMERS.join(', ')}`)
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
  if (!TRANSFORMERS.includes(name.value)) return false
  const head = `${source.quote(ENTRY)}, { ${source.key('transformer')}: `
  source.insert(name.start!, isList ? head : `[${head}`)
  if (options) source.insert(options.start!, `${source.key('options')}: `)
  source.insert((options ?? name).end!, isList ? ' }' : ' }]')
  return true
}
