// Times the sides of one workload, in nanoseconds for each value.
import assert from 'node:assert/strict'
import { pathToFileURL } from 'node:url'
import { Bench } from 'tinybench'
import {
  accountByHand,
  AccountRows,
  accountRows,
  Accounts,
  accounts,
} from '../fixtures/accounts.ts'
import {
  byHand,
  type Employee,
  Employees,
  employees,
  StrictEmployees,
} from '../fixtures/employees.ts'
import { orderByHand, Orders, orders } from '../fixtures/orders.ts'
import {
  caslView,
  classTransformerViews,
  fastAccounts,
  fastEmployees,
  fastOrders,
  zodView,
} from '../fixtures/peers.ts'
import { Posts, posts, postsByHand, session } from '../fixtures/posts.ts'
import { TYPIA_PEERS, type TypiaPeers } from '../fixtures/typia.ts'
import { median, ROUNDS } from '../results.ts'

type Sides = Record<string, () => unknown>

const ROLES = ['admin', 'user', 'guest'] as const
const typia = (await import(pathToFileURL(TYPIA_PEERS).href)) as TypiaPeers

/** V8 joins strings lazily. Reading one as a number makes it finish the job. */
function flattened(text: string): string {
  if (Number(text) === 1) throw new Error('JSON of a list is no number.')
  return text
}

/** Writes all values, in responses of as many as the second argument says. */
function inLists<T>(values: T[], write: (list: T[]) => string): () => string[] {
  const size = Number(process.argv[3] ?? values.length)
  const lists = Array.from({ length: values.length / size }, (_, n) =>
    values.slice(n * size, (n + 1) * size),
  )
  return () => lists.map((list) => flattened(write(list)))
}

const zodPartial = zodView.omit({ title: true })
/** Without a field that their type requires, as after a partial select. */
const partial = employees.map(({ title: _, ...rest }) => rest as Employee)

const WORKLOADS: Record<string, Sides> = {
  'extract employees': {
    fieldtags: () => Employees.extract(employees, 'user'),
    'hand-written': () => employees.map(byHand.user),
    typia: () => employees.map(typia.cloneEmployee),
    zod: () => employees.map((one) => zodView.parse(one)),
    CASL: () => employees.map(caslView),
    'class-transformer': classTransformerViews,
  },
  'extract orders': {
    fieldtags: () => Orders.extract(orders, 'user'),
    'hand-written': () => orders.map(orderByHand),
    typia: () => orders.map(typia.cloneOrder),
  },
  'extract rows': {
    fieldtags: () => AccountRows.extract(accountRows, 'user'),
    'hand-written': () => accountRows.map(accountByHand),
  },
  'extract instances': {
    fieldtags: () => Accounts.extract(accounts, 'user'),
    'hand-written': () => accounts.map(accountByHand),
  },
  mixed: {
    fieldtags: () => employees.map((one, i) => Employees.extract(one, ROLES[i % 3])),
    'hand-written': () => employees.map((one, i) => byHand[ROLES[i % 3]!](one)),
  },
  partial: {
    fieldtags: () => Employees.extract(partial, 'user'),
    zod: () => partial.map((one) => zodPartial.parse(one)),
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
  'stringify employees': {
    fieldtags: inLists(employees, (list) => Employees.stringify(list, 'user')),
    'fast-json-stringify': inLists(employees, (list) => fastEmployees(list)),
    typia: inLists(employees, (list) => typia.stringifyEmployees(list)),
    'hand-written': inLists(employees, (list) => JSON.stringify(list.map(byHand.user))),
  },
  'stringify orders': {
    fieldtags: inLists(orders, (list) => Orders.stringify(list, 'user')),
    'fast-json-stringify': inLists(orders, (list) => fastOrders(list)),
    typia: inLists(orders, (list) => typia.stringifyOrders(list)),
  },
  'stringify rows': {
    fieldtags: inLists(accountRows, (list) => AccountRows.stringify(list, 'user')),
    'fast-json-stringify': inLists(accountRows, (list) => fastAccounts(list)),
  },
  'stringify instances': {
    fieldtags: inLists(accounts, (list) => Accounts.stringify(list, 'user')),
    'fast-json-stringify': inLists(accounts, (list) => fastAccounts(list)),
  },
}

const name = process.argv[2]!
const sides = WORKLOADS[name] ?? ((await import(name)) as { sides: Sides }).sides
for (const [side, work] of Object.entries(sides))
  assert.deepEqual(work(), sides.fieldtags!(), `${side} gives another result`)

const times = new Map(Object.keys(sides).map((side) => [side, [] as number[]]))
for (let round = 0; round < ROUNDS; round++) {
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
