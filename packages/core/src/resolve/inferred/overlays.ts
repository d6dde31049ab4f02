import { placeIn, problem } from '../../diagnostics/problem.ts'
import { applyTypeRules } from '../../model/inherit.ts'
import { emptyStruct, type Struct } from '../../model/model.ts'
import { guardedIn, type TagSet } from '../tags/sorter.ts'
import { addTypeTags } from '../written/structs.ts'
import type { Syntax } from '../compiler/compiler.ts'
import { isSource } from '../flow/sources.ts'
import type { Inference } from './inference.ts'
import { memoized } from '../../memoized.ts'

/** The tags on aliases and constants. The compiler's types don't show that they went through one. */
export class Overlays {
  readonly #inference: Inference

  constructor(inference: Inference) {
    this.#inference = inference
  }

  readonly #tagsOf = memoized((node: Syntax): TagSet | undefined => {
    const { files, resolver, tree } = this.#inference
    const path = tree.compiler.pathOf(node)
    const isNamed =
      tree.is(node, 'VariableDeclaration', 'TypeAliasDeclaration') &&
      tree.is(node.name, 'Identifier')
    const written =
      isNamed && files.kindOf(path) === 'own' && files.mayTagTypes(path) ? files.tagsOf(node) : []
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

  has(node: Syntax): boolean {
    return !!this.#tagsOf(node)
  }

  /** A struct that has those tags, and no fields. */
  readonly structOf = memoized((node: Syntax): Struct => {
    const struct = emptyStruct(node.name!.text!)
    addTypeTags(struct, this.#tagsOf(node)!, struct.name)
    return struct
  })

  /** A struct with the tags of the aliases and constants that it has come through. */
  applied(struct: Struct, nodes: Iterable<Syntax>): Struct {
    return [...nodes].reduce((result, node) => {
      const tags = this.#tagsOf(node)!
      const has = [...tags.byName].every(([name, [tag]]) =>
        result.tags
          .get(name)
          ?.some(({ start, file }) => start === tag!.start && file === tag!.file),
      )
      if (has && tags.byName.size > 0) return result
      const tagged: Struct = { ...result, declarations: [], ancestors: [] }
      addTypeTags(tagged, tags, node.name!.text!)
      return applyTypeRules({
        ...tagged,
        typeRules:
          this.structOf(node).typeRules.length > 0
            ? this.structOf(node).typeRules
            : tagged.typeRules,
      })
    }, struct)
  }

  /** Reports a rule on an alias or a constant that stands for no object type, where it would be ignored. */
  check(node: Syntax): void {
    const { tree, resolver } = this.#inference
    const tags = this.#tagsOf(node)
    if (!tags) return
    const isAlias = tree.is(node, 'TypeAliasDeclaration')
    const kinds = isAlias
      ? tree
          .optionsOf(tree.compiler.typeAt(node.name!))
          .map((type) => tree.compiler.factsOf(type).kind)
      : []
    const carried = isAlias
      ? !kinds.some((kind) => /^(?:primitive|array|tuple|any)$/.test(kind))
      : this.#holdsFields(node)
    if (carried) return
    const tag = guardedIn(tags)
    resolver.tags.strays.push(...tags.problems)
    if (tag) resolver.tags.strays.push(problem('stray-tag', placeIn(tag.file, tag), tag.name))
  }

  #holdsFields(constant: Syntax): boolean {
    const { flow } = this.#inference
    const value = flow.variables.variable(constant, flow.variables.frameOf(constant))
    return flow
      .solved(flow.contents(value))
      .some((one) => isSource(one) && one.relation === 'declares')
  }
}
