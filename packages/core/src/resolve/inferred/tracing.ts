import { type Field, FREE, plainField, type Struct } from '../../model/model.ts'
import type { CompilerType, Property, Syntax } from '../compiler/compiler.ts'
import type { Cell } from '../flow/cell.ts'
import { Made, Rebuilt } from '../flow/made.ts'
import { Mapped } from '../flow/mapped.ts'
import { isSource, type Source } from '../flow/sources.ts'
import { type Holder, ITEM, Lost, REST, textOf, type Value } from '../flow/value.ts'
import { BehindType } from '../flow/views.ts'
import type { Inference } from './inference.ts'
import { fieldsNamed, isProtected, type Match } from './matches.ts'
import { type Provenance, unwrapped } from './provenance.ts'

/** Where one property's value came from. It is protected, proven clean, or `untraced`. */
export interface Traced {
  /** The fields that it is. The first is the one that declares it, if any does. */
  matches: Match[]
  /** Fields that went into its value. They lend their rules, and nothing else. */
  lenders: Match[]
  untraced?: Field['untraced']
  untracedAt?: Field['untracedAt']
  /** For the fields inside it. */
  inner: Provenance
}

/** The taints and the lost steps that one property must answer for. */
type Notes = Set<Source | Lost>

/** Turns what the flow analysis finds for a property into the fields whose rules it takes. */
export class Tracing {
  readonly #inference: Inference

  constructor(inference: Inference) {
    this.#inference = inference
  }

  property(owner: Provenance, holder: CompilerType, { name, symbol }: Property): Traced {
    const { flow, tree } = this.#inference
    const type = tree.compiler.typeOf(symbol)
    // The compiler gives each branch of a union the others' keys, as `undefined`.
    const isAbsent = tree
      .optionsOf(type)
      .every((one) => /^(?:undefined|never)$/.test(tree.compiler.factsOf(one).kind))
    const cell = isAbsent
      ? flow.findInside(owner.cell, flow.named(name))
      : flow.read(owner.cell, flow.keyOf(holder, symbol))
    const traced = this.value(owner, cell, type, name, this.#rivalMembers(owner, holder, name))
    const index = traced.matches.find(
      ({ field }) => field.form === 'index' && field.rules.length > 0,
    )
    const matches = traced.matches.filter(({ field }) => field.form !== 'index')
    const untraced =
      index && `it is made from ${index.struct.name}, which has no field of that name`
    return { ...traced, matches, untraced: traced.untraced ?? untraced }
  }

  /** What an index signature can hold: the values under unknown keys, and under the known keys that `isListed` refuses. */
  rest(owner: Provenance, type: CompilerType, isListed: (name: string) => boolean): Traced {
    const { flow } = this.#inference
    const keys = flow.solved(flow.keys(flow.structureOf(owner.cell)))
    const built = flow.filter(owner.cell, (value) => value.isStructure && !value.guesses)
    const others = flow
      .solved(flow.keys(built))
      .flatMap((key) => textOf(key) ?? [])
      .filter((name) => name !== REST && !isListed(name))
    const cells = others.map((name) =>
      flow.sources.read(flow.findInside(owner.cell, flow.named(name)), undefined),
    )
    const computed = keys
      .filter((key) => isSource(key) || key instanceof Lost)
      .map(({ alone }) => alone)
    return this.value(
      owner,
      flow.join(flow.find(owner.cell, REST), ...cells, ...computed),
      type,
      REST,
    )
  }

  /** The same for any value of a type. `ignored` are members whose fields it is not. */
  value(
    owner: Provenance,
    cell: Cell,
    type: CompilerType,
    name: string,
    ignored: Syntax[] = [],
  ): Traced {
    const notes: Notes = new Set()
    this.#collect(type, cell, name, notes, new Set())
    return this.#sorted(owner, cell, notes, ignored)
  }

  /** The taints of the scalars in a subject that lie in none of its objects. */
  outsideFields(from: Provenance, cell: Cell, type: CompilerType): Traced {
    const notes: Notes = new Set()
    this.#collect(type, cell, '', notes, new Set(), true)
    return this.#sorted(from, cell, notes, [])
  }

  #sorted(owner: Provenance, cell: Cell, notes: Notes, ignored: Syntax[]): Traced {
    const traced: Omit<Traced, 'inner'> = { matches: [], lenders: [] }
    const defaults: Match[] = []
    for (const note of notes) {
      if (note instanceof Lost) {
        // The columns of `json_agg(users)` have no source of their own. The field around them has all their rules.
        const isCovered = note.isCertain && owner.isInsideTaint
        if (!owner.applied.has(note) && !isCovered) this.#addLoss(note, traced)
        continue
      }
      if (
        note.isRead
          ? note.relation === 'part' && owner.applied.has(note.field)
          : ignored.includes(note.field.member!)
      )
        continue
      const match = this.matchOf(note)
      if (!match) traced.untraced ??= 'it is made from a type that is defined by itself'
      else if (note.relation === 'declares') traced.matches.push(match)
      else if (note.relation === 'default' && match.struct.fields.includes(match.field))
        defaults.push(match)
      else traced.lenders.push(match)
    }
    // `{ /** @pex admin:r */ data: JSON.parse(text) }` is mended by its tag.
    const isMended =
      traced.matches.length > 0 &&
      traced.matches.every(({ source }) => this.#isRuledLiteral(source!))
    if (isMended)
      Object.assign(traced, {
        untraced: undefined,
        untracedAt: undefined,
        lenders: traced.lenders.filter(({ source }) => !source!.isRead),
      })
    traced.matches.push(...defaults)
    const taken = [...notes].map((note) => (note instanceof Lost ? note : note.field))
    return { ...traced, inner: owner.inside(cell, taken) }
  }

  #isRuledLiteral({ field: { member, isRuled } }: Source): boolean {
    return isRuled && this.#inference.tree.is(member?.parent, 'ObjectLiteralExpression')
  }

