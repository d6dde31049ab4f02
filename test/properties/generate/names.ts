import type { Dice } from './dice.ts'

/** Text that breaks out of a string, a template, a script element or an object if it isn't escaped. */
export const HOSTILE = [
  '__proto__',
  'constructor',
  'a"b',
  "a'b",
  'a`b',
  '${x}',
  '</script>',
  'a\\b',
  '");throw(1)//',
  '$&',
  '名前😀',
  'default',
  '7',
]

const ROLES = ['admin', 'user', 'guest', 'hr-lead', 'toString', '管理']
const FIRST = 'home work main next last full base net top old new raw team unit cost plan'.split(
  ' ',
)
const SECOND = 'Name ID Code Date Note Rate Size Path Kind Rank Item Link Zone Mode'.split(' ')

export function rolesFor(dice: Dice, many: boolean): string[] {
  const named = dice.shuffle([...ROLES, ...dice.some(HOSTILE, 0.3)]).slice(0, dice.between(2, 4))
  return many ? dice.shuffle([...named, ...dice.many(33, 70, (at) => `role${at}`)]) : named
}

/** Gives each name once, so that field names and wire names meet only where that is meant. */
export function nameSupply(dice: Dice): () => string {
  const hostile = dice.shuffle(HOSTILE)
  const plain = dice.shuffle(FIRST.flatMap((first) => SECOND.map((second) => first + second)))
  let spare = 0
  return () => (dice.chance(0.3) && hostile.pop()) || plain.pop() || `spare${spare++}`
}
