import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { compiled } from '../compiled.ts'
import { flatFields, flatInterface, MACRO_IMPORT } from '../fixtures/flat.ts'
import { buildTypiaPeers } from '../fixtures/typia.ts'
import { worker, workerOn, writeProject } from '../processes.ts'
import { ratio, type Result, type Section } from '../results.ts'

type Times = Record<string, number>

const MODELS = {
  employees: 'employees',
  orders: 'nested orders',
  rows: 'rows with dates, nulls and optional fields',
  instances: 'the same as class instances',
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
  const code = await compiled(source, 'model.ts', false)
  return join(writeProject('flat', [[`${count}.js`, code]]), `${count}.js`)
}

function overHand(what: string, times: Times, atMost?: number): Result {
  const label = `\`extract\` / hand-written, ${what}`
  const target = atMost ? { atMost } : undefined
  return ratio(label, times.fieldtags!, times['hand-written']!, 'ns', target)
}

function against(what: string, peer: string, times: Times, atLeast?: number): Result {
  return ratio(what, times[peer]!, times.fieldtags!, 'ns', atLeast ? { atLeast } : undefined)
}

/** The binaries that the benchmarks install are for Linux on x64. Elsewhere there is only the one that runs. */
function nodes(): [major: string, binary: string][] {
  const installed = ['20', '24']
    .map((major): [string, string] => [
      major,
      join(import.meta.dirname, `node_modules/node${major}/bin/node`),
    ])
    .filter(([, binary]) => existsSync(binary))
  return installed.length > 0
    ? installed
    : [[process.versions.node.split('.')[0]!, process.execPath]]
}

function stringifyOn(major: string, binary: string): Result[] {
  const measure = (model: string, size: number): Times =>
    workerOn<Times>(binary, 'runtime', `stringify ${model}`, `${size}`)
  const label = (peer: string, words: string): string =>
    `Node ${major}: ${peer} / \`stringify\`, ${words}`
  const fastest = (words: string, times: Times): Result =>
    against(label('fast-json-stringify', words), 'fast-json-stringify', times, 1.25)
  const times = Object.fromEntries(Object.keys(MODELS).map((model) => [model, measure(model, 100)]))
  return [
    ...Object.entries(MODELS).map(([model, words]) => fastest(words, times[model]!)),
    fastest('1,000 employees at once', measure('employees', 1000)),
    fastest('1,000 orders at once', measure('orders', 1000)),
    against(label('typia', MODELS.orders), 'typia', times.orders!),
    against(
      label('hand-written and `JSON.stringify`', MODELS.employees),
      'hand-written',
      times.employees!,
    ),
  ]
}

export async function runtime(): Promise<Section> {
  buildTypiaPeers()
  const measure = (workload: string): Times => worker<Times>('runtime', workload)
  const employees = measure('extract employees')
  const orders = measure('extract orders')
  return {
    title: 'Run time, for each value',
    bars: employees,
    results: [
      overHand(MODELS.employees, employees, 1.15),
      overHand(MODELS.orders, orders, 1.15),
      overHand('one call each with mixed roles', measure('mixed'), 1.15),
      overHand('10 flat fields', measure(await flatWorkload(10)), 1.15),
      overHand('50 flat fields', measure(await flatWorkload(50)), 1.15),
      overHand(MODELS.rows, measure('extract rows'), 1.15),
      overHand(MODELS.instances, measure('extract instances'), 1.15),
      overHand('`@derive` on every nested record', measure('derive')),
      against("typia's unchecked clone / `extract`, employees", 'typia', employees),
      against("typia's unchecked clone / `extract`, nested orders", 'typia', orders),
      ...['zod', 'CASL', 'class-transformer'].map((peer) =>
        against(`${peer} / \`extract\``, peer, employees),
      ),
      against(
        'zod / `extract` the general way, on rows that lack a required field',
        'zod',
        measure('partial'),
      ),
      against('zod / `accept`', 'zod', measure('accept')),
      against('zod / strict `accept`', 'zod', measure('strict')),
      ...nodes().flatMap(([major, binary]) => stringifyOn(major, binary)),
    ],
  }
}
