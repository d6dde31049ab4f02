import type { Compiler, CompilerType, Named, Syntax } from './compiler.ts'

const LITERALS = ['ObjectLiteralExpression', 'TypeLiteral']
const DECLARATIONS = ['ClassDeclaration', 'ClassExpression', 'InterfaceDeclaration']
const FUNCTIONS =
  /^(?:ArrowFunction|Function(?:Declaration|Expression)|MethodDeclaration|GetAccessor)$/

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
        return (node.propertyName ?? node.name)!.text
      default:
        return undefined
    }
  }

  #stringOf(node: Syntax | undefined): string | undefined {
    return this.is(node, 'StringLiteral', 'NoSubstitutionTemplateLiteral') ? node!.text : undefined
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

  propertyType(type: CompilerType, name: string): CompilerType | undefined {
    const property = this.compiler.propertiesOf(type).find((one) => one.name === name)
    return property && this.compiler.typeOf(property.symbol)
  }
}
