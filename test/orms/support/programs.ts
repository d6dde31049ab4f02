import { diceFor } from '../../support/dice.ts'

/**
 * Seeded programs that move a user's fields around. Every protected field holds a marker, so a
 * program's own result says whether its filter is right.
 */
export const PRELUDE = `import lodash from 'lodash'
interface Bank { iban: string }
interface Card { no: string }
/** @derive owner: name == who.id */
interface User {
  name: string
  town: string
  /** @pex admin:rw */
  pin: string
  /** @pex admin:rw */
  bank: Bank
  /** @pex admin:rw */
  cards: Card[]
  tags: string[]
}
interface Guest { name: string; pin: string }
interface Staff { name: string; /** @pex admin:rw */ pin: string }
const guest = (): Guest => ({ name: 'Bo', pin: 'none' })
const staff = (): Staff => ({ name: 'Cy', pin: 'SECRET' })
class Account {
  name = 'Di'
  /** @pex admin:rw */
  pin = 'SECRET'
  open() { return { a: this.name, b: 'b' } }
  all() { return { a: this.name, b: this.pin } }
}
class Box<T> {
  constructor(public value: T) {}
  get() { return this.value }
  map<U>(change: (value: T) => U) { return new Box(change(this.value)) }
}
class Note {
  private text = ''
  set(text: string) { this.text = text; return this }
  read() { return this.text }
}
const same = <T,>(value: T) => value
const typed = <T,>(value: T): T => value
const pair = (a: string, b: string) => ({ a, b })
const swap = ({ a, b }: { a: string; b: string }) => ({ a: b, b: a })
const field = <T, K extends keyof T>(from: T, key: K) => from[key]
const apply = <A, B>(value: A, change: (value: A) => B) => change(value)
const nameOf = <T extends { name: string }>(one: T) => one.name
const pinOf = <T extends { pin: string }>(one: T) => one.pin
function setB(target: { b: string }, text: string) { target.b = text }
function add<T>(list: T[], item: T) { list.push(item) }
function repeat(text: string, left: number, into: string[]) { if (left > 0) { into.push(text); repeat(text, left - 1, into) } }
export const args = () => [{ name: 'Ada', town: 'Bath', pin: 'SECRET', bank: { iban: 'SECRET' }, cards: [{ no: 'SECRET' }], tags: ['t'] }, true, false]
`

/** Each form's holes name the type that goes there: S a string, P a pair, L a list of strings, R a list of pairs, U a user, B a condition. */
const LEAVES = {
  S: [
    'u.name',
    'u.town',
    "'text'",
    'u.name',
    "u['town']",
    'u.tags[0]!',
    'guest().pin',
    'u.town',
    'u.name',
    'u.pin',
    'u.bank.iban',
    'u.cards[0]!.no',
    'staff().pin',
  ],
  P: [
    "({ a: 'a', b: 'b' })",
    'new Account().open()',
    'pair(u.name, u.town)',
    'new Account().all()',
  ],
  L: ['u.tags', "['x']", '[u.name, u.town]', 'u.cards.map((card) => card.no)'],
  R: ["[{ a: 'a', b: 'b' }]", 'u.tags.map((a) => ({ a, b: a }))'],
  U: ['u'],
  B: ['yes', 'no', 'yes', '!no'],
}

