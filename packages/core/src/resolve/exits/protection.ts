import { type Action, isForAnyone } from '../../check/plan.ts'
import { RuleBook } from '../../check/rules.ts'
import { memoized } from '../../memoized.ts'
import { hasOwnRule, isOffWire } from '../../model/exposure.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { FieldName, Source } from '../flow/sources.ts'
import type { Inference } from '../inferred/inference.ts'
import { fieldsNamed, type Match } from '../inferred/matches.ts'

/** Says which callers the tags keep from a field. */
export class Protection {
  readonly #inference: Inference
  readonly #book: RuleBook
  /** Weak, since a match leads to the analysis that found it, which is dropped once it is large. */
  readonly #matches = new WeakMap<FieldName, Match | undefined>()

  constructor(inference: Inference) {
    this.#inference = inference
    // What is wrong with a tag is reported by the check of tags.
    this.#book = new RuleBook(
      inference.resolver.workspace,
      { derived: [], place: inference.subject },
      [],
    )
  }

  matchOf(source: Source): Match | undefined {
    const { field } = source
    if (!this.#matches.has(field))
      this.#matches.set(
        field,
        this.#mayHaveTags(field.holder) ? this.#inference.tracing.matchOf(source) : undefined,
      )
    return this.#matches.get(field)
  }

  readonly #mayHaveTags = memoized((holder: FieldName['holder']): boolean => {
    if ('fields' in holder) return true
    const { tree, files } = this.#inference
    const path = tree.compiler.pathOf(holder)
    return (
      files.kindOf(path) === 'generated' ||
      files.mayHaveTags(path) ||
      [...(holder.heritageClauses ?? [])].length > 0
    )
  })

  /** Whether some caller may not do this with the field. */
  guards(source: Source, action: Action): boolean {
    const match = this.matchOf(source)
    return !!match && this.#guards(match, action)
  }

  #guards({ field, struct }: Match, action: Action): boolean {
    return isOffWire(field) || !isForAnyone(this.#book.ruleOf(field, struct), action)
  }

  /** Whether a macro finds no rule for a member of a written type, neither its own nor one that flows into it. */
  isOpen(member: Syntax): boolean {
    const { tree, holders } = this.#inference
    const struct = holders.of(tree.holderOf(member)!)
    const [match] = struct ? fieldsNamed(tree.nameOf(member) ?? '', [struct]) : []
    return !!match && !hasOwnRule(match.field) && !this.#guards(match, 'read')
  }

  /** Lower for a field that fewer roles get, and for one that has a rule of its own. */
  rankOf(source: Source, action: Action): number {
    const { field, struct } = this.matchOf(source)!
    const roles = isOffWire(field) ? 0 : this.#book.ruleOf(field, struct)[action].length
    return hasOwnRule(field) || isOffWire(field) ? roles : 1000 + roles
  }

  /** The first rule on a field as it is written, such as `@pex admin:r`. */
  tagOf(source: Source): string {
    const rule = this.matchOf(source)!.field.rules.find((one) => one.kind !== 'untagged')
    return rule ? `@${rule.tag.name} ${rule.tag.value}` : '@json -'
  }
}
