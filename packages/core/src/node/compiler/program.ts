import type ts from 'typescript'
import type {
  Compiler,
  CompilerType,
  Declared,
  Facts,
  IndexSignature,
  Named,
  Property,
  Syntax,
} from '../../resolve/compiler/compiler.ts'
import { memoized } from '../../memoized.ts'
import type { Dialect } from './dialect.ts'
import { factsOf, unwrapped } from './type-facts.ts'

/** A component is given to the compiler as its script, under a name that `./A.vue` resolves to. */
export function scriptPath(path: string): string {
  return path.replace(/\.(?:vue|svelte)$/, '$&.ts')
}

export function realPath(path: string): string {
  return path.replace(/(?<=\.(?:vue|svelte))\.ts$/, '')
}

/** Our questions, put to one program. Each is asked once, since 7 answers from another process. */
export function compilerOf(dialect: Dialect, ambient: readonly string[]): Compiler {
  const { checker, enums } = dialect
  const { SymbolFlags } = enums
  const kinds = new Map(
    Object.entries(enums.SyntaxKind)
      .filter(([name]) => !/^(?:First|Last|\d)/.test(name))
      .map(([name, kind]) => [kind, name]),
  )
  const ofType = <T>(work: (type: ts.Type) => T): ((type: CompilerType) => T) =>
    memoized(work) as never
  const ofSymbol = <T>(work: (symbol: ts.Symbol) => T): ((symbol: Named) => T) =>
    memoized(work) as never
  const ours = (type: ts.Type): CompilerType => unwrapped(type, dialect)
  const node = (syntax: Syntax): ts.Node => syntax as never

  const target = memoized((symbol: ts.Symbol | undefined): Named | null | undefined => {
    if (!symbol || !(symbol.flags & SymbolFlags.Alias)) return symbol
    const found = checker.getAliasedSymbol(symbol)
    return checker.isUnknownSymbol(found) ? null : found
  })
  const declarationsOf = ofSymbol((symbol): Declared[] =>
    dialect.declarationsOf(symbol).map((one) => ({ ...one, path: realPath(one.path) })),
  )
  const file = memoized((path: string) => dialect.file(scriptPath(path)))
  const symbols = new Map<Syntax, ts.Symbol | undefined>()
  const siblings = new Map<Named, ts.Symbol[]>()
  /** Whoever asks about one property of a type goes on to the others. */
  const withSiblings = <T>(ask: (all: ts.Symbol[]) => T[]): ((symbol: Named) => T) => {
    const answers = new Map<Named, T>()
    return (symbol) => {
      const all = answers.has(symbol) ? [] : (siblings.get(symbol) ?? [symbol as ts.Symbol])
      if (all.length > 0) ask(all).forEach((answer, at) => answers.set(all[at]!, answer))
      return answers.get(symbol)!
    }
  }
  const [rootsOf, typeOf] = [withSiblings(dialect.rootsOf), withSiblings(dialect.typesOf)]
  const kindOf = (syntax: Syntax): string => kinds.get(node(syntax).kind)!
  const results = [0, 1].map((kind) =>
    ofType((type) =>
      checker
        .getSignaturesOfType(type, kind)
        .map((signature) => ours(checker.getReturnTypeOfSignature(signature))),
    ),
  )

  return {
    ambient,
    paths: dialect.paths,
    kindOf,
    operatorOf: ({ operator, operatorToken }) =>
      operatorToken ? kindOf(operatorToken) : kinds.get(operator!)!,
    declarationsOf,
    file: (path) => file(path) as never,
    pathOf: (syntax) => realPath(node(syntax).getSourceFile().fileName),
    isStandard: memoized(dialect.isStandard),
    failsToParse: (path) => dialect.failsToParse(scriptPath(path)),
    importsOf: memoized((path: string) => {
      const { imports = [] } = (file(path) ?? {}) as { imports?: Iterable<ts.StringLiteral> }
      const specifiers = [...imports].filter(({ pos }) => pos >= 0)
      return dialect.symbolsAt(specifiers).map((module, at) => ({
        specifier: specifiers[at]!.text,
        path: module && declarationsOf(module)[0]?.path,
      }))
    }),
    symbolsAt(nodes) {
      const asked = nodes.filter((one) => !symbols.has(one))
      const found = asked.length > 0 ? dialect.symbolsAt(asked.map(node)) : []
      for (const [at, one] of asked.entries()) {
        const short = kindOf(one.parent) === 'ShorthandPropertyAssignment'
        symbols.set(
          one,
          short ? checker.getShorthandAssignmentValueSymbol(node(one.parent)) : found[at],
        )
      }
      return nodes.map((one) => target(symbols.get(one)))
    },
    isNamespace: ofSymbol(
      ({ flags }) =>
        !!(flags & (SymbolFlags.Module | SymbolFlags.Enum)) &&
        !(flags & (SymbolFlags.Class | SymbolFlags.Function | SymbolFlags.Variable)),
    ),
    exportsOf: ofSymbol((module) => {
      const found = checker
        .getExportsOfModule(module)
        .map((one) => [one.name, target(one)] as const)
      return new Map(found.flatMap(([name, symbol]) => (symbol ? [[name, symbol]] : [])))
    }),
    // A property that has declarations has those of its roots.
    rootsOf: (symbol) => (declarationsOf(symbol).length > 0 ? [symbol] : [...rootsOf(symbol)]),
    isReadonly: ofSymbol(dialect.isReadonly),
    typeAt: memoized((syntax: Syntax) => ours(checker.getTypeAtLocation(node(syntax)))),
    typeOf: (symbol) => ours(typeOf(symbol)),
    declaredTypeOf: ofSymbol((symbol) => ours(checker.getDeclaredTypeOfSymbol(symbol))),
    factsOf: ofType((type): Facts => factsOf(type, dialect)),
    propertiesOf: ofType((type): Property[] => {
      const properties = checker
        .getPropertiesOfType(type)
        .filter(({ escapedName }) => !/^(?:__|\uFFFD|\xFE)@/.test(escapedName as string))
        .map((symbol) => ({
          name: symbol.name.replace(/^(?:__|\uFFFD|\xFE)#\d+@/, ''),
          symbol,
          optional: !!(symbol.flags & SymbolFlags.Optional),
        }))
      const all = properties.map(({ symbol }) => symbol)
      // A class's members are mostly methods, whose types nobody asks for.
      const data = all.filter(({ flags }) => flags & SymbolFlags.Property)
      if (dialect.batches) for (const symbol of data) siblings.set(symbol, data)
      return properties
    }),
    indexesOf: ofType((type): IndexSignature[] => dialect.indexesOf(type)),
    resultsOf: (type, how) => results[+(how === 'new')]!(type),
    basesOf: ofType((type) => checker.getBaseTypes(type as ts.InterfaceType).map(ours)),
    textOf: ofType((type) => checker.typeToString(type)),
  }
}
