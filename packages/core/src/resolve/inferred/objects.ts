import { Fatal, problem } from '../../diagnostics/problem.ts'
import { LIMITS } from '../../limits.ts'
import { excerptAt, type Field, invalid, type Struct, type Type } from '../../model/model.ts'
import { isValueClass } from '../written/value-classes.ts'
import type { CompilerType, ObjectFacts, Syntax } from '../compiler/compiler.ts'
import { amendedStruct } from './amended.ts'
import { derivedStruct } from './derived.ts'
import type { Inference } from './inference.ts'
import { knownType } from './known.ts'
import type { Provenance } from './provenance.ts'

type Place = Field['place']

/** Makes the model of the compiler's object types, and ends those that would go on for ever. */
export class Objects {
  readonly #inference: Inference
  /** How many generic types lie between the subject and a field. */
  readonly #depths = new WeakMap<Place, number>()
  #made = 0

  constructor(inference: Inference) {
    this.#inference = inference
  }

  isClass(type: CompilerType): boolean {
    const { tree } = this.#inference
    return this.#nodesOf(type).some((node) => tree.is(node, 'ClassDeclaration', 'ClassExpression'))
  }

  isOwn(type: CompilerType): boolean {
    const { tree, files } = this.#inference
    return files.kindOf(tree.homeOf(type)) === 'own'
  }

  /** Whether it is a package's class or a type of the standard library, whose members are internals. */
  isForeign(type: CompilerType): boolean {
    const { tree, files } = this.#inference
    const home = tree.homeOf(type)
    if (!home || files.kindOf(home) === 'own') return false
    return this.isClass(type) || (tree.compiler.isStandard(home) && !!this.declarationOf(type))
  }

  declarationOf(type: CompilerType): Syntax | undefined {
    return this.#nodesOf(type).find((node) => this.#inference.tree.isDeclaration(node))
  }

  #nodesOf(type: CompilerType): Syntax[] {
    const { tree } = this.#inference
    const symbol = tree.symbolOf(type)
    return symbol ? tree.compiler.declarationsOf(symbol).map(({ node }) => node()) : []
  }

  /** As a `part` of another type, a class is always its members. */
  convert(
    type: CompilerType,
    facts: ObjectFacts,
    from: Provenance,
    place: Place,
    part: boolean,
  ): Type {
    const inference = this.#inference
    const { tree, holders, resolver } = inference
    const { compiler } = tree
    const callable = (how: 'call' | 'new'): boolean => compiler.resultsOf(type, how).length > 0
    if (!facts.mapped && (callable('call') || callable('new'))) return { kind: 'function' }
    const known = knownType(type, facts, from, place, inference)
    if (known) return known
    const name = facts.symbol?.name
    const foreign = this.isForeign(type)
    if (foreign && !part) {
      const reason = `${name} is a class from a package, and has no permission tags`
      const holds = facts.arguments.map((argument) =>
        inference.ref(argument, from.withItems(), place),
      )
      return { ...invalid('foreign-class', place, reason), holds }
    }

    // A type without parameters is the same wherever it is met.
    const plain = this.#nodesOf(type).find((node) =>
      tree.isDeclaration(node)
        ? foreign || facts.arguments.length === 0
        : tree.is(node, 'TypeLiteral') && compiler.typeAt(node) === type,
    )
    const values = from.narrowedTo(type)
    const declared = plain && holders.of(plain)
    if (plain && !declared) return invalid('circular-type', place, `${name} is defined by itself`)
    const struct = !declared
      ? this.#derived(type, facts, values, place)
      : foreign
        ? declared
        : amendedStruct(declared, plain, type, values, inference)
    if (part || !isValueClass(struct)) return struct
    const holds = [resolver.refs.of(struct, place)]
    return { kind: 'opaque', name: struct.name, check: 'value', holds, place }
  }

  #derived(type: CompilerType, facts: ObjectFacts, from: Provenance, place: Place): Struct {
    const depth = (this.#depths.get(place) ?? 0) + 1
    if (depth > LIMITS.typeDepth)
      throw new Fatal(
        problem('limit-exceeded', place, `The growth of ${excerptAt(place)}`, LIMITS.typeDepth),
      )
    if (++this.#made > LIMITS.instantiations)
      throw new Fatal(
        problem(
          'limit-exceeded',
          place,
          'The number of generic instantiations',
          LIMITS.instantiations,
        ),
      )
    const struct = derivedStruct(type, facts, from, place, this.#inference)
    for (const field of struct.fields)
      if (field.visibility === 'public') this.#depths.set(field.place, depth)
    return struct
  }
}
