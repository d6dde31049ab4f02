import lodash from 'lodash'

interface Bank {
  iban: string
  branch: string
}
interface Card {
  no: string
}
interface User {
  id: number
  name: string
  /** @pex admin:rw */
  pin: string
  /** @pex admin:rw */
  bank: Bank
  /** @pex admin:rw */
  cards: Card[]
}
interface Customer {
  name: string
  note: string
}
interface Employee {
  name: string
  /** @pex admin:rw */ note: string
}
interface Dto {
  name: string
  code: string
}
type Payment = { kind: 'card'; /** @pex admin:r */ limit: string } | { kind: 'cash'; limit: string }

const user = (): User => ({
  id: 1,
  name: 'Ada',
  pin: 'SECRET',
  bank: { iban: 'SECRET', branch: 'SECRET' },
  cards: [{ no: 'SECRET' }],
})
export const args = () => [user()]
const customers: Customer[] = [{ name: 'Bo', note: 'SECRET' }]
const employees: Employee[] = [{ name: 'Cy', note: 'SECRET' }]

export function earlyReturn(u: User) {
  if (u.id === 0) return { name: '', pin: '' }
  return { name: u.name, pin: u.pin }
}
export const mergedLists = () => [...customers, ...employees]
export const mergedByPackage = () => lodash.concat(customers, employees)
export function assigned(u: User) {
  let code = null
  if (u.id) code = u.pin
  return { id: u.id, code }
}
export function annotatedScalar(u: User) {
  let code: string | undefined
  ;[code] = [u.pin]
  return { id: u.id, code }
}
export const spreadOfProtected = (u: User) => ({ name: u.name, ...u.bank })
export const itemsOfProtected = (u: User) => u.cards.map((card) => ({ no: card.no }))
export const protectedItself = (u: User) => u.bank

class Account {
  name = 'Ada'
  /** @pex admin:rw */
  pin = 'SECRET'
  toDto() {
    return { name: this.name, pin: this.pin }
  }
}
export const throughThis = () => new Account().toDto()
class Envelope {
  constructor(private readonly text: string) {}
  open() {
    return { text: this.text, open: true }
  }
}
export const throughInstance = (u: User) => new Envelope(u.pin).open()
class Box<T> {
  constructor(public value: T) {}
}
export const genericClass = (u: User) => ({ a: new Box(u.name), b: new Box({ code: u.pin }) })
const generic = <X extends User>(x: X) => ({ name: x.name, pin: x.pin })
export const throughGeneric = (u: User) => generic(u)
const wrap = (text: string) => ({ text })
export const twoCalls = (u: User) => ({
  open: wrap(u.name),
  closed: [u].map((one) => wrap(one.pin))[0],
})
const first = <T>(items: T[]): T => items[0]!
export const writtenGenericResult = (u: User) => first([{ name: u.name, code: u.pin }])

export const recordByPackage = (u: User) => ({
  data: lodash.omitBy({ name: u.name, pin: u.pin }, lodash.isNil),
})
export const rowAsRecord = (u: User) => lodash.mapKeys(u, (_, key) => key.toUpperCase())
export const recordFromEntries = (u: User) =>
  Object.fromEntries(Object.entries(u).filter(([, value]) => value))
export const asText = (u: User) => ({ id: u.id, text: JSON.stringify(u) })
export const asTextWithTag = (u: User) => ({
  id: u.id,
  /** @pex admin:r */ text: JSON.stringify(u),
})
export const parsedAgain = (u: User) => ({ id: u.id, copy: JSON.parse(JSON.stringify(u)) })
export function textWithoutSecrets(u: User) {
  const copy: Partial<User> = { ...u }
  delete copy.pin
  delete copy.bank
  copy.cards = []
  return { text: JSON.stringify(copy) }
}
export const picked = (u: User) => ({
  text: JSON.stringify(lodash.pick(u, ['id'])),
  count: lodash.size([u]),
})

export function pushed(u: User) {
  const rows = []
  for (const one of [u]) rows.push({ name: one.name, code: one.pin })
  return rows
}
function fill(target: { code: string }, from: User) {
  target.code = from.pin
}
export function filledElsewhere(u: User) {
  const result = { name: u.name, code: '' }
  fill(result, u)
  return result
}
export function writtenThroughAlias(u: User) {
  const result = { inner: { name: '', code: '' } }
  const { inner } = result
  const set = (text: string) => void (inner.code = text)
  set(u.pin)
  return result
}
export function writtenInLoop(u: User) {
  const rows = [{ name: u.name, code: '' }]
  rows.forEach((row) => (row.code = u.pin))
  return rows
}
export const assignedOver = (u: User) => Object.assign({ id: 0, code: '' }, { code: u.pin })
let last = ''
function remember(text: string) {
  last = text
}
remember(user().pin)
export const fromModule = () => ({ id: 1, last })
export function keyedByProtected(u: User) {
  return { id: u.id, byPin: { [u.pin]: 1 }, map: new Map([[u.pin, 1]]) }
}
export const reduced = (u: User) =>
  [u].reduce((all, one) => ({ ...all, last: one.pin }), { count: 1, last: '' })
export const promised = (u: User) =>
  new Promise<string>((resolve) => resolve(u.pin)).then((code) => ({ id: 1, code }))
export async function both(u: User) {
  const [name, code] = await Promise.all([u.name, u.pin])
  return { name, code }
}
function depth(u: User, left: number): { n: number } {
  return left === 0 ? { n: u.id } : depth(u, left - 1)
}
function carry(text: string, left: number) {
  if (left > 0) carry(text, left - 1)
  return { text }
}
export const recursive = (u: User) => ({ ...depth(u, 2), ...carry(u.pin, 2) })
export function unheld(u: User) {
  return [u, u.pin] as const
}

