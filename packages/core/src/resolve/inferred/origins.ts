import { type Field, type Ref, unionOf } from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { CompilerType, Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import { isMikroRelation, UNLOADED } from './known.ts'
import type { Match } from './mentions.ts'
import { emptyReach, joined, type Reach } from './reach.ts'

/** What the compiler knows of a field. */
export interface Origin {
  /** The member that declares it, if one does. */
  node?: Syntax
  type(): CompilerType
  reach(): Reach
  ref: Ref
}

/** Gives fields their types, and remembers for each field where it came from. */
export class Origins {
  readonly #inference: Inference
  /** By a field's place, which is the same object in each copy that the model makes of the field. */
  readonly #byPlace = new WeakMap<Field['place'], Origin>()
  readonly #reserved = new WeakSet<Field['place']>()
  readonly #copies = new WeakSet<Syntax>()

  constructor(inference: Inference) {
    this.#inference = inference
  }

  of(field: Field): Origin | undefined {
    return this.#byPlace.get(field.place)
  }

  /** A hidden field that only keeps an index signature from matching its name. */
  reserving(field: Field): Field {
    const place = { ...field.place }
    this.#reserved.add(place)
    return { ...field, place, visibility: 'omitted', rules: [] }
  }

  isReserved({ place }: Field): boolean {
    return this.#reserved.has(place)
  }

  /** Records that a member is written as other fields. */
  noteCopy(member: Syntax): void {
    this.#copies.add(member)
  }

  isCopy(member: Syntax): boolean {
    return this.#copies.has(member)
  }

  /** Records the member that declares a field. */
  note(field: Field, node: Syntax): void {
    this.#byPlace.set(field.place, {
      node,
      type: () => this.#declaredType(node),
      reach: () => this.#reachOfMember(node),
      ref: field.type,
    })
  }

  #declaredType(member: Syntax): CompilerType {
    const { tree } = this.#inference
    const written = tree.is(member, 'IndexSignature') || tree.is(member.parent, 'IndexSignature')
    return tree.compiler.typeAt(written ? member.type! : member)
  }

  /** A package's member holds whatever its user gave to it. */
  #reachOfMember(member: Syntax): Reach {
    const { files, reacher } = this.#inference
    return files.kindAt(member) === 'own' ? reacher.of(member) : { ...emptyReach(), open: true }
  }

  typeOfMember(member: Syntax): Ref {
    const inference = this.#inference
    const { files, resolver } = inference
    const place = files.placeOf(member.type ?? member.name ?? member)
    const type = this.#declaredType(member)
    const ref = inference.ref(type, () => this.#reachOfMember(member), place)
    if (!isMikroRelation(member, inference)) return ref
    return resolver.refs.make('relation', [ref], place, () => unionOf([ref.get(), UNLOADED]))
  }

  /** The reach of a value that stands in the place of these fields, inside a type whose reach is `outer`. */
  reachOf(matches: Match[], outer: Reach): Reach {
    const reaches = matches.flatMap(({ field }) => this.of(field)?.reach() ?? [])
    const open = reaches.length === 0 || reaches.some((reach) => reach.open)
    return joined([...reaches, open ? outer : { ...emptyReach(), computed: outer.computed }])
  }

  /** Gives a traced field its type: the one that its source has, if the compiler's is the same. */
  typed(field: Field, type: () => CompilerType, matches: Match[], outer: Reach): Field {
    const { tree } = this.#inference
    const place = { ...field.place }
    const sources = matches.flatMap((match) => this.of(match.field) ?? [])
    const [source] = sources
    let known: Reach | undefined
    const reach = (): Reach => (known ??= this.reachOf(matches, outer))
    const defined = (one: CompilerType): string =>
      tree
        .optionsOf(one)
        .flatMap((option) => (tree.compiler.factsOf(option).kind === 'undefined' ? [] : option.id))
        .join()
    const ref = new LazyRef(() => {
      const alone =
        source &&
        !this.#inference.isScalar(type()) &&
        sources.every(({ node }) => node === source.node)
      const same = alone && defined(source.type()) === defined(type()) && !source.reach().open
      return same ? source.ref : this.#inference.ref(type(), reach, place)
    })
    this.#byPlace.set(place, { node: source?.node, type, reach, ref })
    return { ...field, place, type: ref }
  }
}