  /** The members that declare a name in another branch of a union, and not in this one. */
  #rivalMembers({ rivals }: Provenance, own: CompilerType, name: string): Syntax[] {
    const { flow } = this.#inference
    if (rivals.length === 0) return []
    const membersOf = (type: CompilerType): Syntax[] => {
      const key = flow.keyIn(type, name)
      return key ? flow.declarations.keptBy(key).members : []
    }
    const [mine, theirs] = [membersOf(own), rivals.flatMap(membersOf)]
    return mine.length > 0 ? theirs.filter((member) => !mine.includes(member)) : []
  }

  /** Gathers the taints of a value and of its items, down to the objects that have fields of their own. */
  #collect(
    type: CompilerType,
    cell: Cell,
    name: string,
    notes: Notes,
    seen: Set<string>,
    onlyLeaves = false,
  ): void {
    const { flow, tree } = this.#inference
    const { packages } = flow
    const values = flow.solved(cell)
    const key = `${type.id} ${values.map(({ id }) => id).join()}`
    if (seen.has(key)) return
    seen.add(key)
    const add = (found: Value[]): void => {
      for (const value of found) if (isSource(value) || value instanceof Lost) notes.add(value)
    }
    const options = tree.optionsOf(type)
    const isLeaf = (one: CompilerType): boolean => packages.isScalar(one) || packages.isOpaque(one)
    const holdsData = (one: CompilerType): boolean =>
      !!tree.primitiveOf(one) || packages.isOpaque(one) || tree.compiler.factsOf(one).kind === 'any'
    if (!onlyLeaves || tree.leavesOf(type).some(holdsData)) add(values)
    const objects = values.filter((value) => value.isStructure && !(value instanceof BehindType))
    if (objects.length === 0) return
    const structure = flow.join(...objects.map(({ alone }) => alone))
    for (const option of options) {
      const { kind } = tree.compiler.factsOf(option)
      const items = tree.itemTypesOf(option)
      const container = tree.symbolOf(option)?.name ?? ''
      if (items)
        for (const [at, item] of items.entries()) {
          const path = container.startsWith('Promise')
            ? []
            : container.endsWith('Map')
              ? [ITEM, `${at}`]
              : [kind === 'tuple' ? `${at}` : ITEM]
          const inner = path.reduce((outer, step) => flow.find(outer, step), structure)
          // A taint on an item is the list's, and never makes the list that field.
          this.#collect(item, flow.sources.read(inner, undefined), name, notes, seen, onlyLeaves)
        }
      else if (kind === 'any' || (isLeaf(option) && !/^(?:null|undefined|never)$/.test(kind)))
        for (const value of objects) {
          const inner = unwrapped(value)
          const made =
            inner instanceof Made
              ? inner
              : value instanceof Rebuilt && options.every(isLeaf)
                ? value.made
                : undefined
          if (made && (made.describes || kind !== 'any'))
            add(flow.solved(packages.scalarOf(made, option, name)))
          // A mapped type is an object type, so it belongs to another branch than this `any`.
          else if (kind === 'any' && !(inner instanceof Mapped))
            notes.add(
              new Lost(
                flow,
                value.alone,
                (from) => `its type is free-form, and it can hold a whole ${from}`,
                made?.node,
              ),
            )
        }
    }
  }

  /** A step that wasn't followed lends the rules of the fields that code had read for it. Of a whole row, any field may be in it. */
  #addLoss(lost: Lost, traced: Omit<Traced, 'inner'>): void {
    const { flow, files } = this.#inference
    if (!lost.holds || traced.untraced) return
    const lose = (reason: string): void => {
      traced.untraced = reason
      traced.untracedAt = lost.node && files.placeOf(lost.node)
    }
    if (lost.isCertain)
      return lose(
        "nothing shows where the value comes from, and its type has lost the field's declaration",
      )
    const sources = flow.solved(flow.contents(lost.given)).filter(isSource)
    for (const source of sources) {
      const match = this.matchOf(source)
      if (!match || (!source.isRead && isProtected(match)))
        return lose(lost.reason(match?.struct.name ?? 'a type'))
      traced.lenders.push(match)
    }
  }

  structOf(holder: Holder): Struct | undefined {
    return 'fields' in holder ? holder : this.#inference.holders.declaredBy(holder)
  }

  /** `undefined` while the struct that has the field is being made. */
  matchOf(source: Source): Match | undefined {
    const { tree, files, overlays, resolver } = this.#inference
    const { holder, name } = source.field
    const isOverlay = !('fields' in holder) && !tree.isHolder(holder)
    const struct = isOverlay ? overlays.structOf(holder) : this.structOf(holder)
    if (!struct) return undefined
    const readAt = source.via && source.isRead ? files.placeOf(source.via) : undefined
    const [match] = fieldsNamed(name, [struct])
    if (match && (source.relation !== 'default' || match.field.form !== 'index' || name === REST))
      return { ...match, source, readAt }
    const place =
      'fields' in holder ? holder.fields[0]!.place : files.placeOf(holder.name ?? holder)
    const field = {
      ...plainField(name, place, resolver.refs.of(FREE, place)),
      rules: struct.typeRules,
    }
    return { field, struct, source, readAt }
  }

  /** The fields that the compiler still knows a property to be copied from. */
  keptBy({ symbol }: Property, withPackages: boolean): Match[] {
    const { tree, files, holders } = this.#inference
    return tree.keptDeclarations(symbol).flatMap(({ path, node }) => {
      const holder =
        withPackages || files.kindOf(path) !== 'library' ? tree.holderOf(node()) : undefined
      const struct = holder && holders.declaredBy(holder)
      const field = struct?.fields.find((one) => holders.memberOf(one) === node())
      return field ? [{ field, struct: struct! }] : []
    })
  }
}
