import { LIMITS } from '../limits.ts'

/**
 * What one level of each kind costs a parser's stack, where an operator costs 1. Measured on SWC, which
 * ends the process at about 65,000 operators, 13,000 `else if`s or 4,000 arrows.
 */
const BRACKET = 20
const HEAVY = 8
const BRANCH = 4

const STATEMENTS = new Map([
  ['if', BRANCH],
  ...['for', 'while', 'do', 'with'].map((word) => [word, HEAVY] as const),
])
const PREFIXES = new Set(
  'new typeof void delete await yield async keyof readonly infer unique class'.split(' '),
)
/** The word behind one of these starts no statement. */
const OPENERS = new Set([
  ...'for var let break continue function abstract asserts'.split(' '),
  'for await',
])
/** After a finished operand or statement, these go on with it. */
const SEQUELS = new Set(
  'else while catch finally in instanceof as satisfies extends implements is'.split(' '),
)

/** The words that a chain tells apart. Any other may be given as `''`. */
export const CHAIN_WORDS = [
  ...STATEMENTS.keys(),
  ...PREFIXES,
  ...OPENERS,
  ...SEQUELS,
  'case',
  'type',
]

/** How deep the code inside one pair of brackets nests without further brackets, as its tokens go by. */
export class Chain {
  readonly #outer: number
  #statements = 0
  #operators = 0
  /** Whether a semicolon came last. Only the next word shows if the statement goes on. */
  #ended = false
  /** The members of a union type are a list, so an alias may have more of them. */
  #inAlias = false
  #word = ''

  constructor(outer?: Chain) {
    this.#outer = outer ? outer.#outer + outer.#statements + outer.#operators + BRACKET : 0
    this.#inAlias = outer ? outer.#inAlias : false
  }

  get tooLong(): boolean {
    return this.#outer + this.#statements + this.#operators > LIMITS.chainLength
  }

  /** `afterOperand` is whether the token before could end a statement. */
  word(word: string, afterOperand: boolean): void {
    const sequel = word !== '' && SEQUELS.has(word)
    const joined = this.#word !== '' && (PREFIXES.has(this.#word) || OPENERS.has(this.#word))
    if (word === 'case' || (!sequel && (this.#ended || (afterOperand && !joined)))) {
      this.#inAlias = this.#word === 'type'
      this.#statements = this.#operators = 0
    }
    this.#ended = false
    if (word !== '') {
      this.#statements += STATEMENTS.get(word) ?? 0
      if (PREFIXES.has(word)) this.#operators += HEAVY
      else if (sequel) this.#operators++
    }
    this.#word = this.#word === 'for' && word === 'await' ? 'for await' : word
  }

  symbol(char: string, next: string | undefined, afterOperand: boolean): void {
    // A quoted name may open a member, as a word may.
    if (afterOperand && (char === '"' || char === "'")) this.word('', true)
    if (this.#ended) this.#statements = 0
    this.#ended = char === ';'
    if (char === ';' || char === ',') this.#operators = 0
    else if (char === ':' || (char === '=' && next === '>')) this.#operators += HEAVY
    else if (char === '=') this.#operators += 2
    else if (char === '|' && this.#inAlias) this.#operators += 1 / 3
    else if (char !== '{' && char !== '"' && char !== "'") this.#operators++
    if (char !== '(' || this.#word !== 'for await') this.#word = ''
  }
}
