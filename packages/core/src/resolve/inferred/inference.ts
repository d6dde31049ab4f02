import {
  emptyStruct,
  type Field,
  FREE,
  invalid,
  membersOf,
  NEVER,
  type Ref,
  type Struct,
  textAt,
  type Type,
  unionOf,
} from '../../model/model.ts'
import { PrismaModels } from '../prisma/models.ts'
import { globalType } from '../written/globals.ts'
import type { Resolver } from '../written/resolver.ts'
import type { Compiler, CompilerType, Facts, Syntax } from './compiler.ts'
import { Files } from './files.ts'
import { Holders } from './holders.ts'
import { intersectionOf, type Use } from './intersections.ts'
import { isJson } from './known.ts'
import { memoized } from './memoized.ts'
import { Objects } from './objects.ts'
import { inUnionOrder } from './order.ts'
import { Origins } from './origins.ts'
import { Overlays } from './overlays.ts'
import { emptyReach, type Reach, Reacher } from './reach.ts'
import { Tree } from './tree.ts'
import { doubtAbout, listedType } from './unchecked.ts'

type Place = Field['place']

const UNTYPED: Type = { kind: 'free', untyped: true }

/** Turns the compiler's types into the model. Each comes with the reach of the code that it is the type of. */
export class Inference {
  readonly resolver: Resolver
  readonly tree: Tree
  readonly files: Files
  readonly reacher: Reacher
  readonly prisma: PrismaModels
  readonly holders = new Holders(this)
  readonly objects = new Objects(this)
  readonly origins = new Origins(this)
  readonly overlays = new Overlays(this)

  constructor(compiler: Compiler, resolver: Resolver) {
    this.resolver = resolver
    this.tree = new Tree(compiler)
    this.files = new Files(resolver, compiler)
    this.reacher = new Reacher(this.tree, this.files)
    this.prisma = new PrismaModels(resolver)
  }

