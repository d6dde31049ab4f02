// Times the sides of one workload, in nanoseconds for each value.
import assert from 'node:assert/strict'
import { Bench } from 'tinybench'
import { byHand, Employees, employees, StrictEmployees } from '../fixtures/employees.ts'
import { caslView, classTransformerViews, fastStringify, zodView } from '../fixtures/peers.ts'
import { Posts, posts, postsByHand, session } from '../fixtures/posts.ts'
import { median } from '../results.ts'

type Sides = Record<string, () => unknown>

const ROLES = ['admin', 'user', 'guest'] as const

/** V8 joins strings lazily. Reading one as a number makes it finish the job. */
function flattened(text: string): string {
  if (Number(text) === 1) throw new Error('JSON of a list is no number.')
  return text
}

const WORKLOADS: Record<string, Sides> = {
  extract: {
    fieldtags: () => Employees.extract(employees, 'user'),
    'hand-written': () => employees.map(byHand.user),
    zod: () => employees.map((one) => zodView.parse(one)),
    CASL: () => employees.map(caslView),
    'class-transformer': classTransformerViews,
  },
  mixed: {
    fieldtags: () => employees.map((one, i) => Employees.extract(one, ROLES[i % 3])),
    'hand-written': () => employees.map((one, i) => byHand[ROLES[i % 3]!](one)),
  },
  accept: {
    fieldtags: () => employees.map((one) => Employees.accept(one, 'user', 'create')),
    zod: () => employees.map((one) => zodView.parse(one)),
  },
  strict: {
    fieldtags: () => employees.map((one) => StrictEmployees.accept(one, 'user', 'create')),
    zod: () => employees.map((one) => zodView.parse(one)),
  },
  derive: {
    fieldtags: () => Posts.extract(posts, session),
    'hand-written': () => postsByHand(posts, session),
  },
  stringify: {
    fieldtags: () => flattened(Employees.stringify(employees, 'user')),
    'fast-json-stringify': () => flattened(fastStringify(employees)),
    'hand-written': () => flattened(JSON.stringify(employees.map(byHand.user))),
  },
}

const name = process.argv[2]!
const sides = WORKLOADS[name] ?? ((await import(name)) as { sides: Sides }).sides
for (const [side, work] of Object.entries(sides))
  assert.deepEqual(work(), sides.fieldtags!(), `${side} gives another result`)

const times = new Map(Object.keys(sides).map((side) => [side, [] as number[]]))
for (let round = 0; round < 5; round++) {
  const bench = new Bench({ time: 200, warmupTime: 100, iterations: 10 })
  // Keeping the result stops the engine from leaving the work out.
  for (const [side, work] of Object.entries(sides))
    bench.add(side, () => void Reflect.set(globalThis, 'kept', work()))
  for (const { name: side, result } of bench.runSync()) {
    assert(result.state === 'completed')
    times.get(side)!.push((result.latency.p50 * 1e6) / employees.length)
  }
}
console.log(
  JSON.stringify(Object.fromEntries([...times].map(([side, samples]) => [side, median(samples)]))),
)
