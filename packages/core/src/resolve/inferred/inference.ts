import { Fatal, problem } from '../../diagnostics/problem.ts'
import { LIMITS } from '../../limits.ts'
import { memoized } from '../../memoized.ts'
import { derivationsOf } from '../../model/derivations.ts'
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
import { adaptersFor, isGenerated } from '../adapters/index.ts'
import type { Compiler, CompilerType, Facts, Syntax } from '../compiler/compiler.ts'
import { Files } from '../compiler/files.ts'
import { Tree } from '../compiler/tree.ts'
import type { Cell } from '../flow/cell.ts'
import { Flow } from '../flow/flow.ts'
import { ITEM } from '../flow/value.ts'
import { globalType } from '../written/globals.ts'
import type { Resolver } from '../written/resolver.ts'
import { Holders } from './holders.ts'
import { intersectionOf, type Use } from './intersections.ts'
import { isJson } from './known.ts'
import { Objects } from './objects.ts'
import { inUnionOrder } from './order.ts'
import { Overlays } from './overlays.ts'
import { Provenance } from './provenance.ts'
import { Tracing } from './tracing.ts'
import { brokenIn, doubtAbout, listedType } from './unchecked.ts'

type Place = Field['place']

const UNTYPED: Type = { kind: 'free', untyped: true }

/** Turns the compiler's types into the model. The compiler gives each shape, and the flow analysis what is in it. */
export class Inference {
  /** Keeps its types apart from those of another program. */
  readonly id: number
  readonly resolver: Resolver
  readonly tree: Tree
  readonly files: Files
  readonly flow: Flow
  readonly holders = new Holders(this)
  readonly objects = new Objects(this)
  readonly overlays = new Overlays(this)
  readonly tracing = new Tracing(this)
  /** The type or the field that is being worked out, which is blamed if a limit is passed. */
  subject: Place

  constructor(compiler: Compiler, resolver: Resolver, subject: Place) {
    this.subject = subject
    this.id = resolver.refs.idOf(this)
    this.resolver = resolver
    this.tree = new Tree(compiler)
    this.files = new Files(resolver, compiler, isGenerated)
    this.flow = new Flow(this.tree, this.files, {
      hasRule: this.files.hasRule,
      hasTypeTags: (node) => this.overlays.has(node),
      mayHaveOwner: (holder) =>
        'fields' in holder ? derivationsOf(holder).length > 0 : this.files.mayDerive(),
      mayHaveTags: memoized((literal: Syntax) => {
        const hasTags = this.files.mayHaveTags(compiler.pathOf(literal))
        return (
          hasTags || this.flow.adapters.some((adapter) => !!adapter.modelsOf?.(literal)?.length)
        )
      }),
      isListedOpaque: (name) => resolver.opaque.has(name),
      tooManySteps: () =>
        new Fatal(
          problem(
            'limit-exceeded',
            this.subject,
            'The number of steps that it takes to follow these values',
            LIMITS.flowSteps,
          ),
        ),
    })
    this.flow.adapters.push(...adaptersFor(this.flow, resolver))
  }

  provenance(from: () => Cell): Provenance {
    return new Provenance(this.flow, from)
  }

  /** A scalar never needs its provenance, so that is not worked out for one. */
  ref(type: CompilerType, from: Provenance, place: Place): Ref {
    const facts = this.tree.compiler.factsOf(type)
    const scalar = this.isScalar(type) && this.resolver.opaque.size === 0
    // An error must stand at each field that has it.
    const doubtful = /^(?:any|error|generic|symbol)$/.test(facts.kind)
    const key = [this.id, type.id, scalar || from.key, doubtful && [place.file.path, place.start]]
    const convert = (): Type => this.#convert(type, facts, from, place)
    return this.resolver.refs.make(
      `inferred ${key}`,
      [],
      place,
      () => listedType(type, from, place, convert, this) ?? convert(),
    )
  }

  isScalar(type: CompilerType): boolean {
    const facts = this.tree.compiler.factsOf(type)
    if (facts.kind !== 'union') return /^(?:primitive|null|undefined|never)$/.test(facts.kind)
    return facts.members.every((member) => this.isScalar(member))
  }

