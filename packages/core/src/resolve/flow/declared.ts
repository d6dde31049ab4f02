import type { Syntax } from '../compiler/compiler.ts'
import { Constructed } from './by-value/constructed.ts'
import { Typed } from './by-value/typed.ts'
import type { Cell } from './cell.ts'
import { MutableObject } from './containers.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { inferTypeArguments } from './patterns.ts'
import { isDeclaring } from './sources.ts'
import { type Call, ITEM, type Key, type Layer, REST, Value } from './value.ts'

/** A value of which only its written type is known: a class, an interface or an object type. */
export class Declared extends Value {
  /** The declarations that are merged into it. The first stands for all. */
  readonly nodes: Syntax[]
  readonly frame: Frame
  readonly #members: Map<string, Syntax[]>
  #bases?: Cell
  #discriminants?: { name: string; texts: string[] }[]

  constructor(flow: Flow, nodes: Syntax[], frame: Frame) {
    super(flow)
    this.nodes = nodes
    this.frame = frame
    this.#members = membersByName(nodes, false, flow)
  }

  /** What it extends or implements. */
  get bases(): Cell {
    const { flow, frame } = this
    const bases = this.nodes
      .flatMap((node) => [...(node.heritageClauses ?? [])])
      .flatMap((clause) => [...clause.types!])
    return (this.#bases ??= flow.lazy(() =>
      flow.join(...bases.map((base) => flow.declarations.baseAt(base, frame))),
    ))
  }

  protected fill(key: Key, into: Cell): void {
    const { flow } = this
    const { name } = key
    const members = this.#members.get(name) ?? []
    const implementers = this.#implementersOf(members)
    if (implementers.length > 0) return into.include(flow.find(flow.join(...implementers), name))
    for (const member of members) into.include(valueOfMember(member, this.frame, flow))
    const fields = members.filter((member) => !isMethod(member, flow))
    if (fields.length > 0)
      into.add(
        flow.sources.declaring(this.nodes[0]!, name, fields[0], fields.some(flow.project.hasRule)),
      )
    if (members.length > 0) return

    const inherited = flow.findInside(this.bases, flow.named(name))
    // The struct of this type has the inherited field, with the rules that hold for it here.
    into.include(
      flow.map(inherited, (value) =>
        isDeclaring(value) && name !== ITEM
          ? flow.sources.declaring(
              this.nodes[0]!,
              value.field.name === REST ? REST : name,
              value.field.member,
              value.field.isRuled,
            )
          : value,
      ),
    )
    const isIndexed = this.#members.has(REST) && name !== ITEM
    if (isIndexed || key.properties)
      flow.solver.whenSettled(() => {
        if (inherited.values.length > 0) return
        into.include(
          isIndexed ? this.read(flow.named(REST)) : flow.findInside(this.#ownBases(key), key),
        )
      })
  }

  /** Where values decide, a method without a body stands for those of the classes that implement it. */
  #implementersOf(members: Syntax[]): Cell[] {
    const { flow } = this
    const { tree } = flow
    const isAbstract = (member: Syntax): boolean =>
      isMethod(member, flow) && !member.body && !member.initializer
    if (!flow.byValue || members.length === 0 || !members.every(isAbstract)) return []
    const name = tree.nameOf(members[0]!)
    return flow.byValue.surroundings
      .implementersOf(this.nodes[0]!)
      .filter((one) =>
        tree.membersOf(one).some((member) => tree.nameOf(member) === name && !isAbstract(member)),
      )
      .map((one) => flow.declarations.anyOf(one))
  }

  override get instanceOf(): Syntax | undefined {
    return this.nodes.find((node) => this.flow.tree.is(node, 'ClassDeclaration', 'ClassExpression'))
  }

  /** Only a base that was worked out by a package can have a field that a search by name doesn't find. */
  #ownBases(key: Key): Cell {
    const { flow } = this
    const kept = flow.declarations.keptBy(key)
    return kept.own || kept.isPackaged ? flow.nothing : this.bases
  }

  protected override fillKeys(into: Cell): void {
    const { flow } = this
    const isNoData = (member: Syntax): boolean =>
      isMethod(member, flow) ||
      (!!flow.byValue &&
        (flow.tree.is(member, 'GetAccessor', 'SetAccessor') || flow.byValue.isLeftOut(member)))
    for (const [name, members] of this.#members)
      if (!members.every(isNoData)) into.add(flow.constant(name))
    into.include(flow.keys(flow.structureOf(this.bases)))
  }

  override layers(): Layer[] {
    return [this.nodes[0]!]
  }

  override call(call: Call): Cell | undefined {
    const { tree, functions } = this.flow
    const signatures = this.nodes
      .flatMap((node) => tree.membersOf(node))
      .filter((one) => tree.is(one, 'CallSignature'))
    const results = signatures.map((one) => functions.closure(one, this.frame).call(call))
    return results.length > 0 ? this.flow.join(...results) : undefined
  }

  /** Its members that are written with one constant as their type: `kind: 'card'`. */
  discriminants(): { name: string; texts: string[] }[] {
    const { tree, types } = this.flow
    return (this.#discriminants ??= [...this.#members].flatMap(([name, [member]]) => {
      const { type } = member!
      const mayBeConstant = tree.is(type, 'LiteralType') || tree.is(type?.typeName, 'QualifiedName')
      const texts = mayBeConstant && types.literalsOf(tree.compiler.typeAt(type!))
      return texts && !isMethod(member!, this.flow) ? { name, texts } : []
    }))
  }
}

