// Seeded handlers that take a request's body to a write of `teams`, whose `plan` is protected.
import { diceFor } from '../../../support/dice.ts'
import { handlerFile } from './file.ts'

/** Each step makes `@` of `$`, and both are a `Team`. */
const STEPS = [
  'const @ = { ...$ }',
  'const @ = structuredClone($)',
  "const @ = Object.assign({ town: 'York' }, $)",
  "const @: Team = $ as Omit<Team, 'plan'>",
  "const @ = { plan: 'free', ...$ }",
  "const @ = { ...$, plan: 'free' }",
  "const @ = $; @.plan = 'free'",
  'const @ = $; delete @.plan',
  'const @ = $; if (flag) delete @.plan',
  'const { plan: @Gone, ...@Rest } = $; const @: Team = @Rest',
  'const { town: @Gone, ...@Rest } = $; const @: Team = @Rest',
  'const @: Team = { name: $.name, town: $.town }',
  'const @: Team = { name: $.name, plan: $.plan }',
  'const @: Team = {}; if ($.name) @.name = $.name',
  "const @: Team = pick($, ['name', 'town'])",
  "const @: Team = pick($, ['name', 'plan'])",
  "const @: Team = without($, 'plan')",
  "const @: Team = lodash.omit($, ['plan'])",
  "const @: Team = lodash.omit($, ['town'])",
  'const @: Team = z.object({ name: z.string().optional() }).parse($)',
  'const @: Team = z.object({ plan: z.string().optional() }).parse($)',
  'const @: Team = z.looseObject({ name: z.string().optional() }).parse($)',
  'z.object({ name: z.string().optional() }).parse($); const @ = $',
  'const @: Team = flag ? $ : { name: $.name }',
]

const WRITES = [
  "await db.update(teams).set({ ...$, town: 'Bath' })",
  'await db.insert(teams).values($)',
  'await db.insert(teams).values([$])',
  'await db.insert(teams).values({ name: $.name })',
  'await saveTeam($)',
  'await saveTeam($)',
]

/** Each service has the statements `%`, which start from `given`, and is asked by the second text. */
const SERVICES = [
  ['async function save(given: Team, flag: boolean) { % }', 'await save($, flag)'],
  [
    'const service = { save: async (given: any, flag: boolean) => { % } }',
    'await service.save($, flag)',
  ],
  [
    `interface Store { save(given: Team, flag: boolean): Promise<void> }
class SqlStore implements Store { async save(given: Team, flag: boolean) { % } }
const store: Store = new SqlStore()`,
    'await store.save($, flag)',
  ],
]

function write(body, dice) {
  let count = 0
  const block = (start, last) => {
    const statements = [`const v${++count} = ${start}`]
    for (let left = dice.pick([0, 1, 1, 2]); left > 0; left--)
      statements.push(dice.pick(STEPS).replaceAll('$', `v${count}`).replaceAll('@', `v${++count}`))
    return [...statements, last.replace('$', `v${count}`)]
  }
  const sent = '{ saved: true }'
  if (dice.chance(0.5))
    return { declarations: [], statements: block(body, dice.pick(WRITES)), sent }
  const [service, call] = dice.pick(SERVICES)
  const declaration = service.replace('%', block('given', dice.pick(WRITES)).join('; '))
  return { declarations: [declaration], statements: block(body, call), sent }
}

export function writes(seed, count) {
  const dice = diceFor(seed)
  return Array.from({ length: count }, (_, at) =>
    handlerFile(`write${at}`, dice, (body) => write(body, dice)),
  )
}
