import { placeIn, problem } from '../../diagnostics/problem.ts'
import { applyTypeRules } from '../../model/inherit.ts'
import type { Struct } from '../../model/model.ts'
import { guardedIn, type TagSet } from '../tags/sorter.ts'
import { addTypeTags } from '../written/structs.ts'
import type { CompilerType, Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import { memoized } from './memoized.ts'
import type { Reach } from './reach.ts'

/** The tags on aliases and constants. The compiler's types don't show that they went through one. */
export class Overlays {
  readonly #inference: Inference

  constructor(inference: Inference) {
    this.#inference = inference
  }

  readonly #tagsOf = memoized((node: Syntax): TagSet | undefined => {
    const { files, resolver, tree } = this.#inference
    const written = files.mayTagTypes(tree.compiler.pathOf(node)) ? files.tagsOf(node) : []
    if (written.length === 0) return undefined
    const holder = {
      name: node.name!.text!,
      kind: 'type',
      published: !tree.closest(node, 'Block'),
    } as const
    const tags = resolver.tags.sort(written, files.fileOf(node), holder)
    const meant = guardedIn(tags) ?? tags.roles
    return meant || tags.problems.length > 0 ? tags : undefined
  })

  readonly within = memoized(({ names }: Reach): Syntax[] => [...names].filter(this.#tagsOf))

  /** A struct with the tags of each alias and constant that it can have come through. */
  applied(struct: Struct, type: CompilerType, reach: Reach): Struct {
    return this.within(reach).reduce((result, node) => {
      const tags = this.#tagsOf(node)!
      const has = [...tags.byName].every(([name, [tag]]) =>
        result.tags
          .get(name)
          ?.some(({ start, file }) => start === tag!.start && file === tag!.file),
      )
      if ((has && tags.byName.size > 0) || !this.#covers(node, struct, type)) return result
      const tagged: Struct = { ...result, declarations: [], ancestors: [] }
      addTypeTags(tagged, tags, node.name!.text!)
      return applyTypeRules(tagged)
    }, struct)
  }

  #covers(node: Syntax, struct: Struct, type: CompilerType): boolean {
    const inference = this.#inference
    const { tree, reacher } = inference
    const { holders, clients } = reacher.of(node)
    if (node.typeParameters || clients.size > 0) return true
    if (tree.is(node, 'TypeAliasDeclaration')) {
      if (tree.partsOf(tree.compiler.typeAt(node.name!)).includes(type)) return true
      if (struct.declarations.length > 0) return false
    }
    // What a literal spreads in has its tags through that literal. Other literals may spread it too.
    const shared = [...holders]
      .flatMap((holder) =>
        tree.membersOf(holder).filter((member) => tree.is(member, 'SpreadAssignment')),
      )
      .flatMap((spread) => [...reacher.of(spread).holders])
    return struct.fields.some((field) => {
      const member = field.visibility === 'public' && inference.origins.of(field)?.node
      const holder = member && tree.holderOf(member)
      return (
        !!holder &&
        holders.has(holder) &&
        !(shared.includes(holder) && tree.is(node, 'VariableDeclaration'))
      )
    })
  }

  /** Reports a rule on an alias or a constant that stands for no object type, where it would be ignored. */
  check(node: Syntax): void {
    const { tree, reacher, resolver } = this.#inference
    const tags = this.#tagsOf(node)
    if (!tags) return
    const { holders, clients, open } = reacher.of(node)
    const isAlias = tree.is(node, 'TypeAliasDeclaration')
    const kinds = isAlias
      ? tree
          .optionsOf(tree.compiler.typeAt(node.name!))
          .map((type) => tree.compiler.factsOf(type).kind)
      : []
    const carried = isAlias
      ? !kinds.some((kind) => /^(?:primitive|array|tuple|any)$/.test(kind))
      : holders.size + clients.size > 0 || open
    if (carried) return
    const tag = guardedIn(tags)
    resolver.tags.strays.push(...tags.problems)
    if (tag) resolver.tags.strays.push(problem('stray-tag', placeIn(tag.file, tag), tag.name))
  }
}
