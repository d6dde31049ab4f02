import type * as t from '@babel/types'
import { exportOf, nameOf, unclear, written } from '../literals.ts'
import { Code, type Source } from '../source.ts'
import { ENTRY, type Linter, namedConfigs } from './linter.ts'

const FLAT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/
const LEGACY_CONFIG = /^\.eslintrc(?:\.\w+)?$/

/** Functions that take configs, or lists of them, as any of their arguments. */
const JOINERS =
  /^(?:defineConfig|defineConfigWithVueTs|withNuxt|(?:\w+\.)?config|\w+\.defineConfig)$/

const STEP = `Import fieldtags from '${ENTRY}', and add fieldtags.configs.recommended to the list of configs.`

export const ESLINT: Linter = {
  tool: 'eslint',
  oldest: [9, 0],
  step: STEP,
  configsIn(app, folder) {
    const named = folder === '.' ? namedConfigs(app, 'eslint') : []
    const flat = named.filter((path) => /\.[cm]?[jt]s$/.test(path) && !path.includes('eslintrc'))
    return [...new Set([...app.filesNamed(FLAT_CONFIG, folder), ...flat])]
  },
  addPlugin(source) {
    addConfig(source, exportOf(source), new Code('fieldtags.configs.recommended'))
    source.addImport('fieldtags', ENTRY)
  },
  withoutConfig(app) {
    const [legacy] = [
      ...app.filesNamed(LEGACY_CONFIG),
      ...namedConfigs(app, 'eslint'),
      ...(Object.hasOwn(app.manifest, 'eslintConfig') ? ['package.json'] : []),
    ]
    if (legacy)
      app.steps.add(
        `${legacy}: The lint plugin needs ESLint's flat config. Move to eslint.config.js. ${STEP}`,
      )
  },
}

function addConfig(source: Source, exported: t.Node, config: Code): void {
  const node = written(source, exported)
  if (node.type === 'ArrayExpression') return source.addElement(node, config)
  if (node.type !== 'CallExpression' || !JOINERS.test(nameOf(node.callee) ?? ''))
    throw unclear(source, node, 'the config is not a plain list')
  const [first, second] = node.arguments
  if (first?.type === 'ArrayExpression' && !second) source.addElement(first, config)
  else source.addArgument(node, config)
}
