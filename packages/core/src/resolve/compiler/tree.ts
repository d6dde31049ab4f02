import { memoized } from '../../memoized.ts'
import type { Primitive } from '../../model/model.ts'
import type { Compiler, CompilerType, Declared, Named, Property, Syntax } from './compiler.ts'

const CONTAINERS = /^(?:(?:Readonly)?(?:Array|Set|Map)|Promise(?:Like)?|(?:Async)?Iterable)$/
/** Ends the search in a list type that grows for ever. */
const MOST_LEAVES = 10_000
const LITERALS = ['ObjectLiteralExpression', 'TypeLiteral']
const DECLARATIONS = ['ClassDeclaration', 'ClassExpression', 'InterfaceDeclaration']
const FUNCTIONS =
  /^(?:ArrowFunction|Function(?:Declaration|Expression)|MethodDeclaration|[GS]etAccessor|Constructor)$/

const MEMBERS =
  /^(?:Property(?:Declaration|Signature|Assignment)|ShorthandPropertyAssignment|[GS]etAccessor|Method(?:Declaration|Signature)|IndexSignature)$/

const WRAPPERS = /^(?:Parenthesized|As|TypeAssertion|NonNull|Satisfies)Expression$/

export interface Decorator {
  node: Syntax
  name: string
  /** The file that declares it. */
  path: string
  arguments: Syntax[]
}

/** Questions about the compiler's tree and types that several parts ask. */
export class Tree {
  readonly compiler: Compiler
  readonly #ids = new Map<Syntax, number>()

  constructor(compiler: Compiler) {
    this.compiler = compiler
  }

  is(node: Syntax | undefined, ...kinds: string[]): boolean {
    return !!node && kinds.includes(this.compiler.kindOf(node))
  }

  isLiteral(node: Syntax | undefined): boolean {
    return this.is(node, ...LITERALS)
  }

  isDeclaration(node: Syntax | undefined): boolean {
    return this.is(node, ...DECLARATIONS)
  }

  /** A holder is what declares fields: a literal, a class or an interface. */
  isHolder(node: Syntax | undefined): boolean {
    return this.isLiteral(node) || this.isDeclaration(node)
  }

  isFunction(node: Syntax): boolean {
    return FUNCTIONS.test(this.compiler.kindOf(node))
  }

  /** The holder of a member, or of a parameter property. */
  holderOf(member: Syntax): Syntax | undefined {
    const holder = this.is(member, 'Parameter') ? member.parent.parent : member.parent
    return this.isHolder(holder) ? holder : undefined
  }

  membersOf(holder: Syntax): Syntax[] {
    return [...(holder.members ?? holder.properties ?? [])]
  }

  idOf(node: Syntax): number {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#ids.size)
    return this.#ids.get(node)!
  }

  /** The nodes around one, innermost first. */
  *above(node: Syntax): Generator<Syntax> {
    for (let outer = node.parent; outer; outer = outer.parent) yield outer
  }

  closest(node: Syntax, ...kinds: string[]): Syntax | undefined {
    for (const outer of this.above(node)) if (this.is(outer, ...kinds)) return outer
    return undefined
  }

  /** A node and all inside it, apart from what is below a node that `enters` refuses. */
  within(node: Syntax, enters: (node: Syntax) => boolean = () => true): Syntax[] {
    const found: Syntax[] = []
    for (const pending = [node]; pending.length > 0;) {
      const next = pending.pop()!
      const children: Syntax[] = []
      found.push(next)
      if (enters(next)) next.forEachChild((child) => void children.push(child))
      for (const child of children.reverse()) pending.push(child)
    }
    return found
  }

  /** The outermost node that covers exactly this stretch, or else the innermost around it. */
  nodeAt(file: Syntax, start: number, end: number): Syntax {
    for (let node = file; ;) {
      const inner = node.forEachChild((child) =>
        child.end >= end && child.getStart() <= start ? child : undefined,
      ) as Syntax | undefined
      if (!inner) return node
      if (inner.end === end && inner.getStart() === start) return inner
      node = inner
    }
  }

  /** An expression without the brackets, casts and `!` around it. */
  unwrapped(node: Syntax): Syntax {
    return WRAPPERS.test(this.compiler.kindOf(node)) ? this.unwrapped(node.expression!) : node
  }

  /** The first declaration of what a name stands for. */
  declarationOf(name: Syntax): Syntax | undefined {
    const symbol = this.symbolAt(name)
    return symbol ? this.compiler.declarationsOf(symbol)[0]?.node() : undefined
  }

  /** The function with a body that a call names, if the name alone tells. */
  functionCalledBy({ expression }: Syntax): Syntax | undefined {
    const symbol = this.symbolAt(expression!.name ?? expression!)
    return (symbol ? this.compiler.declarationsOf(symbol) : [])
      .map(({ node }) => node().initializer ?? node())
      .find((one) => this.isFunction(one) && one.body)
  }

