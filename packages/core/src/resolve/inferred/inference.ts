import { Fatal, problem } from '../../diagnostics/problem.ts'
import { LIMITS } from '../../limits.ts'
import { intersect } from '../../model/intersect.ts'
import {
  emptyStruct,
  excerptAt,
  type Field,
  FREE,
  hasRules,
  invalid,
  membersOf,
  NEVER,
  type Ref,
  type Struct,
  type Type,
  unionOf,
} from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import { PrismaModels } from '../prisma/models.ts'
import type { Resolver } from '../written/resolver.ts'
import { isValueClass } from '../written/value-classes.ts'
import type { Compiler, CompilerType, Facts, ObjectFacts, Syntax } from './compiler.ts'
import { derivedStruct } from './derived.ts'
import { Files } from './files.ts'
import { Holders } from './holders.ts'
import { isJson, isMikroRelation, knownType, UNLOADED } from './known.ts'
import { memoized } from './memoized.ts'
import type { Match } from './mentions.ts'
import { inUnionOrder } from './order.ts'
import { Overlays } from './overlays.ts'
import { emptyReach, joined, type Reach, Reacher } from './reach.ts'
import { comparePlaces } from './sources.ts'
import type { Tracer } from './trace.ts'
import { Tree } from './tree.ts'

type Place = Field['place']

/** What the compiler knows of a field. */
export interface Origin {
  /** The member that declares it, if one does. */
  node?: Syntax
  type(): CompilerType
  reach(): Reach
  ref: Ref
}

/** Turns the compiler's types into the model. Each comes with the reach of the code that it is the type of. */
export class Inference {
  readonly resolver: Resolver
  readonly tree: Tree
  readonly files: Files
  readonly reacher: Reacher
  readonly prisma: PrismaModels
  readonly holders = new Holders(this)
  readonly overlays = new Overlays(this)
  /** By a field's place, which is the same object in each copy that the model makes of the field. */
  readonly #origins = new WeakMap<Place, Origin>()
  readonly #depths = new WeakMap<Place, number>()
  #made = 0

  constructor(compiler: Compiler, resolver: Resolver) {
    this.resolver = resolver
    this.tree = new Tree(compiler)
    this.files = new Files(resolver.workspace, compiler)
    this.reacher = new Reacher(this.tree, this.files)
    this.prisma = new PrismaModels(resolver)
  }

  ref(type: CompilerType, reach: Reach | (() => Reach), place: Place): Ref {
    const facts = this.tree.compiler.factsOf(type)
    const scalar = this.#isScalar(facts) && this.resolver.opaque.size === 0
    const around = scalar ? emptyReach() : typeof reach === 'function' ? reach() : reach
    const key = `inferred ${type.id} ${scalar ? '' : this.#keyOf(around)}`
    // An error must stand at each field that has it.
    const at = /^(?:any|error|generic|symbol)$/.test(facts.kind)
      ? ` ${place.file.path}:${place.start}`
      : ''
    return this.resolver.refs.make(
      key + at,
      [],
      place,
      () => this.#listed(type, around, place) ?? this.#convert(type, facts, around, place),
    )
  }

  #isScalar(facts: Facts): boolean {
    if (facts.kind !== 'union') return /^(?:primitive|null|undefined|never)$/.test(facts.kind)
    return facts.members.every((member) => this.#isScalar(this.tree.compiler.factsOf(member)))
  }

