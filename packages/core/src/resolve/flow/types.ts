import type { CompilerType, Named, Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import { List, Merged } from './containers.ts'
import type { Flow } from './flow.ts'
import { Frame } from './frame.ts'
import { Mapped } from './mapped.ts'
import { match } from './patterns.ts'
import { isSource } from './sources.ts'
import { containerType, standardType } from './standard-types.ts'
import { Constant, Listed, REST, textOf, type Value } from './value.ts'
import { Tagged } from './views.ts'

/** Past these, an instance of a generic counts as a package's type, which may hold anything that it was given. */
const MOST_INSTANCES = 2_000
const MOST_NESTED_INSTANCES = 24
const MOST_COMBINATIONS = 64

/** Works out which fields each written type is made from. The compiler says what shape they end up in. */
export class Types {
  readonly #flow: Flow
  readonly #instances = new Map<string, Cell>()
  readonly #counts = new Map<Syntax, number>()
  /** How many instances of generics it took to come to a frame. */
  readonly #depths = new Map<Frame, number>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  of(node: Syntax, frame: Frame): Cell {
    let cell = frame.cells.get(node)
    if (!cell) frame.cells.set(node, (cell = this.#flow.lazy(() => this.#evaluate(node, frame))))
    return cell
  }

  /** The type of a member. Of a written type, `Employee['income']` is a plain number, here as on the fast way. */
  ofMember(type: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, files } = flow
    const isPlain = (value: Value): boolean => {
      if (!isSource(value) || value.relation !== 'mention') return false
      const { member } = value.field
      const isWritten =
        member &&
        files.kindAt(member) === 'own' &&
        !tree.is(member.parent, 'ObjectLiteralExpression')
      return !!isWritten && !tree.mentionsTypeParameter(type)
    }
    return flow.cell((into) => {
      // A member is there even if its type holds nothing.
      into.include(flow.clean)
      into.include(flow.filter(this.of(type, frame), (value) => !isPlain(value)))
    })
  }

  /** `Row['pin']` gives a member the rule of that field, and what is inside it none. */
  fieldType(field: Cell): Cell {
    const { sources } = this.#flow
    return this.#flow.map(field, (value) =>
      isSource(value) && !value.isRead ? sources.changed(value, 'mention') : value,
    )
  }

  #evaluate(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const of = (part: Syntax | undefined): Cell => this.of(part!, frame)
    const kind = tree.compiler.kindOf(node)
    if (flow.byValue && /^(?:Any|Unknown|Object)Keyword$/.test(kind))
      return flow.byValue.unknown.alone
    if (kind.endsWith('Keyword') || kind === 'TemplateLiteralType' || kind === 'TypePredicate')
      return flow.clean
    switch (kind) {
      case 'LiteralType':
        return flow.constant(node.literal!.text).alone
      case 'ParenthesizedType':
      case 'OptionalType':
        return of(node.type)
      case 'RestType':
        return flow.items(of(node.type))
      case 'NamedTupleMember':
        return node.dotDotDotToken ? flow.items(of(node.type)) : of(node.type)
      case 'UnionType':
        return flow.join(...[...node.types!].map(of))
      case 'IntersectionType':
        return this.#intersection([...node.types!], frame)
      case 'ArrayType':
        return new List(flow, of(node.elementType), [], false).alone
      case 'TupleType': {
        const elements = [...node.elements!]
        const rest = elements.findIndex((one) => tree.is(one, 'RestType') || one.dotDotDotToken)
        const cells = elements.map(of)
        return new List(flow, flow.join(...cells), rest < 0 ? cells : cells.slice(0, rest), false)
          .alone
      }
      case 'TypeLiteral':
        return flow.declarations.instance(node, frame).alone
      case 'MappedType':
        return new Mapped(flow, node, frame).alone
      case 'FunctionType':
      case 'ConstructorType':
        return flow.functions.closure(node, frame).alone
      case 'TypeOperator':
        return tree.compiler.operatorOf(node) === 'KeyOfKeyword'
          ? flow.keys(flow.structureOf(of(node.type)))
          : of(node.type)
      case 'IndexedAccessType':
        return this.fieldType(this.indexed(node, frame))
      case 'ConditionalType':
        return this.#conditional(node, frame)
      case 'TypeQuery':
        return flow.expressions.of(node.exprName!, frame)
      case 'ThisType':
        return this.#self(node, frame)
      case 'TypeReference':
      case 'ExpressionWithTypeArguments':
      case 'ImportType':
        return this.#reference(node, frame)
      default:
        return flow.lost(
          this.mentionedIn(node, frame),
          (type) => `it comes from a type that is made from ${type} and isn't followed`,
          node,
        )
    }
  }

  #self(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const member = flow.variables.scopeOf(node) ?? node.parent
    const holder = flow.tree.closest(
      node,
      'ClassDeclaration',
      'ClassExpression',
      'InterfaceDeclaration',
    )
    return flow.join(
      frame.closest(member)?.given.get(member),
      holder ? flow.declarations.anyOf(holder) : flow.clean,
    )
  }

  #intersection(parts: Syntax[], frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    // In `K & string` and `Fields & {}`, the second part adds nothing.
    const telling = parts.filter(
      (part) =>
        !tree.compiler.kindOf(part).endsWith('Keyword') &&
        !(tree.is(part, 'TypeLiteral') && tree.membersOf(part).length === 0),
    )
    const [first = flow.clean, ...others] = telling.map((part) => this.of(part, frame))
    if (others.length === 0) return first
    const all = flow.join(first, ...others)
    return flow.cell((into) => {
      // `'pin' & keyof T` is no more than its first part.
      const isKey = (part: Syntax): boolean => tree.is(part, 'TypeOperator')
      const keys = telling.filter((part) => !isKey(part)).map((part) => this.of(part, frame))
      into.include(flow.notesOf(keys.length > 0 ? flow.join(...keys) : all))
      flow.structureOf(all).once(Boolean, () => into.add(new Merged(flow, [first, ...others])))
    })
  }

  /** The fields that `T[K]` names. */
  indexed({ objectType, indexType }: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const owners = this.of(objectType!, frame)
    if (tree.is(indexType, 'NumberKeyword'))
      return flow.join(flow.items(owners), flow.find(owners, REST))
    const isKnown = !tree.mentionsTypeParameter(objectType!)
    return flow.map(this.of(indexType!, frame), (key) => {
      const name = textOf(key)
      if (name === undefined)
        return key instanceof Constant || key.isStructure ? flow.readAny(owners) : undefined
      if (name === REST || /^\d+$/.test(name)) return flow.find(owners, name)
      const known = isKnown && flow.keyIn(tree.compiler.typeAt(objectType!), name)
      return flow.read(owners, known || flow.named(name))
    })
  }

  /** Both branches count, since the compiler doesn't say which it took. */
  #conditional(node: Syntax, outer: Frame): Cell {
    const flow = this.#flow
    const { tree } = flow
    const inferred = tree.within(node.extendsType!).filter((one) => tree.is(one, 'InferType'))
    const frame = inferred.length > 0 ? this.frameBelow(outer, node) : outer
    for (const { typeParameter } of inferred) {
      const twin = [...frame.given].find(([one]) => one.name!.text === typeParameter!.name!.text)
      frame.given.set(typeParameter!, twin?.[1] ?? flow.cell())
    }
    const target = (one: Syntax): Cell | undefined =>
      tree.is(one, 'InferType') ? frame.given.get(one.typeParameter!) : undefined
    if (inferred.length > 0)
      match(
        node.extendsType!,
        this.of(node.checkType!, outer),
        this.mentionedIn(node.checkType!, outer),
        target,
        flow,
      )
    const branches = [this.of(node.trueType!, frame), this.of(node.falseType!, outer)]
    return flow.join(
      ...branches.filter((_, at) => !tree.is(at ? node.falseType : node.trueType, 'NeverKeyword')),
    )
  }

  /** A frame that binds the type parameters which a mapped or a conditional type declares. */
  frameBelow(outer: Frame, node: Syntax): Frame {
    const frame = new Frame(this.#flow.solver.nextId(), node, outer)
    this.#depths.set(frame, this.#depths.get(outer) ?? 0)
    return frame
  }

  /** Every type and value that a written type names. */
  mentionedIn(node: Syntax, frame: Frame): Cell {
    const { tree } = this.#flow
    const isName = (one: Syntax): boolean =>
      tree.is(one, 'TypeReference', 'TypeQuery', 'ImportType')
    return this.#flow.join(
      ...tree
        .within(node)
        .filter(isName)
        .map((one) => this.of(one, frame)),
    )
  }

  #reference(node: Syntax, frame: Frame): Cell {
    const flow = this.#flow
    const { tree, files } = flow
    const path = node.typeName ?? node.qualifier ?? node.expression
    if (!path) return flow.packages.unseen(node)
    const name = path.right ?? path.name ?? path
    const symbol = tree.symbolAt(name)
    const declared = symbol ? tree.compiler.declarationsOf(symbol) : []
    if (!symbol || declared.length === 0) return flow.missing(name)
    if (node.isTypeOf) return flow.variables.ofSymbol(symbol, frame)
    const given = [...(node.typeArguments ?? [])].map((one) => this.of(one, frame))
    const home = declared[0]!.path
    const reference = { node, frame, name: symbol.name, path: home, arguments: given }
    const kind = files.kindOf(home)
    const alias =
      flow.project.isListedOpaque(symbol.name) &&
      declared.map((one) => one.node()).find((one) => tree.is(one, 'TypeAliasDeclaration'))
    const listed = alias ? new Listed(flow, alias).alone : undefined
    if (kind !== 'own')
      for (const adapter of flow.adapters) {
        const known = adapter.type?.(reference)
        if (known) return flow.join(known, listed)
      }
    const standard = tree.compiler.isStandard(home) ? standardType(reference, flow) : undefined
    const own =
      kind === 'library' ? undefined : this.#declaredAs(symbol, given, frame, kind === 'own')
    return flow.join(standard ?? own ?? flow.packages.described(given, home).alone, listed)
  }

  #declaredAs(symbol: Named, given: Cell[], frame: Frame, isOwn: boolean): Cell | undefined {
    const flow = this.#flow
    const { tree } = flow
    const nodes = tree.compiler.declarationsOf(symbol).map(({ node }) => node())
    const parameter = nodes.find((one) => tree.is(one, 'TypeParameter'))
    if (parameter) {
      const bound = frame.bound(parameter)
      const fallback = parameter.default ?? parameter.defaultType ?? parameter.constraint
      return bound ?? (fallback ? this.of(fallback, frame) : flow.clean)
    }
    if (nodes.some((one) => tree.is(one, 'EnumDeclaration', 'EnumMember')))
      return this.constantsOf(tree.compiler.declaredTypeOf(symbol))
    // A generated class or interface is a client, and holds no rows.
    const node = nodes.find(
      (one) => tree.is(one, 'TypeAliasDeclaration') || (isOwn && tree.isDeclaration(one)),
    )
    return (
      node &&
      this.instantiate(node, given, flow.variables.frameOf(node, frame), this.#depths.get(frame))
    )
  }

  /** An alias, a class or an interface with its type arguments. Each combination of their values is worked out once. */
  instantiate(node: Syntax, given: Cell[], outer: Frame, depth = 0): Cell {
    const flow = this.#flow
    if (given.length === 0) return this.#instance(node, [], outer, depth)
    return flow.cell((into) => {
      const seen: Value[][] = given.map(() => [])
      let count = 0
      const add = (at: number, value: Value): void => {
        seen[at]!.push(value)
        const combinations = seen.reduce<Value[][]>(
          (lists, values, position) =>
            lists.flatMap((list) =>
              (position === at ? [value] : values).map((one) => [...list, one]),
            ),
          [[]],
        )
        if (count > MOST_COMBINATIONS) return
        count += combinations.length
        const lists =
          count > MOST_COMBINATIONS
            ? [given]
            : combinations.map((values) => values.map((one) => one.alone))
        for (const cells of lists) into.include(this.#instance(node, cells, outer, depth))
      }
      for (const [at, cell] of given.entries()) {
        cell.each((value) => count > MOST_COMBINATIONS || add(at, value))
        flow.solver.whenSettled(() => {
          if (cell.values.length === 0) add(at, flow.constant(undefined))
        })
      }
    })
  }

  #instance(node: Syntax, given: Cell[], outer: Frame, depth: number): Cell {
    const flow = this.#flow
    const key = `${flow.tree.idOf(node)} ${outer.id} ${given.map(({ id }) => id).join()}`
    const known = this.#instances.get(key)
    if (known) return known
    const count = (this.#counts.get(node) ?? 0) + 1
    this.#counts.set(node, count)
    if (given.length > 0 && (count > MOST_INSTANCES || depth > MOST_NESTED_INSTANCES))
      return flow.packages.described(given).alone
    let cell: Cell
    if (flow.tree.isDeclaration(node)) {
      const instance = flow.declarations.instance(node, outer, given)
      if (given.length > 0) this.#depths.set(instance.frame, depth + 1)
      cell = instance.alone
    } else {
      const frame = node.typeParameters ? this.frameBelow(outer, node) : outer
      if (frame !== outer) this.#depths.set(frame, depth + 1)
      for (const [at, parameter] of [...(node.typeParameters ?? [])].entries())
        if (given[at]) frame.given.set(parameter, given[at])
      cell = Tagged.all(flow, this.of(node.type!, frame), node)
    }
    this.#instances.set(key, cell)
    return cell
  }

  /** `new Map<K, V>()` or `new Set<T>()` as its type arguments describe it. */
  container(name: string, given: Cell[]): Cell | undefined {
    return containerType(name, given, this.#flow)
  }

  /** The constants of a type that has no other values, as text. */
  literalsOf(type: CompilerType): string[] | undefined {
    const { tree } = this.#flow
    const texts = tree.optionsOf(type).map((option) => {
      const facts = tree.compiler.factsOf(option)
      if (facts.kind === 'null' || facts.kind === 'undefined') return facts.kind
      return facts.kind === 'primitive' && facts.literal !== undefined
        ? String(facts.literal)
        : undefined
    })
    return texts.includes(undefined) ? undefined : (texts as string[])
  }

  constantsOf(type: CompilerType): Cell {
    const flow = this.#flow
    return flow.join(
      ...(this.literalsOf(type) ?? [undefined]).map((text) => flow.constant(text).alone),
    )
  }
}