  /** Following names costs, so `reach` may be a function. A scalar never needs it. */
  ref(type: CompilerType, reach: Reach | (() => Reach), place: Place): Ref {
    const facts = this.tree.compiler.factsOf(type)
    const scalar = this.isScalar(type) && this.resolver.opaque.size === 0
    const around = scalar ? emptyReach() : typeof reach === 'function' ? reach() : reach
    // An error must stand at each field that has it.
    const doubtful = /^(?:any|error|generic|symbol)$/.test(facts.kind)
    const key = [type.id, scalar || this.#keyOf(around), doubtful && [place.file.path, place.start]]
    const convert = (): Type => this.#convert(type, facts, around, place)
    return this.resolver.refs.make(
      `inferred ${key}`,
      [],
      place,
      () => listedType(type, around, place, convert, this) ?? convert(),
    )
  }

  isScalar(type: CompilerType): boolean {
    const facts = this.tree.compiler.factsOf(type)
    if (facts.kind !== 'union') return /^(?:primitive|null|undefined|never)$/.test(facts.kind)
    return facts.members.every((member) => this.isScalar(member))
  }

  /** Whether an alias has a `Record<K, T[K]>`. That copies from `T`, and its instance doesn't show it. */
  readonly rebuildsRecords = memoized((alias: Syntax): boolean => {
    const { tree, files } = this
    const reads = (node: Syntax): boolean =>
      tree.within(node).some((one) => tree.is(one, 'IndexedAccessType'))
    return (
      !!alias.typeParameters &&
      files.kindAt(alias) === 'own' &&
      tree.within(alias).some((one) => one.typeName?.text === 'Record' && reads(one))
    )
  })

  /** Equal for two reaches under which a type has the same model. */
  readonly #keyOf = memoized((reach: Reach): string => {
    const { refs, opaque } = this.resolver
    const ids = (things: Iterable<object>): number[] =>
      [...things].map((one) => refs.idOf(one)).sort()
    const listed = [...reach.names].filter(
      (node) => opaque.has(node.name!.text!) || this.rebuildsRecords(node),
    )
    const marks = [...this.overlays.within(reach), ...listed, reach.unresolved ?? this]
    return [
      ids(reach.holders),
      ids(marks),
      ids(reach.modules),
      reach.clients.size,
      reach.computed,
    ].join(' ')
  })

  #convert(type: CompilerType, facts: Facts, reach: Reach, place: Place): Type {
    const { compiler } = this.tree
    const ref = (inner: CompilerType): Ref => this.ref(inner, reach, place)
    switch (facts.kind) {
      case 'primitive':
        return facts
      case 'null':
      case 'undefined':
        return { kind: facts.kind }
      case 'never':
        return NEVER
      case 'any':
        // In JavaScript, no annotation says that a field is free-form.
        return doubtAbout(false, reach, place, this) ?? (place.file.typescript ? FREE : UNTYPED)
      case 'error': {
        // Node's Buffer is a value whether or not the project has Node's types.
        const global = globalType(textAt(place), [], place, this.resolver)?.get()
        return global?.kind === 'opaque' ? global : doubtAbout(true, reach, place, this)!
      }
      case 'symbol':
        return { ...invalid('unsupported-type', place, 'a symbol is no data'), noData: true }
      case 'generic':
        return invalid('unbound-parameter', place, 'it depends on a type parameter')
      case 'array':
        return { kind: 'array', element: ref(facts.element) }
      case 'tuple': {
        const rest = facts.elements.findIndex((element) => element.rest)
        if (rest >= 0 && rest < facts.elements.length - 1)
          return invalid('unsupported-type', place, 'its rest element is not the last')
        const elements = facts.elements.map((one) => ({
          optional: one.optional,
          type: ref(one.type),
        }))
        return { kind: 'tuple', rest: rest < 0 ? undefined : elements.pop()!.type, elements }
      }
      case 'union':
        if (isJson(facts.members, this)) return FREE
        return unionOf(inUnionOrder(facts.members, (member) => ref(member).get(), compiler))
      case 'intersection':
        return intersectionOf(facts.members, reach, place, 'ref', this)
      case 'object':
        return this.objects.convert(type, facts, reach, place, false)
    }
  }

  /** A type that another is made of. There a package's class is no error: its members stay in. */
  part(type: CompilerType, reach: Reach, place: Place, use: Use = 'part'): Ref {
    const facts = this.tree.compiler.factsOf(type)
    const key = (): string =>
      `inferred ${facts.kind === 'intersection' ? use : 'part'} ${type.id} ${this.#keyOf(reach)}`
    const make = (work: () => Type): Ref => this.resolver.refs.make(key(), [], place, work)
    if (facts.kind === 'intersection')
      return make(() => intersectionOf(facts.members, reach, place, use, this))
    if (facts.kind === 'object' && this.objects.declarationOf(type))
      return make(() => this.objects.convert(type, facts, reach, place, true))
    return this.ref(type, reach, place)
  }

  /** What a class or an interface extends or implements. The compiler has no type for a base that is wrong. */
  base(type: CompilerType | undefined, reach: Reach, place: Place): Ref {
    const { refs } = this.resolver
    if (!type) return refs.of(doubtAbout(true, reach, place, this)!, place)
    // Inside a mixin the base is a parameter. Its instances are intersected with the real one.
    if (this.tree.compiler.factsOf(type).kind === 'any' && reach.open && !reach.unresolved)
      return refs.of(emptyStruct('Object'), place)
    // Under a subclass, a date or a decimal is a package's class like any other.
    const foreign =
      this.objects.isForeign(type) && this.holders.of(this.objects.declarationOf(type)!)
    return foreign ? refs.of(foreign, place) : this.part(type, reach, place, 'base')
  }

  /** The object types among a type's members, to match names with. */
  structsOf(type: CompilerType, reach: Reach, place: Place): Struct[] {
    const { tree } = this
    return tree
      .optionsOf(type)
      .filter((option) => /^(?:object|intersection)$/.test(tree.compiler.factsOf(option).kind))
      .flatMap((option) => membersOf(this.part(option, reach, place).get()))
      .filter((member) => member.kind === 'struct')
  }

  /** The classes, schemas and tables that some code stands for. */
  holdersBehind(node: Syntax): Struct[] {
    return [...this.reacher.of(node).holders].flatMap((holder) => this.holders.of(holder) ?? [])
  }

  /** Every type that something with this reach can have been made from. */
  everythingIn(reach: Reach): Struct[] {
    const { tree, files, reacher } = this
    const deep = reacher.deep(reach)
    const declared = [...deep.holders].flatMap((node) => {
      const struct = this.holders.of(node)
      return struct ? [struct, this.overlays.applied(struct, tree.compiler.typeAt(node), deep)] : []
    })
    // An alias on the way can have given a field another name.
    const aliased = [...deep.names]
      .filter((node) => tree.is(node, 'TypeAliasDeclaration') && !node.typeParameters)
      .flatMap((node) =>
        this.structsOf(
          tree.compiler.typeAt(node.name!),
          reacher.of(node),
          files.placeOf(node.name!),
        ),
      )
    const models = [...deep.clients].flatMap((path) => [...(this.prisma.of(path)?.values() ?? [])])
    return [...new Set([...declared, ...aliased, ...models])]
  }
}
