import type { Rule } from '../reference/schema.ts'
import type { Dice } from './dice.ts'

export interface RuleStyle {
  roles: string[]
  /** Whether `roles` is declared where the rule will stand. `@access` and `*` need that. */
  declared: boolean
  tags: Rule['tag'][]
}

const LETTERS = ['', 'r', 'r', 'rw', 'rw', 'rw', 'wr', 'w', 'rc', 'ru', 'c', 'u', 'rcu']

export function ruleFor(
  dice: Dice,
  { roles, declared, tags }: RuleStyle,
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
  const grants = (named.length > 0 ? named : [roles[0]]).map(
    (role) => `${role}:${dice.pick(LETTERS)}`,
  )
  return { tag: 'pex', value: grants.join(','), roles: declared ? roles : [] }
}