  /** The call that a node is an argument of, by itself or inside an object of options. */
  callGiven(node: Syntax): Syntax | undefined {
    const { parent } = node
    if (this.is(parent, 'CallExpression', 'NewExpression'))
      return parent.expression === node ? undefined : parent
    const isPart =
      this.is(parent, 'PropertyAssignment', 'ObjectLiteralExpression') ||
      WRAPPERS.test(this.compiler.kindOf(parent))
    return isPart ? this.callGiven(parent) : undefined
  }

  /** The decorators of a class, a member or a parameter, by what their names stand for. */
  decoratorsOf({ modifiers = [] }: Syntax): Decorator[] {
    return [...modifiers]
      .filter((one) => this.is(one, 'Decorator'))
      .map(({ expression }) => {
        const callee = this.is(expression, 'CallExpression') ? expression!.expression! : expression!
        const symbol = this.symbolAt(callee.name ?? callee)
        return {
          node: expression!,
          name: symbol?.name ?? callee.text ?? '',
          path: (symbol && this.compiler.declarationsOf(symbol)[0]?.path) ?? '',
          arguments: [...(expression!.arguments ?? [])],
        }
      })
  }

  /** An expression, or for the name of a constant the expression that it was given. */
  definitionOf(expression: Syntax): Syntax {
    const node = this.unwrapped(expression)
    const declared = this.is(node, 'Identifier', 'PropertyAccessExpression')
      ? this.declarationOf(node.name ?? node)
      : undefined
    const value = this.is(declared, 'ExportAssignment')
      ? declared!.expression
      : this.is(declared, 'Parameter')
        ? undefined
        : declared?.initializer
    const inner = value && this.unwrapped(value)
    return (
      (this.is(inner, 'Identifier') && this.declarationOf(inner!)?.initializer) || inner || node
    )
  }

  /** What an object literal, or a constant that holds one, has written under a name. */
  optionIn(literal: Syntax | undefined, name: string): Syntax | undefined {
    const node = literal && this.definitionOf(literal)
    const members = this.is(node, 'ObjectLiteralExpression') ? this.membersOf(node!) : []
    const member = members.find((one) => this.nameOf(one) === name)
    return member && (member.initializer ?? (this.isFunction(member) ? member : member.name))
  }

  /** The last name of what a call calls. */
  calleeOf({ expression }: Syntax): string {
    return (expression!.name ?? expression!).text ?? ''
  }

  /** The name in `x.name`, `x['name']`, `T['name']` or `{ name } = x`. */
  accessedBy(node: Syntax): string | undefined {
    switch (this.compiler.kindOf(node)) {
      case 'PropertyAccessExpression':
        return node.name!.text
      case 'QualifiedName':
        return node.right!.text
      case 'ElementAccessExpression':
        return this.#stringOf(node.argumentExpression)
      case 'IndexedAccessType':
        return this.#stringOf(node.indexType!.literal)
      case 'BindingElement':
        return this.#keyOf(node.propertyName ?? node.name)
      default:
        return undefined
    }
  }

  /** A member's name. `undefined` for a computed one that is no constant string or number. */
  nameOf({ name }: Syntax): string | undefined {
    return this.#keyOf(name)
  }

