import { memoized } from '../../../memoized.ts'
import type { CompilerType, Declared, Named, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import type { Flow } from '../flow.ts'

/** Levels of properties that are searched for a rule. */
const SEARCHED_LEVELS = 3
/** Ends the search in a generic type that grows for ever. */
const MOST_TYPES = 2_000

/** What a compiler's type says of the objects in it. Its lists and promises are looked through. */
export interface Shape {
  type: CompilerType
  objects: CompilerType[]
  /** Whether it is `any` or a type parameter, or has one among its members. */
  isOpen: boolean
  /** The type of the values under its index signature. */
  rest?: CompilerType
  properties: Map<string, Named[]>
}

/** Questions about the compiler's types, for values of which a type is all or part of what is known. */
export class Shapes {
  readonly #flow: Flow
  /** The types that are known to hold no rule. */
  readonly #free = new Set<CompilerType>()

  constructor(flow: Flow) {
    this.#flow = flow
  }

  readonly of = memoized((type: CompilerType): Shape => {
    const { tree, packages } = this.#flow
    const { compiler } = tree
    const leaves = tree.leavesOf(type).filter((leaf) => !packages.isScalar(leaf))
    const isOpen = (one: CompilerType): boolean =>
      tree.partsOf(one).some((part) => /^(?:any|error|generic)$/.test(compiler.factsOf(part).kind))
    const objects = leaves.filter(
      (leaf) => /^(?:object|intersection)$/.test(compiler.factsOf(leaf).kind) && !isOpen(leaf),
    )
    let properties: Shape['properties'] | undefined
    return {
      type,
      objects,
      isOpen: leaves.some(isOpen),
      get rest() {
        return objects
          .flatMap(compiler.indexesOf)
          .find(
            ({ key, value }) => tree.primitiveOf(key) && compiler.factsOf(value).kind !== 'never',
          )?.value
      },
      get properties() {
        if (properties) return properties
        properties = new Map()
        for (const { name, symbol } of objects.flatMap(compiler.propertiesOf))
          properties.set(name, [...(properties.get(name) ?? []), symbol])
        return properties
      },
    }
  })

  /** The types that an object of this shape can have under a name. */
  typesAt(shape: Shape, name: string): CompilerType[] {
    const { compiler } = this.#flow.tree
    const types = shape.properties.get(name)?.map(compiler.typeOf) ?? [shape.rest ?? []].flat()
    // The compiler gives each branch of a union the others' keys, as `undefined`.
    const isAbsent = (type: CompilerType): boolean =>
      /^(?:undefined|never)$/.test(compiler.factsOf(type).kind)
    return [...new Set(types)].filter((type) => !isAbsent(type))
  }

  /** The members that declare a property, if the compiler still knows them. */
  membersAt(shape: Shape, name: string): Syntax[] {
    return (shape.properties.get(name) ?? []).flatMap((one) => this.#kept(shape, one).members)
  }

  /** What those members hold. */
  declaredAt(shape: Shape, name: string): Cell {
    const { tree, project } = this.#flow
    const members = this.membersAt(shape, name)
    // A schema without tags says no more of a field than its type does.
    const isPlain = ({ parent }: Syntax): boolean =>
      tree.is(parent, 'ObjectLiteralExpression') && !project.mayHaveTags(parent)
    if (members.length > 0 && members.every(isPlain) && !this.isMethod(shape, name))
      return this.#flow.nothing
    const cells = (shape.properties.get(name) ?? []).map((one) => this.#kept(shape, one).own)
    const isLost = cells.length > 0 && !cells.some(Boolean)
    return isLost ? this.#flow.find(this.#tablesLike(shape), name) : this.#flow.join(...cells)
  }

  isMethod(shape: Shape, name: string): boolean {
    const { tree } = this.#flow
    return this.typesAt(shape, name)
      .flatMap((type) => tree.optionsOf(type))
      .some((type) => !!tree.symbolOf(type) && tree.compiler.resultsOf(type, 'call').length > 0)
  }

  /** The tables whose rows a type without declarations seems to be. */
  readonly #tablesLike = memoized((shape: Shape): Cell => {
    const flow = this.#flow
    const lost = [...shape.properties].filter(
      ([, [one]]) => flow.tree.keptDeclarations(one!).length === 0,
    )
    return flow.join(...flow.adapters.map((one) => one.rowsOf?.(lost.map(([name]) => name))))
  })

  #kept({ type }: Shape, property: Named): ReturnType<Flow['declarations']['keptBy']> {
    return this.#flow.declarations.keptBy(this.#flow.keyOf(type, property))
  }

  /** The names that JSON can have of such an object: no methods or getters, and nothing of a package's own class. */
  readonly dataNames = memoized((shape: Shape): string[] => {
    const { tree, files } = this.#flow
    const isData = (property: Named): boolean =>
      !tree.keptDeclarations(property).some(({ path, node }) => {
        const isPackaged = files.kindOf(path) === 'library'
        if (isPackaged && tree.compiler.isStandard(path)) return true
        return (
          tree.is(node(), 'MethodDeclaration', 'MethodSignature', 'GetAccessor') ||
          (isPackaged && tree.is(node().parent, 'ClassDeclaration'))
        )
      })
    if (shape.objects.every((one) => this.isPackagesOwn(one))) return []
    return [...shape.properties].filter(([, all]) => all.some(isData)).map(([name]) => name)
  })

  /** Whether a type is a package's class or interface. */
  isPackaged(type: CompilerType): boolean {
    const { tree, files } = this.#flow
    const name = tree.symbolOf(type)?.name
    return !!name && !name.startsWith('__') && files.kindOf(tree.homeOf(type)) !== 'own'
  }

  /** The same where no row of the project's is sent in it: `Stripe.Customer` has no type arguments, and `Reply<T>` has methods. */
  isPackagesOwn(type: CompilerType): boolean {
    const facts = this.#flow.tree.compiler.factsOf(type)
    if (facts.kind !== 'object' || !this.isPackaged(type)) return false
    const { tree } = this.#flow
    const isMethod = ({ node }: Declared): boolean =>
      tree.is(node(), 'MethodSignature', 'MethodDeclaration')
    return (
      facts.arguments.length === 0 ||
      tree.compiler
        .propertiesOf(type)
        .some(({ symbol }) => tree.keptDeclarations(symbol).some(isMethod))
    )
  }

  /** The project's class that a type is an instance of. */
  classOf(type: CompilerType): Syntax | undefined {
    const { tree, files } = this.#flow
    const declared = tree.partsOf(type).flatMap((part) => {
      const symbol = tree.symbolOf(part)
      return symbol ? tree.compiler.declarationsOf(symbol) : []
    })
    return declared
      .filter(({ path }) => files.kindOf(path) === 'own')
      .map(({ node }) => node())
      .find((node) => tree.is(node, 'ClassDeclaration', 'ClassExpression'))
  }

  /** False if no property at any depth comes from a file with tags or from a generator, or has lost its declaration. */
  mayHoldRules(type: CompilerType): boolean {
    const { tree, files } = this.#flow
    const reached = new Set([type])
    for (const one of reached) {
      if (this.#free.has(one)) continue
      const shape = this.of(one)
      for (const name of this.dataNames(shape)) {
        const declared = shape.properties
          .get(name)!
          .flatMap((symbol) => tree.keptDeclarations(symbol))
        const isTagged = ({ path }: Declared): boolean =>
          files.kindOf(path) === 'generated' ||
          (files.kindOf(path) === 'own' && files.mayHaveTags(path))
        if (declared.length === 0 || declared.some(isTagged)) return true
        for (const inner of this.typesAt(shape, name)) reached.add(inner)
      }
      if (shape.rest) reached.add(shape.rest)
      // A package's list class has its rows behind its type argument.
      for (const facts of shape.objects.map(tree.compiler.factsOf))
        for (const inner of facts.kind === 'object' ? facts.arguments : []) reached.add(inner)
      if (reached.size > MOST_TYPES) return true
    }
    for (const one of reached) this.#free.add(one)
    return false
  }

  /** Whether one of the project's files with rules declares a property of the type, or of a type near below it. */
  readonly mayHaveRules = memoized((type: CompilerType): boolean => {
    const { tree, files } = this.#flow
    const seen = new Set([type])
    let level = [type]
    for (let depth = 0; depth < SEARCHED_LEVELS; depth++) {
      const properties = level
        .flatMap((one) => this.of(one).objects)
        .filter((one) => !this.isPackaged(one))
        .flatMap(tree.compiler.propertiesOf)
        .map(({ symbol }) => ({
          symbol,
          own: tree.keptDeclarations(symbol).filter(({ path }) => files.kindOf(path) === 'own'),
        }))
      if (properties.some(({ own }) => own.some(({ path }) => files.mayHaveRules(path))))
        return true
      level = properties
        .filter(({ own }) => own.some(({ node }) => !tree.isFunction(node())))
        .map(({ symbol }) => tree.compiler.typeOf(symbol))
        .filter((one) => !seen.has(one) && seen.add(one))
    }
    return false
  })
}