const FORMS = {
  S: [
    '(%B ? %S : %S)',
    '(%S || %S)',
    '(%S + %S)',
    '`${%S}!`',
    '%S.trim()',
    '%S.concat(%S)',
    'String(%S)',
    '%P.a',
    '%P.b',
    "%P[%B ? 'a' : 'b']",
    "(%L[0] ?? '')",
    "(%L.at(-1) ?? '')",
    '%L.join()',
    "(%R.find((row) => row.a)?.b ?? '')",
    'same(%S)',
    'typed(%S)',
    'new Box(%S).get()',
    'new Box(%S).value',
    'new Box(%P).map((one) => one.b).get()',
    'new Note().set(%S).read()',
    "field(%P, 'a')",
    "field(%U, 'name')",
    'apply(%P, (one) => one.a)',
    'nameOf(%U)',
    'pinOf(%U)',
    '%U.name',
    "%L.reduce((all, one) => all + one, '')",
    'JSON.stringify(%P)',
    'lodash.trim(%S)',
    "lodash.get(%P, 'b')",
    "(lodash.first(%L) ?? '')",
    '(() => %S)()',
    "(new Map([['k', %S]]).get('k') ?? '')",
    '(await Promise.resolve(%S))',
    '[guest(), staff()][1]!.pin',
    '(%P as { a: string }).a',
  ],
  P: [
    '({ a: %S, b: %S })',
    '({ a: %S, b: %S })',
    '({ ...%P, a: %S })',
    '({ ...%P, ...(%B ? { b: %S } : {}) })',
    '(%B ? %P : %P)',
    'pair(%S, %S)',
    'swap(%P)',
    'same(%P)',
    'typed(%P)',
    "(%R[0] ?? pair('', ''))",
    'new Box(%P).value',
    'structuredClone(%P)',
    'Object.assign({}, %P, { b: %S })',
    'lodash.cloneDeep(%P)',
    'lodash.merge({}, %P, { a: %S })',
    "lodash.pick({ ...%P, c: %S }, ['a', 'b'])",
    'apply(%U, ({ name, pin }) => ({ a: name, b: %B ? pin : name }))',
    'apply(%S, (a) => ({ a, b: %S }))',
    "%R.reduce((all, row) => ({ ...all, b: row.a }), pair('', ''))",
    '(await Promise.resolve(%P).then(swap))',
    '({ get a() { return u.town }, b: %S })',
    "({ a: '', b: '', [%B ? 'a' : 'b']: %S })",
  ],
  L: [
    '[%S]',
    '[%S, %S]',
    '[...%L, %S]',
    '%L.concat(%L)',
    '%L.filter(Boolean)',
    '%L.slice(0, 2)',
    '%L.map((one) => one + %S)',
    '%R.map((row) => row.a)',
    '%R.flatMap(({ a, b }) => [a, b])',
    'Object.values(%P)',
    'Object.keys(%P)',
    'Array.from(new Set(%L))',
    'lodash.uniq(%L)',
    "lodash.map(%R, 'b')",
    '%S.split(",")',
    '(await Promise.all(%L.map(async (one) => one)))',
    '[%L, %L].flat()',
    'Object.entries(%P).map(([, value]) => value)',
  ],
  R: [
    '[%P]',
    '[%P, %P]',
    '[...%R, ...%R]',
    '%L.map((a) => ({ a, b: %S }))',
    '%R.map(swap)',
    '%R.filter((row) => row.b)',
    '%R.toSorted((x, y) => x.a.localeCompare(y.a))',
    "lodash.sortBy(%R, 'a')",
    'lodash.uniqBy(%R, (row) => row.b)',
    '[...new Map(%R.map((row) => [row.a, row])).values()]',
    '[%U].map((one) => ({ a: one.name, b: one.town }))',
    'u.cards.map((card) => ({ a: card.no, b: %S }))',
    'Object.values(lodash.groupBy(%R, () => 1)).flat()',
  ],
  U: [
    'same(%U)',
    'typed(%U)',
    '({ ...%U })',
    '[%U][0]!',
    'lodash.cloneDeep(%U)',
    '({ ...%U, name: %S })',
    'new Box(%U).get()',
  ],
  B: ['yes', 'no'],
}

/** `$S` is a variable of that type, `+S` declares one, and `%%` is a block of further statements. */
const STATEMENTS = [
  'let +S = %S',
  'let +S = %S',
  'let +P = %P',
  'let +P = %P',
  'let +L = [...%L]',
  'let +R = [...%R]',
  'let { a: +S } = %P',
  "let [+S = ''] = %L",
  'let { town: _, ...rest } = %U; let +S = rest.name',
  'let +P = $P',
  '$S = %S',
  '$S += %S',
  '$S ||= %S',
  '$P = %P',
  '$P.b = %S',
  "$P[%B ? 'a' : 'b'] = %S",
  ';({ b: $S } = %P)',
  ';[$S, $S] = [%S, %S]',
  '$L.push(%S)',
  '$L.unshift(...%L)',
  '$L[0] = %S',
  '$R.push(%P)',
  'setB($P, %S)',
  'add($L, %S)',
  'add($R, $P)',
  'repeat(%S, 2, $L)',
  'Object.assign($P, { b: %S })',
  'lodash.merge($P, { b: %S })',
  '$R.forEach((row) => { row.b = %S })',
  'for (const row of $R) row.b = %S',
  'for (const one of [...%L]) $L.push(one)',
  '%L.forEach((one) => { $S = one })',
  'for (const key of ["a", "b"] as const) $S = %P[key]',
  'if (%B) { %% }',
  'if (%B) { %% } else { %% }',
  'for (let turn = 0; turn < 2; turn++) { %% }',
  'try { %% } finally { %% }',
  '{ const run = (text: string) => { $S = text }; run(%S) }',
  '{ const holder = { inner: $P }; holder.inner.b = %S }',
  'same($P).b = %S',
  'try { throw %S } catch (error) { $S = String(error) }',
]

