import type { Place } from '../../diagnostics/problem.ts'
import type { Host } from '../../host.ts'
import type { Primitive } from '../../model/model.ts'
import type { SourceFile } from '../../sources.ts'

/** A node of the compiler's tree. These properties have the same names in every version. */
export interface Syntax {
  readonly end: number
  readonly parent: Syntax
  readonly text?: string
  readonly name?: Syntax
  readonly propertyName?: Syntax
  readonly type?: Syntax
  readonly initializer?: Syntax
  readonly expression?: Syntax
  readonly body?: Syntax
  readonly literal?: Syntax
  readonly left?: Syntax
  readonly right?: Syntax
  readonly typeName?: Syntax
  readonly objectType?: Syntax
  readonly indexType?: Syntax
  readonly nameType?: Syntax
  readonly argumentExpression?: Syntax
  readonly moduleSpecifier?: Syntax
  readonly questionToken?: Syntax
  readonly dotDotDotToken?: Syntax
  readonly asteriskToken?: Syntax
  readonly operatorToken?: Syntax
  readonly operator?: number
  readonly operand?: Syntax
  readonly condition?: Syntax
  readonly whenTrue?: Syntax
  readonly whenFalse?: Syntax
  readonly tag?: Syntax
  readonly template?: Syntax
  readonly head?: Syntax
  readonly tryBlock?: Syntax
  readonly statement?: Syntax
  readonly thenStatement?: Syntax
  readonly elseStatement?: Syntax
  readonly tagName?: Syntax
  readonly attributes?: Syntax
  readonly exportClause?: Syntax
  readonly exprName?: Syntax
  readonly qualifier?: Syntax
  readonly isTypeOf?: boolean
  readonly elementType?: Syntax
  readonly checkType?: Syntax
  readonly extendsType?: Syntax
  readonly trueType?: Syntax
  readonly falseType?: Syntax
  readonly typeParameter?: Syntax
  readonly constraint?: Syntax
  /** A type parameter's default is `default` up to TypeScript 6, and `defaultType` in 7. */
  readonly default?: Syntax
  readonly defaultType?: Syntax
  readonly declarationList?: Syntax
  readonly declarations?: Iterable<Syntax>
  readonly elements?: Iterable<Syntax>
  readonly templateSpans?: Iterable<Syntax>
  readonly typeArguments?: Iterable<Syntax>
  readonly members?: Iterable<Syntax>
  readonly properties?: Iterable<Syntax>
  readonly parameters?: Iterable<Syntax>
  readonly typeParameters?: Iterable<Syntax>
  readonly arguments?: Iterable<Syntax>
  readonly modifiers?: Iterable<Syntax>
  readonly heritageClauses?: Iterable<Syntax>
  readonly types?: Iterable<Syntax>
  readonly statements?: Iterable<Syntax>
  getStart(): number
  forEachChild(visit: (child: Syntax) => unknown): unknown
}

/** One of the compiler's types. Equal types are one object. */
export interface CompilerType {
  readonly id: number
}

/** Something that has a name: a property, a variable, a type or a module. */
export interface Named {
  readonly name: string
}

/** Where something is declared. The node costs more than the path, so it is fetched on demand. */
export interface Declared {
  path: string
  node(): Syntax
}

export interface ObjectFacts {
  kind: 'object'
  /** The class, interface or literal that it is an instance of. */
  symbol?: Named
  mapped: boolean
  /** The arguments of a generic class or interface. */
  arguments: CompilerType[]
}

/** What kind of type something is. `error` is the `any` that a mistake leads to. */
export type Facts =
  | Primitive
  | ObjectFacts
  | { kind: 'error' | 'any' | 'never' | 'null' | 'undefined' | 'symbol' | 'generic' }
  | { kind: 'union' | 'intersection'; members: CompilerType[] }
  | { kind: 'array'; element: CompilerType }
  | { kind: 'tuple'; elements: { type: CompilerType; optional: boolean; rest: boolean }[] }

export interface Property {
  name: string
  symbol: Named
  optional: boolean
}

export interface IndexSignature {
  key: CompilerType
  value: CompilerType
}

/** What we ask of a program of the project's TypeScript, whichever version that is. */
export interface Compiler {
  /** Every file of the program. */
  readonly paths: readonly string[]
  file(path: string): Syntax | undefined
  pathOf(node: Syntax): string
  /** Whether a file is one of the compiler's own `lib` files. */
  isStandard(path: string): boolean
  /** The name of a node's `SyntaxKind`. Its number differs between versions. */
  kindOf(node: Syntax): string
  /** The same for the operator of `a + b`, `!a` or `keyof T`. */
  operatorOf(node: Syntax): string
  /** The modules that a file imports, and the files that they lead to. */
  importsOf(path: string): { specifier: string; path?: string }[]
  /** Whether a file has a syntax error. */
  failsToParse(path: string): boolean
  /** The files that can change a type without being imported. */
  readonly ambient: readonly string[]

  /** What each name stands for, through imports. `null` is an import that leads nowhere. */
  symbolsAt(nodes: Syntax[]): (Named | null | undefined)[]
  declarationsOf(symbol: Named): Declared[]
  /** Whether a name stands for a module, a namespace or an enum, and for nothing else. */
  isNamespace(symbol: Named): boolean
  exportsOf(module: Named): Map<string, Named>
  /** The properties that a mapped, spread or merged one was copied from. */
  rootsOf(property: Named): Named[]
  isReadonly(property: Named): boolean

  typeAt(node: Syntax): CompilerType
  typeOf(symbol: Named): CompilerType
  declaredTypeOf(symbol: Named): CompilerType
  factsOf(type: CompilerType): Facts
  /** Those with string names. */
  propertiesOf(type: CompilerType): Property[]
  indexesOf(type: CompilerType): IndexSignature[]
  /** What a function gives, or with `new` a class. Empty for any other type. */
  resultsOf(type: CompilerType, how: 'call' | 'new'): CompilerType[]
  basesOf(declared: CompilerType): CompilerType[]
  textOf(type: CompilerType): string
  /**
   * Programs are made with `strictNullChecks`, without which the compiler forgets every null. Where
   * the project has that off, this gives a program that accepts all that the project's `tsc` does.
   */
  withoutNullChecks?(): Compiler
}

/** Why there is no compiler, worded to follow "because". */
export interface Unavailable {
  reason: string
  mend: string
}

/** Starts compilers when they are first needed, and keeps each for as long as its files stand still. */
export interface Compilers {
  /** A program that holds the file as it is given. `configFiles` start with the tsconfig, and `place` is blamed for a failure. It holds the files of `others` too. */
  programFor(
    file: SourceFile,
    configFiles: readonly string[],
    place: Place,
    others?: readonly string[],
  ): Compiler | Unavailable
  /** Files may have changed. */
  refresh(): void
  /** Ends every compiler. The next question starts one again. */
  close(): void
}

/** A host that can also reach a project's TypeScript and its Prisma schemas. */
export interface InferringHost extends Host {
  compilers?: Compilers
  /** The `.prisma` files below a folder. */
  prismaFiles?(directory: string): string[]
  /** Whether any permission tag can bear on these files, or on an editor's text. It reads text alone. */
  hasPermissionTags?(paths: readonly string[], unsaved?: string): boolean
}
