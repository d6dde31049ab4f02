import { hasOwnRule } from '../../model/exposure.ts'
import { type Field, hasRules, type Struct } from '../../model/model.ts'
import type { CompilerType, ObjectFacts, Property, Syntax } from './compiler.ts'
import type { Inference } from './inference.ts'
import { holdsRows, type Selection, selectionOf } from './kysely.ts'
import { fieldsNamed, indexedBy, indexesIn, isRuled, type Match, namesFields } from './mentions.ts'
import { joined, type Reach } from './reach.ts'
import { inOrder, type Inputs, inputsOf } from './sources.ts'

/** Where one property of a type came from. */
export interface Provenance {
  /** The fields that it is a copy of. The first is the one that declares it, if any does. */
  matches: Match[]
  /** Fields that went into its value. They lend their rules, and nothing else. */
  lenders?: Match[]
  untraced?: string
}

/**
 * Finds the fields that the properties of one of the compiler's object types were made from. The
 * compiler drops a property's declaration in many type operations, and a rule must not go with it.
 */
export class Tracer {
  /** What the type is an instance of, or was made from. */
  readonly sources: Struct[]
  /** The class, interface or literal that it is an instance of. */
  readonly holder?: Struct
  readonly reach: Reach
  readonly #inference: Inference
  readonly #node?: Syntax
  readonly #inputs?: Inputs
  readonly #selection?: Selection

  constructor(
    type: CompilerType,
    facts: ObjectFacts,
    reach: Reach,
    place: Field['place'],
    inference: Inference,
  ) {
    const { tree, files, reacher, holders } = inference
    const nodes = (facts.symbol ? tree.compiler.declarationsOf(facts.symbol) : []).map(({ node }) =>
      node(),
    )
    const node = nodes.find((one) => facts.mapped || tree.isHolder(one))
    const own = node && facts.mapped && files.kindAt(node) === 'own' ? reacher.of(node) : undefined
    this.#inference = inference
    this.#node = node
    this.reach = !own ? reach : reacher.isOpen(node!) ? joined([own, reach]) : own
    if (node && facts.mapped) {
      this.#inputs = inputsOf(type, node, this.reach, place, inference)
      this.#selection = selectionOf(type, node, this.#inputs, this.reach, place, inference)
    } else this.holder = node && holders.of(node)
    // The rest of a destructured object is declared by its name in the pattern.
    const pattern = nodes.find((one) => tree.is(one, 'BindingElement'))?.parent
    const whole = pattern && inference.structsOf(tree.compiler.typeAt(pattern), reach, place)
    const inputs = this.#selection?.tables ?? this.#inputs?.sources ?? whole ?? []
    this.sources = inOrder(this.holder ? [this.holder] : inputs)
  }

  get isMapped(): boolean {
    return !!this.#inputs
  }

  /** Whether the type can hold values that it took out of another, and so fields under any key. */
  get copies(): boolean {
    return this.#inputs ? this.#inputs.copies : !this.holder
  }

  get missesRecords(): boolean {
    return !!this.#inputs?.missesRecords
  }

