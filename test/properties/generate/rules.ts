import { OWNER, type Rule } from '../reference/schema.ts'
import type { Dice } from './dice.ts'

export interface RuleStyle {
  roles: string[]
  /** Whether `roles` is declared where the rule will stand. `@access` and `*` need that. */
  declared: boolean
  tags: Rule['tag'][]
  /** Whether the type derives a role, which its rules may then name. */
  derives?: boolean
}

const LETTERS = ['', 'r', 'r', 'rw', 'rw', 'rw', 'wr', 'w', 'rc', 'ru', 'c', 'u', 'rcu']

export function ruleFor(
  dice: Dice,
  { roles, declared, tags, derives }: RuleStyle,
  mayProvide = false,
): Rule {
  if (declared && dice.pick(tags) === 'access') {
    const provided = mayProvide && dice.chance(0.3)
    const groups = roles.map((_, at) => {
      const write = provided ? (at === 0 ? 'p' : '-') : dice.pick(['w', 'w', 'c', 'u', '-'])
      return dice.pick(['r', 'r', '-']) + write
    })
    return { tag: 'access', value: groups.join(''), roles }
  }
  const named = dice.shuffle(dice.some(declared ? [...roles, '*'] : roles, 0.65))
  const anyone = dice.chance(0.15) ? dice.pick(['r', 'r', 'c', 'u', 'rw']) : ''
  const lettersFor = (choices: string[]) => [...new Set(dice.pick(choices) + anyone)].join('')
  const grants = (named.length > 0 ? named : [roles[0]]).map(
    (role) => `${role}:${lettersFor(LETTERS)}`,
  )
  if (derives && dice.chance(0.8)) grants.push(`${OWNER}:${lettersFor(['r', 'rw', 'rw', 'u'])}`)
  if (anyone) grants.push(`**:${anyone}`)
  return { tag: 'pex', value: grants.join(','), roles: declared ? roles : [] }
}