  readonly #keyOf = memoized((reach: Reach): string => {
    const ids = (nodes: Iterable<Syntax>): string =>
      [...nodes]
        .map((node) => this.tree.idOf(node))
        .sort()
        .join()
    const modules = [...reach.modules].map((module) => this.resolver.refs.idOf(module)).sort()
    const listed = [...reach.names].filter(({ name }) => this.resolver.opaque.has(name!.text!))
    const marks = [
      ...this.overlays.within(reach),
      ...listed,
      ...(reach.unresolved ? [reach.unresolved] : []),
    ]
    return `${ids(reach.holders)} ${ids(marks)} ${modules} ${reach.clients.size} ${reach.computed}`
  })

  /** A type that the settings make opaque, by its own name or that of an alias. */
  #listed(type: CompilerType, reach: Reach, place: Place): Type | undefined {
    const { tree, resolver } = this
    const facts = tree.compiler.factsOf(type)
    if (resolver.opaque.size === 0) return undefined
    const aliases = [...reach.names].filter(
      (node) => tree.is(node, 'TypeAliasDeclaration') && resolver.opaque.has(node.name!.text!),
    )
    const name = [
      tree.symbolOf(type)?.name,
      facts.kind === 'error' ? reach.unresolved?.text : undefined,
      aliases.find((node) => tree.compiler.typeAt(node.name!) === type)?.name!.text,
    ].find((one) => one !== undefined && resolver.opaque.has(one))
    if (name === undefined) return undefined
    const inside =
      facts.kind === 'object'
        ? facts.arguments.map((argument) => this.ref(argument, reach, place))
        : []
    const own =
      facts.kind !== 'error' &&
      (facts.kind !== 'object' || this.files.kindOf(tree.homeOf(type)) === 'own')
    const itself = own
      ? [new LazyRef(() => resolver.refs.of(this.#convert(type, facts, reach, place), place))]
      : []
    return { kind: 'opaque', name, check: 'listed', holds: [...inside, ...itself], place }
  }

  #convert(type: CompilerType, facts: Facts, reach: Reach, place: Place): Type {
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
      case 'error':
        return this.#doubt(facts.kind === 'error', reach, place) ?? FREE
      case 'symbol':
        return { ...invalid('unsupported-type', place, 'a symbol is no data'), noData: true }
      case 'generic':
        return invalid(
          'unbound-parameter',
          place,
          `${this.tree.compiler.textOf(type)} depends on a type parameter`,
        )
      case 'array':
        return { kind: 'array', element: ref(facts.element) }
      case 'tuple': {
        const rest = facts.elements.findIndex((element) => element.rest)
        if (rest >= 0 && rest < facts.elements.length - 1)
          return invalid('unsupported-type', place, 'its rest element is not the last')
        const elements = facts.elements.map((element) => ({
          optional: element.optional,
          type: ref(element.type),
        }))
        return { kind: 'tuple', rest: rest < 0 ? undefined : elements.pop()!.type, elements }
      }
      case 'union':
        if (isJson(facts.members, this)) return FREE
        return unionOf(
          inUnionOrder(facts.members, (member) => ref(member).get(), this.tree.compiler),
        )
      case 'intersection':
        return this.#intersection(facts.members, reach, place, false)
      case 'object':
        return this.#object(type, facts, reach, place, false)
    }
  }

  /** An `any` that comes from a mistake could have been a tagged type. */
  #doubt(certain: boolean, { unresolved, names }: Reach, place: Place): Type | undefined {
    const { tree, files } = this
    const { compiler } = tree
    if (unresolved)
      return invalid(
        'unresolved-type',
        files.placeOf(unresolved),
        `${unresolved.text} is not found, or its module has no types`,
      )
    const lost = [...names].find(
      (node) =>
        !node.type &&
        node.initializer &&
        this.reacher.of(node).holders.size > 0 &&
        compiler.textOf(compiler.typeAt(node.name!)) === 'any',
    )
    if (lost)
      return invalid(
        'unresolved-type',
        files.placeOf(lost.name!),
        `the compiler infers no type for ${lost.name!.text}`,
      )
    return certain
      ? invalid('unresolved-type', place, 'the compiler finds an error in it, or no end to it')
      : undefined
  }

  #intersection(all: CompilerType[], reach: Reach, place: Place, asBase: boolean): Type {
    const { tree, files } = this
    const packaged = (part: CompilerType): boolean =>
      !!tree.symbolOf(part) && files.kindOf(tree.homeOf(part)) === 'library'
    const isBrand = (part: CompilerType): boolean =>
      !!tree.symbolOf(part) &&
      tree.compiler.indexesOf(part).length === 0 &&
      tree.compiler.resultsOf(part, 'call').length === 0 &&
      (packaged(part) || tree.symbolOf(part)!.name.startsWith('__')) &&
      tree.compiler
        .propertiesOf(part)
        .every(({ name, optional }) => packaged(part) && optional && name.startsWith('__'))
    const members = all.filter(
      (part) =>
        !isBrand(part) ||
        hasRules(this.structsOf(part, reach, place)[0] ?? ({ uses: {} } as Struct)),
    )
    const types = (members.length > 0 ? members : all).map((part) =>
      this.baseOf(part, reach, place).get(),
    )
    const wrapper = types.find((type) => membersOf(type).some(({ kind }) => kind === 'unloaded'))
    if (wrapper) return wrapper
    const collection = types.find(({ kind }) => kind === 'array' || kind === 'map')
    if (
      collection &&
      types.every(
        (type, at) =>
          type === collection || type.kind === collection.kind || packaged(members[at]!),
      )
    )
      return types.filter(({ kind }) => kind === collection.kind).length === 1
        ? collection
        : intersect(
            types.filter(({ kind }) => kind === collection.kind),
            place,
            this.resolver.refs,
          )
    if (types.length === 1)
      return asBase ? types[0]! : this.ref(members[0] ?? all[0]!, reach, place).get()

    // What a package puts around a document, its own class and its ids, is not the user's data.
    const isForeign = (type: Type): boolean =>
      type.kind === 'struct' &&
      type.fields.length > 0 &&
      type.fields.every(({ visibility }) => visibility !== 'public' && visibility !== 'omitted')
    const wraps = types.some((type, at) => isForeign(type) && packaged(members[at]!))
    const own = (field: Field): boolean => files.kindOf(field.place.file.path) !== 'library'
    const declared = new Set(
      types
        .flatMap((type) => (type.kind === 'struct' ? type.fields.filter(own) : []))
        .map(({ name }) => name),
    )
    const parts = types.map((type): Type => {
      if (!wraps || type.kind !== 'struct' || type.fields.every(own)) return type
      const fields = type.fields
        .filter((field) => own(field) || !declared.has(field.name))
        .map((field): Field => (own(field) ? field : { ...field, visibility: 'foreign' }))
      return { ...type, fields, name: fields.some(own) ? type.name : '' }
    })
    // A base that a function puts together, from a union of classes, has another order in each compiler.
    const first = (type: Type): Place | undefined =>
      type.kind === 'struct'
        ? type.fields.find(({ visibility }) => visibility === 'public')?.place
        : undefined
    if (asBase && reach.computed) parts.sort((a, b) => comparePlaces(first(a), first(b)))
    const merged = intersect(parts, place, this.resolver.refs)
    const named = parts.filter(
      (part) => part.kind === 'struct' && part.fields.some(own),
    ) as Struct[]
    if (merged.kind === 'struct' && !parts.includes(merged) && named.length > 0)
      merged.name = [...new Set(named.map(({ name }) => name))].join('And').slice(0, 60)
    return merged
  }

  /** A type that is extended or intersected. There a package's class is no error: its members stay in. */
  baseOf(type: CompilerType | undefined, reach: Reach, place: Place, extended = false): Ref {
    const { refs } = this.resolver
    if (!type) return refs.of(this.#doubt(true, reach, place)!, place)
    const facts = this.tree.compiler.factsOf(type)
    // Inside a mixin the base is a parameter. Its instances are intersected with the real one.
    if (facts.kind === 'any' && reach.open && !reach.unresolved)
      return refs.of(emptyStruct('Object'), place)
    if (facts.kind !== 'intersection' && !(facts.kind === 'object' && this.#isForeign(type)))
      return this.ref(type, reach, place)
    return refs.make(`inferred base ${type.id} ${this.#keyOf(reach)}`, [], place, () =>
      facts.kind === 'object'
        ? this.#object(type, facts, reach, place, true)
        : this.#intersection(facts.members, reach, place, true),
    )
  }

  isClass(type: CompilerType): boolean {
    const symbol = this.tree.symbolOf(type)
    const declared = symbol ? this.tree.compiler.declarationsOf(symbol) : []
    return declared.some(({ node }) => this.tree.is(node(), 'ClassDeclaration', 'ClassExpression'))
  }

  #isForeign(type: CompilerType): boolean {
    const home = this.tree.homeOf(type)
    if (!home || this.files.kindOf(home) === 'own') return false
    return (
      this.isClass(type) ||
      (this.tree.compiler.isStandard(home) && !this.tree.symbolOf(type)!.name.startsWith('__'))
    )
  }

  #object(
    type: CompilerType,
    facts: ObjectFacts,
    reach: Reach,
    place: Place,
    asBase: boolean,
  ): Type {
    const { tree, holders } = this
    const { compiler } = tree
    if (
      !facts.mapped &&
      (['call', 'new'] as const).some((how) => compiler.resultsOf(type, how).length > 0)
    )
      return { kind: 'function' }
    const known = knownType(type, facts, reach, place, this)
    if (known) return known
    const nodes = (facts.symbol && !facts.mapped ? compiler.declarationsOf(facts.symbol) : []).map(
      ({ node }) => node(),
    )
    const node = nodes.find((one) => tree.isDeclaration(one) || tree.is(one, 'TypeLiteral'))
    const foreign = this.#isForeign(type)
    if (foreign && !asBase) {
      const reason = `${facts.symbol!.name} is a class from a package, and has no permission tags`
      const holds = facts.arguments.map((argument) => this.ref(argument, reach, place))
      return { ...invalid('foreign-class', place, reason), holds }
    }
    // A type without parameters is the same wherever it is met.
    const plain =
      node &&
      (foreign ||
        (tree.isDeclaration(node) ? facts.arguments.length === 0 : compiler.typeAt(node) === type))
    const made = plain ? holders.of(node) : this.#derived(type, facts, reach, place)
    if (!made) return invalid('circular-type', place, `${facts.symbol!.name} is defined by itself`)
    const struct = this.overlays.applied(made, type, reach)
    if (asBase || !isValueClass(struct)) return struct
    return {
      kind: 'opaque',
      name: struct.name,
      check: 'value',
      holds: [this.resolver.refs.of(struct, place)],
      place,
    }
  }

  #derived(type: CompilerType, facts: ObjectFacts, reach: Reach, place: Place): Struct {
    const depth = (this.#depths.get(place) ?? 0) + 1
    const [what, limit] =
      depth > LIMITS.typeDepth
        ? [`The growth of ${excerptAt(place)}`, LIMITS.typeDepth]
        : ++this.#made > LIMITS.instantiations
          ? ['The number of generic instantiations', LIMITS.instantiations]
          : []
    if (what) throw new Fatal(problem('limit-exceeded', place, what, limit!))
    const struct = derivedStruct(type, facts, reach, place, this)
    for (const field of struct.fields)
      if (!this.#depths.has(field.place)) this.#depths.set(field.place, depth)
    return struct
  }

  /** The object types among a type's members, to match names with. */
  structsOf(type: CompilerType, reach: Reach, place: Place): Struct[] {
    const { tree } = this
    return tree
      .optionsOf(type)
      .filter((option) => /^(?:object|intersection)$/.test(tree.compiler.factsOf(option).kind))
      .flatMap((option) => membersOf(this.baseOf(option, reach, place).get()))
      .filter((member) => member.kind === 'struct')
  }

  /** The classes, schemas and tables that some code stands for. */
  holdersBehind(node: Syntax): Struct[] {
    return [...this.reacher.of(node).holders].flatMap((holder) => this.holders.of(holder) ?? [])
  }

  /** Every type that something with this reach can have been made from. */
  everythingIn(reach: Reach): Struct[] {
    const { holders, clients } = this.reacher.deep(reach)
    const models = [...clients].flatMap((path) => [...(this.prisma.of(path)?.values() ?? [])])
    return [...new Set([...[...holders].flatMap((node) => this.holders.of(node) ?? []), ...models])]
  }

  hasRuleTag(node: Syntax): boolean {
    const names = this.resolver.tags.namesIn(this.files.fileOf(node))
    return this.files
      .tagsOf(node)
      .some(({ name }) => /^(?:pex|access)$/.test(names.get(name) ?? ''))
  }

  originOf(field: Field): Origin | undefined {
    return this.#origins.get(field.place)
  }

  noteMember(field: Field, node: Syntax): void {
    const type = (): CompilerType => this.#declaredType(node)
    this.#origins.set(field.place, {
      node,
      type,
      reach: () => this.#reachOfMember(node),
      ref: field.type,
    })
  }

  #declaredType(member: Syntax): CompilerType {
    const { compiler } = this.tree
    const written =
      this.tree.is(member, 'IndexSignature') || this.tree.is(member.parent, 'IndexSignature')
    return compiler.typeAt(written ? member.type! : member)
  }

  #reachOfMember(member: Syntax): Reach {
    return this.files.kindAt(member) === 'own'
      ? this.reacher.of(member)
      : { ...emptyReach(), open: true }
  }

  typeOfMember(member: Syntax): Ref {
    const place = this.files.placeOf(member.type ?? member.name ?? member)
    const type = this.#declaredType(member)
    // In JavaScript, no annotation says that a field is free-form.
    if (!place.file.typescript && this.tree.compiler.factsOf(type).kind === 'any')
      return this.resolver.refs.of({ kind: 'free', untyped: true }, place)
    const ref = this.ref(type, () => this.#reachOfMember(member), place)
    if (!isMikroRelation(member, this)) return ref
    return this.resolver.refs.make('relation', [ref], place, () => unionOf([ref.get(), UNLOADED]))
  }

  /** The reach of a value that stands in the place of these fields, inside a type whose reach is `outer`. */
  reachOf(matches: Match[], outer: Reach): Reach {
    const reaches = matches.flatMap(({ field }) => this.originOf(field)?.reach() ?? [])
    const open = reaches.length === 0 || reaches.some((reach) => reach.open)
    const { computed } = outer
    return joined([...reaches, open ? outer : { ...emptyReach(), computed }])
  }

  /** Gives a traced field its type: the one that its source has, if the compiler's is the same. */
  typed(field: Field, type: () => CompilerType, matches: Match[], tracer: Tracer): Field {
    const place = { ...field.place }
    const source = matches.map((match) => this.originOf(match.field)).find(Boolean)
    const reach = memoized(() => this.reachOf(matches, tracer.reach)).bind(undefined, undefined)
    const defined = (one: CompilerType): string =>
      this.tree
        .optionsOf(one)
        .filter((option) => this.tree.compiler.factsOf(option).kind !== 'undefined')
        .map(({ id }) => id)
        .join()
    const ref = new LazyRef(() => {
      const same =
        source &&
        matches.length === 1 &&
        defined(source.type()) === defined(type()) &&
        !source.reach().open
      return same ? source.ref : this.ref(type(), reach, place)
    })
    this.#origins.set(place, { node: source?.node, type, reach, ref })
    return { ...field, place, type: ref }
  }
}
