import {
  emptyStruct,
  type Field,
  FREE,
  plainField,
  type Ref,
  type Struct,
  textAt,
  unionOf,
} from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { Member, ObjectDeclaration, Span, TypeNode } from '../../read/outline.ts'
import type { Binding } from '../modules/lookup.ts'
import type { Frame } from '../written/resolver.ts'
import { declaredStruct } from '../written/structs.ts'
import type { Named, Syntax, CompilerType } from '../compiler/compiler.ts'
import { EMPTY_OUTLINE } from '../compiler/files.ts'
import { isSource } from '../flow/sources.ts'
import { REST, type Value } from '../flow/value.ts'
import { withFlowsInside } from './amended.ts'
import type { Inference } from './inference.ts'
import { isMikroRelation, UNLOADED } from './known.ts'
import { ownerOf } from './literal-owners.ts'
import { memberOf } from './members.ts'

/**
 * Makes the struct that a class, an interface or a literal declares. Its declaration is written
 * again with the compiler's types in it, so inheritance and rules work as for any written type.
 */
export class Holders {
  readonly #inference: Inference
  /** By a field's place, which is the same object in each copy that the model makes of the field. */
  readonly #members = new WeakMap<Field['place'], Syntax>()

  constructor(inference: Inference) {
    this.#inference = inference
  }

  /** With the rules that flow into its members, as into `code = this.pin`. */
  of(node: Syntax): Struct | undefined {
    const declared = this.declaredBy(node)
    return (
      declared && this.#once('whole', node, () => withFlowsInside(declared, node, this.#inference))
    )
  }

