import { createRequire } from 'node:module'
import { extname } from 'node:path'
import babel from '@babel/core'
import { createProject, readText } from '@fieldtags/core/node'
import macro from '@fieldtags/macro/babel-macro'
import plugin from '@fieldtags/macro/babel-plugin'
import macrosPlugin from 'babel-plugin-macros'
import { transformSync } from 'esbuild'

const withProject = (engine) => async (path, root) =>
  (await createProject({ engine }, root).transform(readText(path), path)).code

const withBabel = (entry) => async (path) =>
  babel.transformSync(readText(path), {
    filename: path,
    babelrc: false,
    configFile: false,
    plugins: [entry],
    parserOpts: {
      plugins: ['typescript', 'decorators-legacy', ...(path.endsWith('x') ? ['jsx'] : [])],
    },
  }).code

/** Each way of expanding a file. */
export const ENGINES = {
  swc: withProject('swc'),
  'babel reader': withProject('babel'),
  'babel plugin': withBabel(plugin),
  'babel macro': withBabel([
    macrosPlugin,
    { resolvePath: (source) => source, require: () => macro },
  ]),
}

/** Runs expanded code and gives its exports. */
export function execute(code, path, compilerOptions = {}) {
  const loader = extname(path).slice(1)
  const script = transformSync(code, {
    loader,
    format: 'cjs',
    target: 'node20',
    tsconfigRaw: { compilerOptions },
  }).code
  const module = { exports: {} }
  new Function('module', 'require', script)(module, createRequire(path))
  return module.exports
}

/** The result of a case, with an error as its code and place. */
export async function outcome(work) {
  try {
    return await work()
  } catch (error) {
    if (!error.code) throw error
    return Object.fromEntries(
      ['code', 'path', 'fields'].filter((key) => key in error).map((key) => [key, error[key]]),
    )
  }
}
