// Seeded handlers that take a row from a query to a response.
import { diceFor } from '../../../support/dice.ts'
import { handlerFile } from './file.ts'

/** What the words in capitals stand for in the forms below. */
const MODELS = [
  { TABLE: 'users', ROW: 'User', FIELD: 'pin', BLANK: "''" },
  { TABLE: 'shops', ROW: 'Shop', FIELD: 'bank', BLANK: "{ iban: '' }" },
]

// In each list, `has` says whether the result's type has the field. Its value may differ either way.
const QUERIES = [
  { has: true, code: '(await db.select().from(TABLE))[0]' },
  { has: true, code: '(await db.select().from(TABLE).where(eq(TABLE.id, 1)).limit(1))[0]' },
  { has: true, code: '(await db.query.TABLE.findFirst())!' },
  { has: true, code: '(await db.query.TABLE.findMany()).find((row) => row.id === 1)!' },
  {
    has: true,
    code: '(await db.select({ id: TABLE.id, name: TABLE.name, FIELD: TABLE.FIELD }).from(TABLE))[0]',
  },
  {
    has: false,
    code: '(await db.select({ id: TABLE.id, name: TABLE.name, code: TABLE.FIELD }).from(TABLE))[0]',
  },
  { has: false, code: '(await db.select({ id: TABLE.id, name: TABLE.name }).from(TABLE))[0]' },
  { has: false, code: '(await db.query.TABLE.findFirst({ columns: { FIELD: false } }))!' },
]

/** Each step makes `@` of `$`. One that `needs` the field is taken only where the type has it. Without `has`, that stays as it was. */
const STEPS = [
  { code: 'const @ = { ...$, seen: true }' },
  { code: 'const @ = withLabel($)' },
  { code: 'const @ = structuredClone($)' },
  { code: 'const @ = Object.assign({}, $, { seen: true })' },
  { code: 'const @ = lodash.cloneDeep($)' },
  { code: 'const @ = await Promise.resolve($)' },
  { code: 'const [@] = [$].filter((row) => row.id)' },
  { code: 'const @: typeof $ = JSON.parse(JSON.stringify($))' },
  { code: 'const @ = { ...$, name: String($.name).toUpperCase() }' },
  { has: false, code: 'const @ = $ as Listed' },
  { has: false, code: 'const @: Listed = $' },
  { has: true, code: 'const @: any = $' },
  { has: false, code: 'const @ = toListed($)' },
  { has: false, code: 'const @ = { id: $.id, name: $.name }' },
  { has: false, code: 'const @ = { id: $.id, name: $.name, details: $ }' },
  { has: false, code: "const @ = pick($, ['id', 'name'])" },
  { has: false, code: "const @ = lodash.pick($, 'id', 'name')" },
  { has: false, code: 'const @ = z.object({ id: z.number(), name: z.string() }).parse($)' },
  { has: false, code: 'const @ = z.looseObject({ id: z.number(), name: z.string() }).parse($)' },
  { code: 'z.object({ id: z.number() }).parse($); const @ = $' },
  { has: false, code: 'const @ = flag ? $ : toListed($)' },
  { has: false, code: 'let @: Listed = toListed($); if (flag) @ = $' },
  {
    has: false,
    code: "const @: Listed = {}; for (const key of ['id', 'name'] as const) Object.assign(@, { [key]: $[key] })",
  },
  { needs: true, has: false, code: 'const { FIELD: @Gone, ...@ } = $' },
  { needs: true, has: false, code: "const @ = without($, 'FIELD')" },
  { needs: true, has: false, code: "const @: Listed = lodash.omit($, ['FIELD'])" },
  { needs: true, code: "const @ = pick($, ['id', 'name', 'FIELD'])" },
  { needs: true, code: 'const @: Partial<ROW> = $; delete @.FIELD' },
  { needs: true, code: 'const @: Partial<ROW> = { ...$ }; delete @.town' },
  { needs: true, code: 'const @: Partial<ROW> = { ...$ }; if (flag) delete @.FIELD' },
  { needs: true, code: 'const @Copy: Partial<ROW> = { ...$ }; delete @Copy.FIELD; const @ = $' },
  { needs: true, code: 'const @ = $; @.FIELD = BLANK' },
  { needs: true, code: 'const @ = { ...$, FIELD: BLANK }' },
  { needs: true, code: 'const @ = { ...{ FIELD: BLANK }, ...$ }' },
  { needs: true, code: 'const @ = { ...$, FIELD: flag ? $.FIELD : BLANK }' },
  {
    needs: true,
    has: false,
    code: 'const @ = { id: $.id, name: $.name, isSet: Boolean($.FIELD) }',
  },
  { needs: true, has: false, code: 'const @ = { id: $.id, name: $.name, code: $.FIELD }' },
  {
    needs: true,
    has: false,
    code: 'const @ = { id: $.id, name: JSON.stringify($.FIELD ?? null) }',
  },
  {
    needs: true,
    has: false,
    code: 'const @: Listed & { code?: unknown } = toListed($); @.code = $.FIELD',
  },
]

