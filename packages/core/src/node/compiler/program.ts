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
} from '../../resolve/inferred/compiler.ts'
import { memoized } from '../../resolve/inferred/memoized.ts'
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
    kindOf,
    declarationsOf,
    file: (path) => file(path) as never,
    pathOf: (syntax) => realPath(node(syntax).getSourceFile().fileName),
    isStandard: memoized(dialect.isStandard),
    importsOf: memoized((path: string) => {
      const { imports = [] } = (file(path) ?? {}) as { imports?: Iterable<ts.StringLiteral> }
      const specifiers = [...imports].filter(({ pos }) => pos >= 0)
      return dialect.symbolsAt(specifiers).map((module, at) => ({
        specifier: specifiers[at]!.text,
        path: module && declarationsOf(module)[0]?.path,
      }))
    }),
    symbolsAt(nodes) {
      const found = nodes.length > 0 ? dialect.symbolsAt(nodes.map(node)) : []
      return nodes.map(({ parent }, at) =>
        target(
          kindOf(parent) === 'ShorthandPropertyAssignment'
            ? checker.getShorthandAssignmentValueSymbol(node(parent))
            : found[at],
        ),
      )
    },
    exportsOf: ofSymbol((module) =>
      checker.getExportsOfModule(module).flatMap((symbol) => target(symbol) ?? []),
    ),
    rootsOf: ofSymbol((symbol) => [...checker.getRootSymbols(symbol)]),
    isReadonly: ofSymbol(dialect.isReadonly),
    typeAt: memoized((syntax: Syntax) => ours(checker.getTypeAtLocation(node(syntax)))),
    typeOf: ofSymbol((symbol) => ours(checker.getTypeOfSymbol(symbol))),
    declaredTypeOf: ofSymbol((symbol) => ours(checker.getDeclaredTypeOfSymbol(symbol))),
    factsOf: ofType((type): Facts => factsOf(type, dialect)),
    propertiesOf: ofType((type): Property[] =>
      checker
        .getPropertiesOfType(type)
        .filter(({ escapedName }) => !/^(?:__|\uFFFD|\xFE)@/.test(escapedName as string))
        .map((symbol) => ({
          name: symbol.name.replace(/^(?:__|\uFFFD|\xFE)#\d+@/, ''),
          symbol,
          optional: !!(symbol.flags & SymbolFlags.Optional),
        })),
    ),
    indexesOf: ofType((type): IndexSignature[] => dialect.indexesOf(type)),
    resultsOf: (type, how) => results[+(how === 'new')]!(type),
    basesOf: ofType((type) => checker.getBaseTypes(type as ts.InterfaceType).map(ours)),
    inputsOf: ofType((type) => dialect.inputsOf(type).map(ours)),
    keysOf: ofType((type) => ours(dialect.keysOf(type))),
    textOf: ofType((type) => checker.typeToString(type)),
  }
}