const RESULTS = [
  '%P',
  '%P',
  '%R',
  '({ one: %S, two: %S })',
  '({ one: %S, pair: %P })',
  '({ list: %L, rows: %R })',
  '({ ...%P, more: %S })',
  '%U',
  '({ user: %U, one: %S })',
  '({ name: %S, ...%U.bank })',
  '[guest(), ...(%B ? [staff()] : [])]',
  '({ byKey: Object.fromEntries(%R.map((row) => [row.a, row.b])) })',
  '({ box: new Box(%P), one: %S })',
  "lodash.omit(%U, 'town')",
  "({ groups: lodash.groupBy(%R, 'a') })",
  '({ text: JSON.stringify(%B ? %P : %R) })',
]

function program(name, dice) {
  let count = 0
  const expression = (type, depth, scope, isAsync) => {
    const variables = scope[type] ?? []
    if (variables.length > 0 && dice.chance(0.6)) return dice.pick(variables)
    if (depth === 0 || dice.chance(0.25)) return dice.pick(LEAVES[type])
    return fill(
      dice.pick(FORMS[type].filter((form) => isAsync || !form.includes('await'))),
      depth - 1,
      scope,
      isAsync,
    )
  }
  // A hole after an arrow is inside a callback, which can't await.
  const fill = (form, depth, scope, isAsync) =>
    form.replace(/%([SPLRUB])/g, (_, type, at) =>
      expression(type, depth, scope, isAsync && !form.slice(0, at).includes('=>')),
    )
  const block = (length, depth, scope) =>
    Array.from({ length }, () => {
      const fits = (form) =>
        [...form.matchAll(/\$([SPLR])/g)].every(([, type]) => scope[type]?.length) &&
        (depth > 0 || !form.includes('%%'))
      const form = dice.pick(STATEMENTS.filter(fits)).replace(/\b(rest|_)\b/g, `$1${count++}`)
      const filled = fill(
        form.replace(/\$([SPLR])/g, (_, type) => dice.pick(scope[type])).replaceAll('%%', '@@'),
        2,
        scope,
        true,
      )
      const nested = filled.replaceAll('@@', () =>
        block(dice.pick([1, 2]), depth - 1, { ...scope }).join('; '),
      )
      return nested.replace(/(?<=[ [])\+([SPLR])\b/g, (_, type) => {
        scope[type] = [...(scope[type] ?? []), `v${count++}`]
        return scope[type].at(-1)
      })
    })
  const scope = { S: ['s'], P: ['p'], L: ['l'], R: ['r'] }
  const start = "let s = u.name, p = pair(u.name, u.town), l = [u.town], r = [pair('a', 'b')]"
  const statements = [start, ...block(dice.pick([0, 1, 2, 3, 4, 5, 6]), 1, scope)]
  const result = dice.pick(RESULTS)
  const early = dice.chance(0.5)
    ? [`if (${dice.pick(['no', 'no', 'yes'])}) return ${fill(result, 0, {}, true)}`]
    : []
  const body = [...statements, ...early, `return ${fill(result, 2, scope, true)}`]
  return `export async function ${name}(u: User, yes: boolean, no: boolean) {\n  ${body.join(';\n  ')}\n}\n`
}

export function programs(seed, count) {
  const dice = diceFor(seed)
  return Array.from({ length: count }, (_, at) => program(`program${at}`, dice))
}