/** Each service `@` has the statements `%`, which return the value, and is asked by `call`. */
const SERVICES = [
  { code: 'async function @(flag: boolean) { % }', call: 'await @(flag)' },
  {
    has: true,
    code: 'const @ = async (flag: boolean): Promise<any> => { % }',
    call: 'await @(flag)',
  },
  {
    has: false,
    code: 'async function @(flag: boolean): Promise<Listed> { % }',
    call: 'await @(flag)',
  },
  { code: 'const @ = { async find(flag: boolean) { % } }', call: 'await @.find(flag)' },
  {
    code: 'class @Service { async find(flag: boolean) { % } }\nconst @ = new @Service()',
    call: 'await @.find(flag)',
  },
  {
    has: false,
    code: `interface @Store { find(flag: boolean): Promise<Listed> }
class @Sql implements @Store { async find(flag: boolean) { % } }
class @Service { constructor(private store: @Store) {} find(flag: boolean) { return this.store.find(flag) } }
const @ = new @Service(new @Sql())`,
    call: 'await @.find(flag)',
  },
  {
    code: 'async function @(flag: boolean) { % }',
    call: 'await remember(`NAME @ ${flag}`, () => @(flag))',
  },
  {
    has: false,
    code: "async function @(flag: boolean) { if (!flag) return { id: 2, name: 'Nobody' }; % }",
    call: 'await @(flag)',
  },
]

const SENT = [
  '$',
  '$',
  '[$]',
  '{ row: $ }',
  '{ items: [$], total: 1 }',
  '{ ...$, ok: true }',
  '[$].map(withLabel)',
  '[$].map(toListed)',
  '{ name: $.name }',
  'Object.fromEntries([$].map((row) => [row.id, row]))',
]

function read(name, dice) {
  const words = { ...dice.pick(MODELS), NAME: name }
  const declarations = []
  let count = 0
  let { has, code: value } = dice.pick(QUERIES)

  /** Statements that put `value` into a variable and take it through some steps. `value` is then the last variable. */
  const steps = (length) => {
    const statements = [`const v${count} = ${value}`]
    for (let left = length; left > 0; left--) {
      const step = dice.pick(STEPS.filter(({ needs }) => has || !needs))
      statements.push(step.code.replaceAll('$', `v${count}`).replaceAll('@', `v${++count}`))
      has = step.has ?? has
    }
    value = `v${count++}`
    return statements
  }

  for (let left = dice.pick([0, 1, 1, 2]); left > 0; left--) {
    const body = [...steps(dice.pick([0, 0, 1, 2])), `return ${value}`].join('; ')
    const service = dice.pick(SERVICES)
    declarations.push(service.code.replaceAll('@', `service${left}`).replace('%', () => body))
    value = service.call.replaceAll('@', `service${left}`)
    has = service.has ?? has
  }
  const statements = steps(dice.pick([0, 1, 1, 2]))
  const fill = (code) => code.replace(/\b(TABLE|ROW|FIELD|BLANK|NAME)\b/g, (word) => words[word])
  return {
    declarations: declarations.map(fill),
    statements: statements.map(fill),
    sent: dice.pick(SENT).replaceAll('$', value),
  }
}

export function reads(seed, count) {
  const dice = diceFor(seed)
  return Array.from({ length: count }, (_, at) =>
    handlerFile(`read${at}`, dice, () => read(`read${at}`, dice)),
  )
}
