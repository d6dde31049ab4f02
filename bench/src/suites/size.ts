import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { transformSync } from 'esbuild'
import { compiled } from '../compiled.ts'
import { entityProject } from '../fixtures/entities.ts'
import { flatInterface, MACRO_IMPORT } from '../fixtures/flat.ts'
import { worker, writeProject } from '../processes.ts'
import { ratio, type Result, type Section, short } from '../results.ts'
import { BUNDLERS, type Build } from './builds.ts'

const ENTITIES = 60

async function flatModel(): Promise<Result[]> {
  const bytes = async (source: string): Promise<number> =>
    gzipSync(await compiled(source, 'model.ts', true), { level: 9 }).length
  const model = flatInterface('Model', 15)
  const use = (call: string): string =>
    `export const show = (value: Model, role: string) => ${call}\n`
  const withExtract = (type: string): string =>
    `${MACRO_IMPORT}${type}const Models = permissions<Model>()\n${use('Models.extract(value, role)')}`
  const without = await bytes(model + use('[value, role]'))
  const only = await bytes(withExtract(model))
  const all = await bytes(`${MACRO_IMPORT}${model}export const Models = permissions<Model>()`)
  const manyRoles = model.replaceAll(
    'guest:r',
    Array.from({ length: 28 }, (_, i) => `guest${i}:r`).join(),
  )
  const added = (what: string, total: number): Result => ({
    what,
    figures: `${total} − ${without} bytes`,
    value: total - without,
    unit: ' bytes',
  })
  return [
    added('15 fields and 3 roles, `extract` only, gzipped', only),
    added('The same with all eight methods', all),
    ratio('30 roles / 3 roles, gzipped', await bytes(withExtract(manyRoles)), only, 'bytes'),
  ]
}

async function entities(): Promise<Result[]> {
  const one = writeProject('one-call', entityProject(ENTITIES, 1, 'one file'))
  const together = writeProject('one-file', entityProject(ENTITIES, ENTITIES, 'one file'))
  const apart = writeProject('many-files', entityProject(ENTITIES, ENTITIES, 'a file each'))
  const kilobytes = (code: string): number => Buffer.byteLength(code) / 1000
  const transformed = async (root: string): Promise<number> => {
    const path = join(root, 'src/index.ts')
    return kilobytes(await compiled(readFileSync(path, 'utf8'), path, true))
  }
  const bundled = (root: string, bundler: string): number => {
    const { bundle } = worker<Build>('bundle', root, bundler, 'plugin')
    const format = bundle.endsWith('.cjs') ? 'cjs' : 'esm'
    return kilobytes(transformSync(readFileSync(bundle), { format, minify: true }).code)
  }
  const single = await transformed(one)
  return [
    {
      what: `One exported call on ${ENTITIES} entities that reach each other`,
      figures: `${short(single)} kB`,
      value: single,
      unit: ' kB',
      target: { atMost: 200 },
    },
    ratio(
      `${ENTITIES} such calls in one file / one call, \`transform\``,
      await transformed(together),
      single,
      'kB',
      { atMost: 2 },
    ),
    ...Object.entries(BUNDLERS).map(([bundler, name]) =>
      ratio(
        `${ENTITIES} such calls in ${ENTITIES} files / one call, ${name}`,
        bundled(apart, bundler),
        bundled(one, bundler),
        'kB',
        { atMost: 2 },
      ),
    ),
  ]
}

export async function size(): Promise<Section> {
  return { title: 'Size, minified', results: [...(await flatModel()), ...(await entities())] }
}
