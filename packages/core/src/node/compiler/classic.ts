import type ts from 'typescript'
import type { Syntax } from '../../resolve/compiler/compiler.ts'
import { DEFAULT_CONFIG, type Dialect, type Engine, isAboutInputs, type Recipe } from './dialect.ts'
import type { CompilerDisk } from './disk.ts'

type TypeScript = typeof ts

/** The compiler keeps a mapped type's keys here and doesn't declare it. No further 5.x or 6.x will change that. */
interface Mapped extends ts.Type {
  constraintType?: ts.Type
}

/** TypeScript 5.9 and 6, which run in this process. */
export function classicEngine(typescript: TypeScript, disk: CompilerDisk): Engine {
  const sys = { ...typescript.sys, ...systemOn(typescript.sys, disk) }
  const parsed = new Map<string, ts.SourceFile>()
  const programs = new WeakMap<Dialect, ts.Program>()
  return {
    rereads: true,
    disk,
    readConfig(path) {
      const failures: ts.Diagnostic[] = []
      const config = path
        ? typescript.getParsedCommandLineOfConfigFile(path, undefined, {
            ...sys,
            onUnRecoverableConfigFileDiagnostic: (failure) => void failures.push(failure),
          })
        : typescript.parseJsonConfigFileContent(DEFAULT_CONFIG, sys, sys.getCurrentDirectory())
      if (config) failures.push(...typescript.getConfigFileParsingDiagnostics(config))
      const errors = failures
        .filter((failure) => !isAboutInputs(failure))
        .map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, ' '))
      return { options: {}, fileNames: [], ...config, errors }
    },
    start(recipe) {
      const earlier = recipe.earlier && programs.get(recipe.earlier.dialect)
      const program = programOf(typescript, recipe, earlier, parsed, disk)
      const dialect = dialectOf(typescript, program)
      programs.set(dialect, program)
      return dialect
    },
    close: () => parsed.clear(),
  }
}

/** The files that `include` matches are noted apart, by `listing`. */
function systemOn(
  sys: ts.System,
  disk: CompilerDisk,
): Required<
  Pick<ts.System, 'readFile' | 'fileExists' | 'directoryExists' | 'getDirectories' | 'realpath'>
> {
  return {
    readFile(path) {
      // Another tool in this process may have changed how the compiler reads.
      const text = sys.readFile(path)
      if (text !== disk.source(path)) disk.reads.spoiled = true
      return text
    },
    fileExists: (path) => disk.ask('isFile', path),
    directoryExists: (path) => disk.ask('isFolder', path),
    getDirectories: (path) => disk.ask('foldersIn', path),
    realpath: (path) => disk.ask('realPath', path),
  }
}

function programOf(
  typescript: TypeScript,
  { options, fileNames, projectReferences, texts, earlier }: Recipe,
  oldProgram: ts.Program | undefined,
  parsed: Map<string, ts.SourceFile>,
  disk: CompilerDisk,
): ts.Program {
  const sys = systemOn(typescript.sys, disk)
  const host: ts.CompilerHost = Object.assign(typescript.createCompilerHost(options), sys)
  const settings = JSON.stringify(options)
  host.jsDocParsingMode = typescript.JSDocParsingMode.ParseForTypeInfo
  host.readFile = (path) => texts.get(path) ?? sys.readFile(path)
  host.fileExists = (path) => texts.has(path) || sys.fileExists(path)
  const unchanged = new Map(oldProgram?.getSourceFiles().map((file) => [file.fileName, file]))
  for (const path of earlier?.changed ?? []) unchanged.delete(path)
  // A file with the same text is parsed once, however often the program is made again.
  host.getSourceFile = (path, how) => {
    const key = `${settings} ${(how as ts.CreateSourceFileOptions).impliedNodeFormat} ${path}`
    const kept = unchanged.get(path)
    if (kept && kept === parsed.get(key)) return kept
    const text = host.readFile(path)
    if (text === undefined) return undefined
    if (parsed.get(key)?.text !== text)
      parsed.set(key, typescript.createSourceFile(path, text, how))
    return parsed.get(key)
  }
  // As in an editor, a referenced project is read from its source, where the comments are whole.
  Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true })
  return typescript.createProgram({
    rootNames: fileNames,
    options,
    projectReferences,
    host,
    oldProgram,
  })
}

function dialectOf(typescript: TypeScript, program: ts.Program): Dialect {
  const checker = program.getTypeChecker()
  return {
    enums: typescript,
    checker,
    paths: program.getSourceFiles().map(({ fileName }) => fileName),
    file: (path) => program.getSourceFile(path),
    isStandard(path) {
      const file = program.getSourceFile(path)
      return !!file && program.isSourceFileDefaultLibrary(file)
    },
    failsToParse: (path) => program.getSyntacticDiagnostics(program.getSourceFile(path)).length > 0,
    symbolsAt: (nodes) => nodes.map((node) => checker.getSymbolAtLocation(node)),
    declarationsOf: ({ declarations = [] }) =>
      declarations.map((node) => ({
        path: node.getSourceFile().fileName,
        node: () => node as unknown as Syntax,
      })),
    rootsOf: (symbols) => symbols.map((symbol) => checker.getRootSymbols(symbol)),
    typesOf: (symbols) => symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
    batches: false,
    isReadonly: (symbol) => isReadonly(symbol, typescript),
    isError: (type) =>
      /^(?:error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? ''),
    membersOf: (type) => (type as ts.UnionType).types,
    substituted: (type) => (type as ts.SubstitutionType).baseType,
    targetOf: (type) => (type as ts.TypeReference).target,
    arityOf: (type) => (type as ts.TypeReference).target.typeParameters?.length ?? 0,
    indexesOf: (type) =>
      checker
        .getIndexInfosOfType(type)
        .map(({ keyType, type: value }) => ({ key: keyType, value }) as never),
    keysOf(type) {
      checker.getPropertiesOfType(type)
      return (type as Mapped).constraintType
    },
  }
}

function isReadonly(symbol: ts.Symbol, typescript: TypeScript): boolean {
  const { SymbolFlags, ModifierFlags, getCheckFlags, CheckFlags } = typescript as TypeScript & {
    getCheckFlags(symbol: ts.Symbol): number
    CheckFlags: { Readonly: number }
  }
  const { flags, valueDeclaration: node } = symbol
  return (
    !!(getCheckFlags(symbol) & CheckFlags.Readonly) ||
    (flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor ||
    (!!node && !!(typescript.getCombinedModifierFlags(node) & ModifierFlags.Readonly))
  )
}