export function condition(u: User) {
  if (u.pin) return { ok: true }
  return { ok: false }
}
export const namedInProperty = (u: User) => ({ id: u.id, hasPin: u.pin ? 'yes' : 'no' })
export const counted = (u: User) => ({
  count: [u].length,
  names: [u].map((one) => one.name).join(),
})
export const writtenResult = (u: User): Dto => ({
  name: u.name,
  code: 'as written' + u.pin.slice(9),
})
export const writtenCast = (u: User) =>
  ({ name: u.name, code: 'as written' + u.pin.slice(9) }) as Dto
export function narrowed() {
  const payment = [{ kind: 'cash', limit: '5' } as Payment][0]!
  return payment.kind === 'cash' ? { limit: payment.limit } : null
}
export function branches(u: User) {
  if (u.id === 0) return { kind: 'secret' as const, value: u.pin }
  return { kind: 'open' as const, value: u.name }
}

const pipe =
  <A, B, C>(a: (x: A) => B, b: (x: B) => C) =>
  (x: A) =>
    b(a(x))
const labelled = pipe(
  (one: User) => one.name,
  (name) => ({ name }),
)
export const ownPipe = (u: User) => labelled(u)
export const packagesPipe = (u: User) =>
  lodash.flow(
    (one: User) => one.pin,
    (code) => ({ code }),
  )(u)
export function writtenInPackagesLoop(u: User) {
  const rows = [{ id: 1, code: '' }]
  lodash.forEach(rows, (row) => {
    row.code = u.pin
  })
  return rows
}
class Memory {
  static last = ''
  static keep(text: string) {
    this.last = text
  }
}
export function staticField(u: User) {
  Memory.keep(u.pin)
  return { id: 1, last: Memory.last }
}
export function indirectMutators(u: User) {
  const [list, set, bound] = [[''], new Set<string>(), new Set<string>()]
  list.push.apply(list, [u.pin])
  ;[u.pin].forEach(set.add, set)
  ;[u.pin].forEach(bound.add.bind(bound))
  return { id: 1, list, set: [...set], bound: [...bound] }
}
export const lengthFromPackage = (u: User) => ({ count: lodash.uniqBy([u], 'id').length })

class Lines {
  private lines: string[] = []
  add(line: string) {
    this.lines.push(line)
  }
  text() {
    return this.lines.join()
  }
}
export function builder(u: User) {
  const [open, closed] = [new Lines(), new Lines()]
  open.add(u.name)
  closed.add(u.pin)
  return { open: open.text(), closed: closed.text() }
}
export function annotatedRecord(u: User) {
  const byName: Record<string, string> = {}
  byName[u.name] = u.pin
  return { id: 1, byName }
}

class Latest {
  #text = ''
  set text(text: string) {
    this.#text = text
  }
  get loud() {
    return this.#text.toUpperCase()
  }
}
export function accessors(u: User) {
  const [open, closed] = [new Latest(), new Latest()]
  open.text = u.name
  closed.text = u.pin
  return { open: open.loud, closed: closed.loud }
}

const LOST = 'untraced-field'
export const expected = {
  earlyReturn: { name: 'Ada' },
  mergedLists: [{ name: 'Bo' }, { name: 'Cy' }],
  mergedByPackage: [{ name: 'Bo' }, { name: 'Cy' }],
  assigned: { id: 1 },
  annotatedScalar: { id: 1 },
  spreadOfProtected: { name: 'Ada' },
  itemsOfProtected: [{}],
  protectedItself: {},
  throughThis: { name: 'Ada' },
  throughInstance: { open: true },
  genericClass: { a: { value: 'Ada' }, b: { value: {} } },
  throughGeneric: { name: 'Ada' },
  twoCalls: { open: { text: 'Ada' } },
  writtenGenericResult: { name: 'Ada' },
  recordByPackage: { data: {} },
  rowAsRecord: LOST,
  recordFromEntries: {},
  asText: LOST,
  asTextWithTag: { id: 1 },
  parsedAgain: LOST,
  textWithoutSecrets: { text: '{"id":1,"name":"Ada","cards":[]}' },
  picked: { text: '{"id":1}', count: 1 },
  pushed: [{ name: 'Ada' }],
  filledElsewhere: { name: 'Ada' },
  writtenThroughAlias: { inner: { name: '' } },
  writtenInLoop: [{ name: 'Ada' }],
  assignedOver: { id: 0 },
  fromModule: { id: 1 },
  keyedByProtected: { id: 1, byPin: {} },
  reduced: { count: 1 },
  promised: { id: 1 },
  both: { name: 'Ada' },
  recursive: { n: 1 },
  unheld: LOST,
  condition: { ok: true },
  namedInProperty: { id: 1 },
  counted: { count: 1, names: 'Ada' },
  writtenResult: { name: 'Ada', code: 'as written' },
  writtenCast: { name: 'Ada', code: 'as written' },
  narrowed: { limit: '5' },
  branches: { kind: 'open', value: 'Ada' },
  ownPipe: { name: 'Ada' },
  packagesPipe: {},
  writtenInPackagesLoop: [{ id: 1 }],
  staticField: { id: 1 },
  indirectMutators: { id: 1 },
  lengthFromPackage: { count: 1 },
  builder: { open: 'Ada' },
  annotatedRecord: { id: 1, byName: {} },
  accessors: { open: 'ADA' },
}
