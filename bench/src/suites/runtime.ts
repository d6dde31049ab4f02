import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { transformSync } from 'esbuild'
import { transform } from 'fieldtags'
import { flatFields, flatInterface, MACRO_IMPORT } from '../fixtures/flat.ts'
import { worker, writeProject } from '../processes.ts'
import { ratio, type Result, type Section } from '../results.ts'

type Times = Record<string, number>

async function compiled(source: string, minify: boolean): Promise<string> {
  const code = (await transform(source, 'model.ts'))?.code ?? source
  return transformSync(code, { loader: 'ts', format: 'esm', minify }).code
}

/** The module of a workload on a flat model. */
async function flatWorkload(count: number): Promise<string> {
  const fields = flatFields(count)
  const source = `${MACRO_IMPORT}${flatInterface('Model', count)}
    const Models = permissions<Model>()
    const make = (i) => ({ ${fields.map(({ name, type }) => `${name}: ${type === 'number' ? 'i' : '`text ${i}`'}`)} })
    const values = JSON.parse(JSON.stringify(Array.from({ length: 1000 }, (_, i) => make(i))))
    const byHand = (value) => ({ ${fields.filter(({ visible }) => visible).map(({ name }) => `${name}: value.${name}`)} })
    export const sides = { fieldtags: () => Models.extract(values, 'user'), 'hand-written': () => values.map(byHand) }`
  return join(writeProject('flat', [[`${count}.js`, await compiled(source, false)]]), `${count}.js`)
}

export async function runtime(): Promise<Section> {
  const measure = (workload: string): Times => worker<Times>('runtime', workload)
  const overHand = (what: string, times: Times): Result =>
    ratio(`\`extract\` / hand-written, ${what}`, times.fieldtags!, times['hand-written']!, 'ns', {
      atMost: 1.5,
    })
  const against = (peer: string, method: string, times: Times, atLeast?: number): Result =>
    ratio(
      `${peer} / \`${method}\``,
      times[peer]!,
      times.fieldtags!,
      'ns',
      atLeast ? { atLeast } : undefined,
    )
  const extract = measure('extract')
  const stringify = measure('stringify')
  return {
    title: 'Run time, for each value',
    bars: extract,
    results: [
      overHand('employees', extract),
      overHand('one call each with mixed roles', measure('mixed')),
      overHand('10 flat fields', measure(await flatWorkload(10))),
      overHand('50 flat fields', measure(await flatWorkload(50))),
      overHand('`@derive` on every nested record', measure('derive')),
      against('zod', 'extract', extract, 2),
      against('CASL', 'extract', extract),
      against('class-transformer', 'extract', extract, 200),
      against('zod', 'accept', measure('accept'), 1),
      { ...against('zod', 'accept', measure('strict'), 1.5), what: 'zod / strict `accept`' },
      against('fast-json-stringify', 'stringify', stringify, 1),
      {
        ...against('hand-written', 'stringify', stringify),
        what: 'hand-written and `JSON.stringify` / `stringify`',
      },
    ],
  }
}

export async function size(): Promise<Section> {
  const bytes = async (source: string): Promise<number> =>
    gzipSync(await compiled(source, true), { level: 9 }).length
  const model = flatInterface('Model', 15)
  const use = (call: string): string =>
    `export const show = (value: Model, role: string) => ${call}\n`
  const withExtract = (type: string): string =>
    `${MACRO_IMPORT}${type}const Models = permissions<Model>()\n${use('Models.extract(value, role)')}`
  const [without, only, all] = await Promise.all(
    [
      model + use('[value, role]'),
      withExtract(model),
      `${MACRO_IMPORT}${model}export const Models = permissions<Model>()`,
    ].map(bytes),
  )
  const manyRoles = model.replaceAll(
    'guest:r',
    Array.from({ length: 28 }, (_, i) => `guest${i}:r`).join(),
  )
  return {
    title: 'Size, minified and gzipped',
    results: [
      {
        what: '15 fields and 3 roles, `extract` only',
        figures: `${only} − ${without} bytes`,
        value: only! - without!,
        unit: ' bytes',
        target: { atMost: 600 },
      },
      {
        what: 'The same with all eight methods',
        figures: `${all} − ${without} bytes`,
        value: all! - without!,
        unit: ' bytes',
      },
      ratio('30 roles / 3 roles', await bytes(withExtract(manyRoles)), only!, 'bytes'),
    ],
  }
}