function membersByName(nodes: Syntax[], isStatic: boolean, { tree }: Flow): Map<string, Syntax[]> {
  const members = new Map<string, Syntax[]>()
  for (const member of nodes.flatMap((node) => tree.memberNodes(node))) {
    const name = tree.is(member, 'IndexSignature') ? REST : tree.nameOf(member)
    if (name !== undefined && tree.modifiersOf(member).includes('Static') === isStatic)
      members.set(name, [...(members.get(name) ?? []), member])
  }
  return members
}

function isMethod(member: Syntax, { tree }: Flow): boolean {
  return (
    tree.is(member, 'MethodDeclaration', 'MethodSignature') ||
    tree.is(
      member.type ?? member.initializer,
      'FunctionType',
      'ArrowFunction',
      'FunctionExpression',
    )
  )
}

/** What a member holds, by its written type or else by the code that gives it a value. */
function valueOfMember(member: Syntax, frame: Frame, flow: Flow): Cell {
  const { tree, functions } = flow
  if (tree.is(member, 'SetAccessor')) return flow.nothing
  if (tree.is(member, 'MethodDeclaration', 'MethodSignature')) {
    const isOverloaded =
      !!member.body &&
      tree
        .membersOf(member.parent)
        .some(
          (one) =>
            one !== member &&
            tree.is(one, 'MethodDeclaration') &&
            !one.body &&
            one.name!.text === member.name!.text,
        )
    return functions.closure(member, frame, isOverloaded).alone
  }
  // A static field is a variable of its module.
  const isStatic =
    tree.is(member, 'PropertyDeclaration') && tree.modifiersOf(member).includes('Static')
  if (isStatic) return flow.variables.variable(member, flow.variables.frameOf(member))
  const { byValue } = flow
  if (byValue && (member.body || (member.initializer && isMethod(member, flow))))
    return functions.closure(member, frame).anyResult()
  if (byValue && member.type)
    return flow.join(flow.clean, byValue.types.ofWritten(member.type, frame))
  if (byValue && tree.is(member.initializer, 'NewExpression'))
    return flow.join(
      byValue.shared(functions.closure(member, frame).anyResult()),
      byValue.types.ofNode(member),
    )
  if (member.type) return flow.types.ofMember(member.type, frame)
  if (tree.is(member, 'Parameter'))
    return member.initializer ? flow.expressions.of(member.initializer, frame) : flow.clean
  // `new Collection<Book>(this)` has its type written in it.
  const written = tree.is(member.initializer, 'NewExpression') && member.initializer!.typeArguments
  if (written) {
    const { expression } = member.initializer!
    const given = [...written].map((one) => flow.types.of(one, frame))
    return (
      flow.types.container(expression!.text ?? '', given) ??
      flow.declarations.instancesOf(flow.expressions.of(expression!, frame), given)
    )
  }
  const first = functions.closure(member, frame).anyResult()
  if (
    !tree.is(member, 'PropertyDeclaration') ||
    isMethod(member, flow) ||
    hasConstantStart(member, flow)
  )
    return first
  // `code; constructor(user: User) { this.code = user.pin }`
  const assigned = tree
    .within(member.parent)
    .filter(
      (node) =>
        tree.is(node, 'BinaryExpression') &&
        tree.is(node.left!.expression, 'ThisKeyword') &&
        tree.accessedBy(node.left!) === member.name!.text,
    )
    .map((node) => flow.expressions.of(node, flow.variables.frameOf(node, frame)))
  return flow.join(first, ...assigned)
}

/** `name = ''` has its type written as plainly as `name: string`. */
function hasConstantStart({ initializer }: Syntax, { tree }: Flow): boolean {
  return (
    !!initializer && /Literal$|^(?:True|False|Null)Keyword$/.test(tree.compiler.kindOf(initializer))
  )
}

