import {
  emptyStruct,
  type Field,
  FREE,
  plainField,
  type Ref,
  type Struct,
  textAt,
} from '../../model/model.ts'
import { LazyRef } from '../../model/refs.ts'
import type { Member, ObjectDeclaration, Span, TypeNode } from '../../read/outline.ts'
import type { Binding } from '../modules/lookup.ts'
import type { Frame } from '../written/resolver.ts'
import { declaredStruct } from '../written/structs.ts'
import { lendersTo, ownerOf, spreadsIn } from './bases.ts'
import type { CompilerType, Named, Syntax } from './compiler.ts'
import { EMPTY_OUTLINE } from './files.ts'
import type { Inference } from './inference.ts'
import { memberNodes, memberOf, nameOf } from './members.ts'
import { type Match, withMentioned } from './mentions.ts'
import { withOwners } from './owners.ts'

/**
 * Makes the struct that a class, an interface or a literal declares. Its declaration is written
 * again with the compiler's types in it, so inheritance and rules work as for any written type.
 */
export class Holders {
  readonly #inference: Inference

  constructor(inference: Inference) {
    this.#inference = inference
  }

  /** `undefined` while it is being made, which only a holder that is made from itself meets. */
  of(node: Syntax): Struct | undefined {
    const { tree, files, resolver } = this.#inference
    const symbol = tree.isDeclaration(node) ? this.#symbolOf(node) : undefined
    const nodes = symbol ? this.#declarationsOf(symbol) : [node]
    const type = resolver.refs
      .make(`holder ${tree.idOf(nodes[0]!)}`, [], files.placeOf(node.name ?? node), () =>
        symbol ? this.#declared(symbol, nodes) : this.#literal(node),
      )
      .get()
    return type.kind === 'struct' ? type : undefined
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
    const { tree, files, reacher } = this.#inference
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
          const ref = this.#inference.base(type, reacher.of(base), files.placeOf(base))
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
      added.has(this.#inference.origins.of(field)?.node?.parent as Syntax) &&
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
    const spreads = spreadsIn(node, inference)
    const lenders = lendersTo(node, inference)
    const around = { ...emptyStruct(owner.name), roles: owner.roles }
    for (const base of [around, ...lenders, ...[...spreads.values()].flat()])
      part.declaration.extends.push(part.standIn(resolver.refs.of(base, place), place))
    const struct = this.#assemble([part])
    const whole = tree.is(node.parent, 'TypeAliasDeclaration') && files.kindAt(node) === 'own'
    const binding = whole ? this.#bindingOf(node.parent) : undefined
    const written = tree
      .membersOf(node)
      .flatMap(
        (member) =>
          spreads.get(member)?.flatMap(({ fields }) => fields.map(({ name }) => name)) ?? [
            nameOf(member, tree),
          ],
      )
    const order = [...lenders.flatMap(({ fields }) => fields.map(({ name }) => name)), ...written]
    const fields = struct.fields.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
    return { ...struct, fields, declarations: binding ? [binding] : [], ancestors: [] }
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
      standIn(new LazyRef(() => this.#inference.origins.typeOfMember(member)), span)
    const nodes = memberNodes(node, tree)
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
    const inference = this.#inference
    const struct = declaredStruct(parts, inference.resolver)
    const copied = new Map<string, Match[]>()
    const fields = struct.fields.map((field) => {
      const { file, start } = field.place
      const part = parts.find(({ frame, nodes }) => frame.file === file && nodes.has(start))
      const member = field.own && part?.nodes.get(start)
      if (!member) return field
      inference.origins.note(field, member)
      const mentioned = withMentioned(field, member, struct, inference)
      copied.set(field.name, mentioned.matches)
      return mentioned.field
    })
    return withOwners({ ...struct, fields }, copied)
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