  /** With its tags and bases alone. `undefined` while it is being made, which only a holder that is made from itself meets. */
  declaredBy(node: Syntax): Struct | undefined {
    return this.#once('declared', node, (nodes, symbol) =>
      symbol ? this.#declared(symbol, nodes) : this.#literal(node),
    )
  }

  #once(
    label: string,
    node: Syntax,
    make: (nodes: Syntax[], symbol?: Named) => Struct,
  ): Struct | undefined {
    const { tree, files, resolver } = this.#inference
    const symbol = tree.isDeclaration(node) ? this.#symbolOf(node) : undefined
    const nodes = symbol ? this.#declarationsOf(symbol) : [node]
    const key = `${label} holder ${this.#inference.id} ${tree.idOf(nodes[0]!)}`
    const type = resolver.refs
      .make(key, [], files.placeOf(node.name ?? node), () => make(nodes, symbol))
      .get()
    return type.kind === 'struct' ? type : undefined
  }

  /** The member that declares a field, or the one that it was copied from. */
  memberOf({ place }: Field): Syntax | undefined {
    return this.#members.get(place)
  }

  /** A copy of a field with a place of its own, that still knows its member. */
  copyOf(field: Field, from: Field | undefined): Field {
    const place = { ...field.place }
    const member = from && this.memberOf(from)
    if (member) this.#members.set(place, member)
    return { ...field, place }
  }

  /** A field's type as its member has it: MikroORM puts an empty entity in the place of a relation that it hasn't loaded. */
  asHeldBy(member: Syntax | undefined, type: Ref, place: Field['place']): Ref {
    const inference = this.#inference
    if (!member || !isMikroRelation(member, inference)) return type
    return inference.resolver.refs.make('relation', [type], place, () =>
      unionOf([type.get(), UNLOADED]),
    )
  }

  #typeOfMember(member: Syntax): Ref {
    const inference = this.#inference
    const { tree, files, flow } = inference
    const place = files.placeOf(member.type ?? member.name ?? member)
    const isKey = tree.is(member.parent, 'IndexSignature')
    const type = tree.compiler.typeAt(
      isKey || tree.is(member, 'IndexSignature') ? member.type! : member,
    )
    const from = inference.provenance(() => {
      if (isKey || files.kindAt(member) === 'library') return flow.nothing
      const holder = flow.declarations.anyOf(tree.holderOf(member)!)
      // The field itself takes the taints. With a rule of its own it doesn't, and the fields inside it must.
      const isInner = (one: Value): boolean =>
        !one.isTaint || (files.hasRule(member) && (!isSource(one) || one.isRead))
      return flow.filter(
        flow.find(holder, tree.is(member, 'IndexSignature') ? REST : (tree.nameOf(member) ?? '')),
        isInner,
      )
    })
    return this.asHeldBy(member, inference.ref(type, from, place), place)
  }

  #symbolOf(node: Syntax): Named {
    const { tree } = this.#inference
    return tree.symbolOf(tree.compiler.typeAt(node))!
  }

  #declarationsOf(symbol: Named): Syntax[] {
    const { tree } = this.#inference
    const nodes = tree.compiler.declarationsOf(symbol).map(({ node }) => node())
    return nodes.filter((node) => tree.isDeclaration(node))
  }

  #declared(symbol: Named, nodes: Syntax[]): Struct {
    const { tree, files, flow } = this.#inference
    const { compiler } = tree
    const [first] = nodes as [Syntax]
    const name = first.name?.text ?? first.parent.name?.text ?? 'default'
    const self = compiler.declaredTypeOf(symbol)
    const isClass = nodes.some((node) => !tree.is(node, 'InterfaceDeclaration'))
    const foreign = isClass || compiler.isStandard(compiler.pathOf(first))
    if (foreign && files.kindAt(first) !== 'own') return this.#foreign(self, first, name)

    const parts = nodes.map((node) => {
      const part = this.#part(node, name)
      for (const clause of node.heritageClauses ?? []) {
        const promised = textAt(files.placeOf(clause)).startsWith('implements')
        const ofClass = !promised && !tree.is(node, 'InterfaceDeclaration')
        for (const base of clause.types!) {
          // Only the class's own type tells what a mixin gives its instances.
          const type = ofClass ? compiler.basesOf(self)[0] : compiler.typeAt(base)
          const from = this.#inference.provenance(() =>
            files.kindAt(node) === 'own'
              ? flow.declarations.baseAt(base, flow.variables.frameOf(node))
              : flow.nothing,
          )
          const ref = this.#inference.base(type, from, base)
          part.declaration[promised ? 'implements' : 'extends'].push(
            part.standIn(ref, files.spanOf(base)),
          )
        }
      }
      return part
    })
    const struct = this.#assemble(parts)
    const added = new Set(nodes.filter((node) => this.#augments(node, nodes)))
    const stays = (field: Field): boolean =>
      added.has(this.memberOf(field)?.parent as Syntax) &&
      !field.rules.some((rule) => rule.kind !== 'untagged' && !rule.onType)
    struct.fields = struct.fields.map((field) =>
      added.size > 0 && field.visibility === 'public' && stays(field)
        ? { ...field, visibility: 'augmented' }
        : field,
    )
    return struct
  }

  /** Whether a declaration stands in a `declare module` or `declare global`, and adds to one that is elsewhere. */
  #augments(node: Syntax, all: Syntax[]): boolean {
    const { tree } = this.#inference
    const inBlock = (one: Syntax): boolean =>
      [...tree.above(one)].some(
        (outer) =>
          tree.is(outer, 'ModuleDeclaration') &&
          (tree.is(outer.name, 'StringLiteral') || outer.name!.text === 'global'),
      )
    const path = tree.compiler.pathOf(node)
    return (
      inBlock(node) &&
      all.some(
        (other) => !inBlock(other) || (other === all[0] && tree.compiler.pathOf(other) !== path),
      )
    )
  }

  /** The members of a package's class are its internals, so their types are never asked for. */
  #foreign(type: CompilerType, node: Syntax, name: string): Struct {
    const { tree, files, resolver } = this.#inference
    const place = files.placeOf(node.name ?? node)
    const fields = tree.compiler.propertiesOf(type).map((property): Field => ({
      ...plainField(property.name, place, resolver.refs.of(FREE, place)),
      visibility: property.name.startsWith('#') ? 'hash' : 'foreign',
    }))
    const declaration: ObjectDeclaration = { ...blank(name, place), kind: 'class' }
    return {
      ...emptyStruct(name),
      fields,
      declarations: [{ file: place.file, scope: 0, declaration }],
    }
  }

  #literal(node: Syntax): Struct {
    const inference = this.#inference
    const { tree, files, resolver } = inference
    const owner = ownerOf(node, inference)
    const part = this.#part(node, owner.name, owner.tagged ?? node)
    const place = files.placeOf(node)
    const around = { ...emptyStruct(owner.name), roles: owner.roles }
    // A model lends its rules by name, and none of its fields.
    const models = owner.models.map((model): Struct => ({
      ...model,
      fields: model.fields.map((field) => ({ ...field, visibility: 'omitted' })),
    }))
    for (const base of [around, ...models])
      part.declaration.extends.push(part.standIn(resolver.refs.of(base, place), place))
    const struct = this.#assemble([part])
    const whole = tree.is(node.parent, 'TypeAliasDeclaration') && files.kindAt(node) === 'own'
    const binding = whole ? this.#bindingOf(node.parent) : undefined
    return { ...struct, declarations: binding ? [binding] : [], ancestors: [] }
  }

  #part(node: Syntax, name: string, tagged: Syntax = node): Part {
    const { tree, files, resolver } = this.#inference
    const file = files.fileOf(node)
    const bound = new Map<string, Ref>()
    const standIn = (type: Ref, span: Span): TypeNode => {
      const key = String(bound.size)
      bound.set(key, type)
      return { kind: 'reference', path: [key], arguments: [], start: span.start, end: span.end }
    }
    const typeAt = (member: Syntax, span: Span): TypeNode =>
      standIn(new LazyRef(() => this.#typeOfMember(member)), span)
    const nodes = tree.memberNodes(node)
    const members = nodes.map((member) => memberOf(member, typeAt, tree, files))
    const isClass = tree.is(node, 'ClassDeclaration', 'ClassExpression')
    const real = tree.isDeclaration(node) ? this.#bindingOf(node) : undefined
    const declaration: ObjectDeclaration = {
      ...blank(name, files.spanOf(node.name ?? node)),
      kind: isClass ? 'class' : 'interface',
      // In a declaration file, the reader has moved the tags of parameter properties to their fields.
      members: withOutlined(members, real),
      tags: tree.isLiteral(tagged) ? [] : files.tagsOf(tagged),
    }
    const published = !tree.closest(node, 'Block') && files.kindAt(node) === 'own'
    return {
      binding: real ?? { file: { ...file, outline: EMPTY_OUTLINE }, scope: 0, declaration },
      declaration,
      frame: { ...resolver.frameAt({ file, scope: 0 }, name), bound, published },
      standIn,
      nodes: new Map(members.map(({ start }, at) => [start, nodes[at]!])),
    }
  }

  #assemble(parts: Part[]): Struct {
    const struct = declaredStruct(parts, this.#inference.resolver)
    for (const { own, place } of struct.fields) {
      const part = parts.find(
        ({ frame, nodes }) => frame.file === place.file && nodes.has(place.start),
      )
      if (own && part) this.#members.set(place, part.nodes.get(place.start)!)
    }
    return struct
  }

  /** Our reader's record of a declaration, by which other parts know and name it. */
  #bindingOf(node: Syntax): Binding | undefined {
    const { files, tree } = this.#inference
    const file = files.fileOf(node)
    const name = (tree.is(node.parent, 'VariableDeclaration') && node.parent.name) || node.name
    const { start, end } = files.spanOf(name ?? node)
    for (const [scope, { declarations }] of file.outline.scopes.entries()) {
      const declaration = declarations.find(
        (found) => 'parameters' in found && (name ? found.start === start : found.end === end),
      )
      if (declaration) return { file, scope, declaration }
    }
    return undefined
  }
}

interface Part {
  binding: Binding
  declaration: ObjectDeclaration
  frame: Frame
  /** Gives a written type that stands for one of the compiler's. */
  standIn(type: Ref, span: Span): TypeNode
  /** The members' nodes, by the start of their names. */
  nodes: Map<number, Syntax>
}

/** Its one parameter marks it as something that no other file can name. */
function blank(name: string, { start, end }: Span): Omit<ObjectDeclaration, 'kind'> {
  return {
    name,
    start,
    end,
    parameters: [{ name: '' }],
    extends: [],
    implements: [],
    members: [],
    tags: [],
  }
}

function withOutlined(members: Member[], binding: Binding | undefined): Member[] {
  const outlined = binding && 'extends' in binding.declaration ? binding.declaration.members : []
  const tags = new Map(outlined.map((member) => [member.start, member.tags]))
  const constructors = outlined.filter(
    ({ name, form }) => name === 'constructor' && form === 'method',
  )
  return [
    ...members.map((member) => ({ ...member, tags: tags.get(member.start) ?? member.tags })),
    ...constructors,
  ]
}