  trace(property: Property): Provenance {
    const { name } = property
    if (this.#selection) return this.#selected(property, this.#selection)
    const given = fieldsNamed(name, this.sources).filter(
      ({ field }) => !this.#inference.origins.isReserved(field),
    )
    if (this.holder && given.length > 0)
      return { matches: given, lenders: this.#namedInType(given[0]!) }

    const { tree, files } = this.#inference
    const { compiler } = tree
    const roots = compiler.rootsOf(property.symbol)
    const declared = roots.flatMap((root) =>
      compiler.declarationsOf(root).flatMap(({ path, node }) => {
        const known = files.kindOf(path) === 'library' && given.length > 0
        const holder = known ? undefined : tree.holderOf(node())
        const struct = holder && this.#inference.holders.of(holder)
        if (!struct) return []
        // The key may differ from the property's name, as ArkType's 'pin?' does.
        const field = struct.fields.find((one) => this.#inference.origins.of(one)?.node === node())
        return fieldsNamed(field?.name ?? root.name, [struct])
      }),
    )
    const renamed = this.#renaming(property, declared)
    if (renamed) return { matches: [], untraced: renamed }
    if (declared.length > 0) return this.#declared(name, declared, given)
    if (this.#isWholeInput(property)) return { matches: [] }
    const packaged = roots
      .flatMap(compiler.declarationsOf)
      .some(({ path }) => files.kindOf(path) === 'library')
    const own = given.filter((match) => !this.#isPackaged(match))
    if (packaged) return { matches: given }
    const real = own.filter((match) => !this.#isSelector(match))
    if (real.length > 0) return { matches: real }

    // A Record that the user wrote out has keys of its own.
    const fresh = this.#inputs?.isRecord && !this.reach.computed
    const around = fresh ? [] : this.#inference.everythingIn(this.reach)
    const found = [...own, ...dataNamed(name, around)]
    const matches = found.length > 0 ? found : given
    const isLost = matches.length === 0 && roots.flatMap(compiler.declarationsOf).length === 0
    const records = this.missesRecords ? indexesIn(around).filter(isRuled) : []
    const suspects = this.copies ? [...this.sources, ...around] : records.map((one) => one.struct)
    const from = isLost ? suspects.find(hasRules) : undefined
    return {
      matches,
      untraced: from && `it is made from ${from.name}, which has no field of that name`,
    }
  }

  #declared(name: string, declared: Match[], given: Match[]): Provenance {
    const inference = this.#inference
    const origins = new Set(declared.map(({ field }) => inference.origins.of(field)?.node))
    const isSame = ({ field }: Match): boolean => origins.has(inference.origins.of(field)?.node)
    // A subclass, or a table that spreads it in, can have given the declared field a further rule.
    const heirs = (given.some(isSame) ? given : this.#heirsInReach(name)).filter(isSame)
    const same = heirs.length > 0 ? heirs : declared
    const others = given.filter((match) => !isSame(match) && !this.#isPackaged(match))
    // A package's own type doesn't fill a field that the user has written as a column from elsewhere.
    const isCopy = (node: Syntax | undefined): boolean => !!node && inference.origins.isCopy(node)
    const packaged = !!this.#node && inference.files.kindAt(this.#node) === 'library'
    const shown = same.filter(({ field }) => field.visibility !== 'omitted')
    if (packaged && [...origins].every(isCopy)) return { matches: shown.length > 0 ? shown : same }
    if (declared.some(({ field }) => hasOwnRule(field))) return { matches: same }
    const selects = [...same, ...others].every((match) => this.#isSelector(match))
    const around = selects ? dataNamed(name, inference.everythingIn(this.reach)) : []
    const all = [...same, ...others, ...around]
    const real = all.filter((match) => !this.#isSelector(match))
    return {
      matches: real.length > 0 ? real : all,
      lenders: this.#namedByValue(same[0]!),
    }
  }

  #heirsInReach(name: string): Match[] {
    const { holders } = this.#inference
    return fieldsNamed(
      name,
      [...this.reach.holders].flatMap((node) => holders.of(node) ?? []),
    )
  }

  #selected({ name, symbol }: Property, selection: Selection): Provenance {
    const columns = selection.columnsOf(name)
    const { compiler } = this.#inference.tree
    if (columns?.length) {
      const same = columns.filter(({ field }) => field.name === name)
      return { matches: same, lenders: columns.filter((match) => !same.includes(match)) }
    }
    const from =
      selection.tables.find(hasRules) ?? this.#inference.everythingIn(this.reach).find(hasRules)
    if (!from || holdsRows(compiler.typeOf(symbol), this.#inference)) return { matches: [] }
    return { matches: [], untraced: `it is an expression in a query that can read ${from.name}` }
  }

  /** Why a key may be another field's under a new name. */
  #renaming({ name, symbol }: Property, declared: Match[]): string | undefined {
    const { tree, files } = this.#inference
    if (!this.#node?.nameType || tree.compiler.declarationsOf(symbol).length > 0) return undefined
    const [root] = tree.compiler.rootsOf(symbol)
    const tagged = [...declared.map(({ struct }) => struct), ...this.sources].find(hasRules)
    if (!tagged) return undefined
    if (root && root.name !== name)
      return `it is "${root.name}" of ${tagged.name} under another name`
    const judged = root !== symbol || files.kindAt(this.#node) === 'own'
    if (judged && this.#inputs!.newNames.has(name))
      return `it may be another field of ${tagged.name} under this name`
    return undefined
  }

  /** As in `{ [K in Keys]: T }`, where no field is taken out of `T`. */
  #isWholeInput({ symbol }: Property): boolean {
    const { tree } = this.#inference
    const template = this.#node?.type
    const takesApart = (node: Syntax): boolean =>
      tree.is(node, 'IndexedAccessType', 'ConditionalType')
    if (!template || tree.within(template).some(takesApart)) return false
    const parts = tree.optionsOf(tree.compiler.typeOf(symbol)).flatMap((part) => {
      const facts = tree.compiler.factsOf(part)
      return facts.kind === 'array' ? [facts.element] : facts.kind === 'object' ? [part] : []
    })
    return parts.some((part) => this.#inputs?.types.includes(part))
  }

  #isPackaged({ field }: Match): boolean {
    const node = this.#inference.origins.of(field)?.node
    return !!node && field.rules.length === 0 && this.#inference.files.kindAt(node) === 'library'
  }

  /** As in `select: { salary: true }`, which names a field and doesn't declare it. */
  #isSelector({ field }: Match): boolean {
    const { tree, files } = this.#inference
    const node = this.#inference.origins.of(field)?.node
    if (!node || field.rules.length > 0 || files.kindAt(node) !== 'own') return false
    const value = node.initializer ?? node.type?.literal
    const key = node.parent.parent.name?.text ?? ''
    const inQuery =
      tree.is(node.parent.parent, 'PropertyAssignment') &&
      /^(?:with|columns|select|include)$/.test(key)
    return this.isMapped && (inQuery || tree.is(value, 'TrueKeyword', 'NumericLiteral'))
  }

  /** A member of a generic says which field it holds, and only an instance says of which type. */
  #namedInType({ field }: Match): Match[] {
    const inference = this.#inference
    const node = inference.origins.of(field)?.node
    const open =
      node && !hasOwnRule(field) && namesFields(node, inference) && inference.reacher.isOpen(node)
    return open ? indexedBy(node, this.reach, inference) : []
  }

  /** In `{ [K in keyof Names]: T[Names[K]] }`, the value of a field of `Names` is the name of one of `T`. */
  #namedByValue({ field }: Match): Match[] {
    const inference = this.#inference
    if (!this.#node || inference.files.kindAt(this.#node) !== 'own') return []
    const type = inference.origins.of(field)?.type()
    const names = inference.tree.stringsOf(type ? [type] : [])
    return names.flatMap((name) => fieldsNamed(name, this.sources))
  }
}

/** A client's method has the name of a relation, and is not what the relation was made from. */
function dataNamed(name: string, structs: Struct[]): Match[] {
  return fieldsNamed(name, structs).filter(({ field }) => field.form !== 'method')
}