  #keyOf(name: Syntax | undefined): string | undefined {
    if (!this.is(name, 'ComputedPropertyName')) return name?.text
    const facts = this.compiler.factsOf(this.compiler.typeAt(name!.expression!))
    return facts.kind === 'primitive' && facts.literal !== undefined
      ? String(facts.literal)
      : undefined
  }

  /** The nodes that declare a holder's members, parameter properties included. */
  memberNodes(holder: Syntax): Syntax[] {
    return this.membersOf(holder).flatMap((node) => {
      const [key] = this.is(node, 'IndexSignature') ? node.parameters! : []
      // What only a symbol can reach is never sent.
      if (this.is(key?.type, 'SymbolKeyword')) return []
      if (!this.is(node, 'Constructor'))
        return MEMBERS.test(this.compiler.kindOf(node)) ? [node] : []
      return [...node.parameters!].filter((parameter) =>
        this.modifiersOf(parameter).some((word) => word !== 'Decorator'),
      )
    })
  }

  /** Such as `Static`, `Readonly` and `Decorator`. */
  modifiersOf({ modifiers }: Syntax): string[] {
    return [...(modifiers ?? [])].map((word) => this.compiler.kindOf(word).replace('Keyword', ''))
  }

  /** What a name stands for. `null` is an import that leads nowhere. */
  symbolAt(name: Syntax): Named | null | undefined {
    return this.compiler.symbolsAt([name])[0]
  }

  /** Whether a type names a type parameter that is declared outside it. */
  mentionsTypeParameter(type: Syntax): boolean {
    const references = this.within(type).filter((node) => this.is(node, 'TypeReference'))
    const names = references.map(({ typeName }) => typeName!)
    return this.compiler.symbolsAt(names).some((symbol) => {
      const [declared] = symbol ? this.compiler.declarationsOf(symbol) : []
      if (declared?.path !== this.compiler.pathOf(type)) return false
      const node = declared.node()
      return this.is(node, 'TypeParameter') && (node.end > type.end || node.end <= type.getStart())
    })
  }

  #stringOf(node: Syntax | undefined): string | undefined {
    const isConstant = this.is(
      node,
      'StringLiteral',
      'NoSubstitutionTemplateLiteral',
      'NumericLiteral',
    )
    return isConstant ? node!.text : undefined
  }

  /** The members of a union, or the type itself. */
  optionsOf(type: CompilerType): CompilerType[] {
    const facts = this.compiler.factsOf(type)
    return facts.kind === 'union' ? facts.members : [type]
  }

  /** The same, with intersections taken apart too. */
  partsOf(type: CompilerType): CompilerType[] {
    const facts = this.compiler.factsOf(type)
    return 'members' in facts ? facts.members.flatMap((member) => this.partsOf(member)) : [type]
  }

  stringsOf(types: CompilerType[]): string[] {
    return types
      .flatMap((type) => this.optionsOf(type))
      .map((type) => this.compiler.factsOf(type))
      .flatMap((facts) =>
        facts.kind === 'primitive' && typeof facts.literal === 'string' ? facts.literal : [],
      )
  }

  symbolOf(type: CompilerType): Named | undefined {
    const facts = this.compiler.factsOf(type)
    return facts.kind === 'object' ? facts.symbol : undefined
  }

  /** The file that first declares an object type. */
  homeOf(type: CompilerType): string {
    const symbol = this.symbolOf(type)
    return (symbol && this.compiler.declarationsOf(symbol)[0]?.path) ?? ''
  }

  /** The property of that name in each member of a union. */
  propertiesNamed(type: CompilerType, name: string): Property[] {
    return this.optionsOf(type).flatMap((option) =>
      /^(?:object|intersection|array|tuple)$/.test(this.compiler.factsOf(option).kind)
        ? (this.#propertiesByName(option).get(name) ?? [])
        : [],
    )
  }

  readonly #propertiesByName = memoized(
    (type: CompilerType): Map<string, Property> =>
      new Map(this.compiler.propertiesOf(type).map((one) => [one.name, one])),
  )

  propertyType(type: CompilerType, name: string): CompilerType | undefined {
    const [property] = this.propertiesNamed(type, name)
    return property && this.compiler.typeOf(property.symbol)
  }

  /** Where the properties are declared that this one was copied from, if the compiler still knows. */
  keptDeclarations(property: Named): Declared[] {
    return this.compiler.rootsOf(property).flatMap(this.compiler.declarationsOf)
  }

  /** The type of the items of a list, a set, a map or a promise. Other types hold none. */
  itemTypesOf(type: CompilerType): CompilerType[] | undefined {
    const facts = this.compiler.factsOf(type)
    if (facts.kind === 'array') return [facts.element]
    if (facts.kind === 'tuple') return facts.elements.map((element) => element.type)
    const isContainer =
      facts.kind === 'object' &&
      CONTAINERS.test(facts.symbol?.name ?? '') &&
      this.compiler.isStandard(this.homeOf(type))
    return isContainer ? facts.arguments : undefined
  }

  /** Whether a type is a list, or a promise of one. */
  isListOnceAwaited(type: CompilerType): boolean {
    return this.optionsOf(type).some((option) => {
      const [first] = this.itemTypesOf(option) ?? []
      const isPromise = this.symbolOf(option)?.name.startsWith('Promise')
      return !!first && (!isPromise || this.isListOnceAwaited(first))
    })
  }

  /** What is left of a type without its unions, lists and promises: `User` and `null` of `Promise<User[] | null>`. */
  leavesOf(type: CompilerType): CompilerType[] {
    const all = new Set([type])
    const leaves: CompilerType[] = []
    for (const one of all) {
      const facts = this.compiler.factsOf(one)
      const inner = facts.kind === 'union' ? facts.members : this.itemTypesOf(one)
      if (!inner) leaves.push(one)
      else if (all.size < MOST_LEAVES) for (const part of inner) all.add(part)
    }
    return leaves
  }

  /** Whether a type is mapped, and gives each key the same value, as `Record<K, V>` does. */
  readonly isRecord = memoized((type: CompilerType): boolean => {
    const objects = this.optionsOf(type)
      .map((one) => this.compiler.factsOf(one))
      .filter((facts) => facts.kind === 'object')
    return (
      objects.length > 0 &&
      objects.every(({ mapped, symbol }) => {
        const node = mapped && symbol ? this.compiler.declarationsOf(symbol)[0]?.node() : undefined
        const key = node?.typeParameter?.name!.text
        return (
          !!node?.type && !this.within(node.type).some(({ typeName }) => typeName?.text === key)
        )
      })
    )
  })

  /** A string, a number, a boolean or a bigint, branded or not. */
  primitiveOf(type: CompilerType): Primitive | undefined {
    return this.partsOf(type)
      .map((part) => this.compiler.factsOf(part))
      .find((facts) => facts.kind === 'primitive')
  }
}