  #convert(type: CompilerType, facts: Facts, from: Provenance, place: Place): Type {
    const { compiler } = this.tree
    if (facts.kind === 'object' && this.files.kindOf(place.file.path) === 'own')
      this.subject = place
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
        return doubtAbout(false, from, place, this) ?? (place.file.typescript ? FREE : UNTYPED)
      case 'error': {
        // A generator may name a type for a column that the project never declares. Text holds no fields, whatever that is.
        if (from.values.includes(this.flow.storedText))
          return unionOf([{ kind: 'primitive', name: 'string' }, { kind: 'null' }])
        // Node's Buffer is a value whether or not the project has Node's types.
        const global = globalType(textAt(place), [], place, this.resolver)?.get()
        return global?.kind === 'opaque' ? global : doubtAbout(true, from, place, this)!
      }
      case 'symbol':
        return { ...invalid('unsupported-type', place, 'a symbol is no data'), noData: true }
      case 'generic':
        return invalid('unbound-parameter', place, 'it depends on a type parameter')
      case 'array':
        return { kind: 'array', element: this.ref(facts.element, from.at(ITEM), place) }
      case 'tuple': {
        const rest = facts.elements.findIndex((element) => element.rest)
        if (rest >= 0 && rest < facts.elements.length - 1)
          return invalid('unsupported-type', place, 'its rest element is not the last')
        const elements = facts.elements.map((one, at) => ({
          optional: one.optional,
          type: this.ref(one.type, from.at(one.rest ? ITEM : `${at}`), place),
        }))
        return { kind: 'tuple', rest: rest < 0 ? undefined : elements.pop()!.type, elements }
      }
      case 'union':
        if (isJson(facts.members, this)) return FREE
        return unionOf(
          inUnionOrder(
            facts.members,
            (one) => this.#member(one, facts.members, from, place),
            compiler,
          ),
        )
      case 'intersection':
        return intersectionOf(facts.members, from, place, 'ref', this)
      case 'object':
        return this.objects.convert(type, facts, from, place, false)
    }
  }

  #member(member: CompilerType, all: CompilerType[], from: Provenance, place: Place): Type {
    const isObject = (one: CompilerType): boolean =>
      /^(?:object|intersection)$/.test(this.tree.compiler.factsOf(one).kind)
    const rivals = isObject(member) ? all.filter((one) => one !== member && isObject(one)) : []
    return this.ref(member, rivals.length > 0 ? from.narrowedTo(member, rivals) : from, place).get()
  }

  /** A type that another is made of. There a package's class is no error: its members stay in. */
  part(type: CompilerType, from: Provenance, place: Place, use: Use = 'part'): Ref {
    const facts = this.tree.compiler.factsOf(type)
    const key = (): string =>
      `inferred ${facts.kind === 'intersection' ? use : 'part'} ${this.id} ${type.id} ${from.key}`
    const make = (work: () => Type): Ref => this.resolver.refs.make(key(), [], place, work)
    if (facts.kind === 'intersection')
      return make(() => intersectionOf(facts.members, from, place, use, this))
    if (facts.kind === 'object' && this.objects.declarationOf(type))
      return make(() => this.objects.convert(type, facts, from, place, true))
    return this.ref(type, from, place)
  }

  /** What a class or an interface extends or implements. The compiler has no type for a base that is wrong. */
  base(type: CompilerType | undefined, from: Provenance, node: Syntax): Ref {
    const { refs } = this.resolver
    const place = this.files.placeOf(node)
    if (!type) return refs.of(doubtAbout(true, from, place, this)!, place)
    // Inside a mixin the base is a parameter. Its instances are intersected with the real one.
    const isInMixin = !!this.flow.variables.scopeOf(node)
    if (this.tree.compiler.factsOf(type).kind === 'any' && isInMixin && !brokenIn(from, this))
      return refs.of(emptyStruct('Object'), place)
    // Under a subclass, a date or a decimal is a package's class like any other.
    const foreign =
      this.objects.isForeign(type) && this.holders.of(this.objects.declarationOf(type)!)
    return foreign ? refs.of(foreign, place) : this.part(type, from, place, 'base')
  }

  /** The object types among a type's members, to match names with. */
  structsOf(type: CompilerType, from: Provenance, place: Place): Struct[] {
    const { tree } = this
    return tree
      .optionsOf(type)
      .filter((option) => /^(?:object|intersection)$/.test(tree.compiler.factsOf(option).kind))
      .flatMap((option) => membersOf(this.part(option, from, place).get()))
      .filter((member) => member.kind === 'struct')
  }
}