/** What a constructor and methods write to one object. For a macro, the class decides, so only code sees it. */
class Instance extends MutableObject {
  protected override fill(key: Key, into: Cell): void {
    if (key.inCode || !key.properties) super.fill(key, into)
  }

  override layers(): Layer[] {
    return []
  }
}

/** One of the project's classes, as a value. */
export class ClassValue extends Value {
  readonly node: Syntax
  readonly frame: Frame

  constructor(flow: Flow, node: Syntax, frame: Frame) {
    super(flow)
    this.node = node
    this.frame = frame
  }

  get #base(): Cell {
    const { flow } = this
    const base = flow.declarations.extendedBy(this.node)
    return base ? flow.expressions.of(base.expression!, this.frame) : flow.nothing
  }

  protected fill({ name }: Key, into: Cell): void {
    const { flow } = this
    const members = membersByName([this.node], true, flow).get(name)
    if (name === 'prototype') into.include(flow.declarations.instanceOf(this)!)
    else if (members)
      for (const member of members) into.include(valueOfMember(member, this.frame, flow))
    else
      into.include(
        flow.find(
          flow.filter(this.#base, (base) => base instanceof ClassValue),
          name,
        ),
      )
  }

  override inner(): Cell[] {
    return [this.flow.declarations.instanceOf(this)!]
  }

  get #ownConstructor(): Syntax | undefined {
    const { tree } = this.flow
    return tree.membersOf(this.node).find((member) => tree.is(member, 'Constructor') && member.body)
  }

  construct(call: Call): Cell {
    const { flow, node } = this
    const parameters = [...(this.#ownConstructor?.parameters ?? [])]
    const passed = parameters.map(
      (_, at) => call.arguments[Math.min(at, call.spreadFrom ?? at)] ?? flow.nothing,
    )
    const inferred = [
      ...inferTypeArguments([...(node.typeParameters ?? [])], parameters, passed, flow).values(),
    ]
    const typeArguments = inferred.map((cell, at) => flow.join(cell, call.typeArguments?.[at]))
    const declared = flow.types.instantiate(node, typeArguments, this.frame)
    const self = flow.byValue
      ? Typed.all(
          flow,
          new Constructed(flow, node, declared).alone,
          flow.tree.compiler.typeAt(node),
        )
      : flow.join(declared, new Instance(flow).alone)
    this.initialize(self, call)
    return self
  }

  /** Runs the constructor on an object. */
  initialize(self: Cell, call: Call): void {
    const { flow } = this
    const { tree } = flow
    for (const member of tree.membersOf(this.node)) {
      const name =
        tree.is(member, 'PropertyDeclaration') && member.initializer && tree.nameOf(member)
      if (!name || tree.modifiersOf(member).includes('Static') || isMethod(member, flow)) continue
      // Each object gets a list of its own from `lines: string[] = []`.
      const first = flow.lazy(() => {
        const run = flow.functions
          .closure(member, this.frame)
          .run({ ...call, receiver: self, arguments: [], typeArguments: undefined })
        return flow.expressions.of(member.initializer!, run)
      })
      self.each((target) => target.write(name, first))
    }
    for (const member of tree.membersOf(this.node)) {
      const name =
        tree.is(member, 'GetAccessor', 'SetAccessor') && member.body && tree.nameOf(member)
      if (!name || tree.modifiersOf(member).includes('Static')) continue
      // A getter reads this very object, and a setter gets what is written to it.
      const given = tree.is(member, 'SetAccessor')
        ? [flow.sources.read(flow.find(self, flow.namedInCode(name)), undefined)]
        : []
      const result = flow.functions
        .closure(member, this.frame)
        .call({ node: call.node, frame: call.frame, receiver: self, arguments: given })
      if (given.length === 0 && !flow.byValue) self.each((target) => target.write(name, result))
    }
    const constructor = this.#ownConstructor
    if (!constructor)
      return this.#base.each(
        (base) => base instanceof ClassValue && base !== this && base.initialize(self, call),
      )
    const run = flow.functions
      .closure(constructor, this.frame)
      .run({ ...call, receiver: self, typeArguments: undefined })
    for (const parameter of flow.tree.memberNodes(this.node))
      if (parameter.parent === constructor)
        self.each((target) =>
          target.write(parameter.name!.text!, flow.variables.variable(parameter, run)),
        )
    for (const one of flow.tree.within(constructor.body!))
      if (flow.tree.is(one, 'CallExpression') && flow.tree.is(one.expression, 'SuperKeyword'))
        flow.expressions.of(one, run).demand()
  }
}
