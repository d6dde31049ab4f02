import type { Syntax } from '../../resolve/compiler/compiler.ts'
import { DEFAULT_CONFIG, type Dialect, type Engine, isAboutInputs } from './dialect.ts'
import type { CompilerDisk } from './disk.ts'

// The checkout has the types of TypeScript 6, so what only 7 has is handled untyped here.
// oxlint-disable-next-line no-explicit-any
type Native = any

/** TypeScript 7, which runs in a process of its own. `load` gives an export of its package. */
export function nativeEngine(
  load: (name: string) => Native,
  directory: string,
  disk: CompilerDisk,
): Engine {
  const sync = load('sync')
  const enums = { ...sync, SyntaxKind: load('ast').SyntaxKind }
  const { useOS } = load('fs').serverFS
  // The files that `include` matches are noted apart, by `listing`.
  let isListing = false
  const fs = {
    readFile: (path: string) => disk.source(path),
    fileExists: (path: string) => disk.ask('isFile', path),
    directoryExists: (path: string) => disk.ask('isFolder', path),
    realpath: (path: string) => disk.ask('realPath', path),
    getAccessibleEntries(path: string) {
      if (!isListing) disk.ask('foldersIn', path)
      return useOS
    },
    stat(path: string) {
      if (!disk.ask('isFile', path)) disk.ask('isFolder', path)
      return useOS
    },
    writeFile: useOS,
    removeFile: useOS,
  }
  const api = new sync.API({ cwd: directory, fs })
  return {
    rereads: false,
    disk,
    readConfig(path) {
      isListing = true
      const config = path
        ? api.parseConfigFile(path)
        : api.parseJsonConfigFileContent(DEFAULT_CONFIG, { configDirectory: directory })
      const failures = [(path && api.readConfigFile(path).error) || [], config.errors].flat()
      const errors = failures.filter((failure) => !isAboutInputs(failure)).map(({ text }) => text)
      return { ...config, errors }
    },
    start({ options, fileNames, projectReferences, texts }) {
      isListing = false
      const { operation } = api.createSnapshot({
        createPrograms: [
          { rootFiles: fileNames, compilerOptions: options, options: { projectReferences } },
        ],
        fileSystem: texts.size > 0 ? load('fs').createFileSystemLayer([...texts]) : undefined,
      })
      return dialectOf(operation.createdPrograms[0], api, enums)
    },
    close: () => api.close(),
  }
}

function dialectOf(program: Native, api: Native, enums: Native): Dialect {
  const { checker } = program.getProject()
  const paths: string[] = program.getSourceFileNames()
  // Where the file system ignores case, a declaration knows its file only in lower case.
  const byKey = new Map(paths.map((path) => [program.getCanonicalFileName(path), path]))
  return {
    enums,
    checker,
    paths,
    file: (path) => program.getSourceFile(path),
    isStandard: (path) =>
      /\/lib\.[\w.]*d\.ts$/.test(path) && !!program.getSourceFileMetadata(path)?.isDefaultLibrary,
    failsToParse: (path) => program.getSyntacticDiagnostics(path).length > 0,
    symbolsAt: (nodes) => checker.getSymbolAtLocation(nodes),
    declarationsOf: (symbol: Native) =>
      symbol.declarations.map((handle: Native) => ({
        path: byKey.get(handle.path) ?? handle.path,
        node: (): Syntax => handle.resolve(program.getProject()),
      })),
    rootsOf: (symbols) => api.batch(...symbols.map((symbol) => checker.getRootSymbols.gen(symbol))),
    typesOf: (symbols) => checker.getTypeOfSymbol(symbols),
    batches: true,
    isReadonly: (symbol: Native) =>
      symbol.checkFlags & enums.CheckFlags.Mapped
        ? !!(symbol.checkFlags & enums.CheckFlags.Readonly)
        : checker.isReadonlySymbol(symbol),
    isError: (type: Native) => type.isErrorType(),
    membersOf: (type: Native) => type.getTypes(),
    substituted: (type: Native) => type.getBaseType(),
    targetOf: (type: Native) => type.getTarget(),
    arityOf: (type: Native) => type.getTarget().getTypeParameters().length,
    indexesOf: (type) =>
      checker
        .getIndexInfosOfType(type)
        .map(({ keyType, valueType }: Native) => ({ key: keyType, value: valueType })),
    keysOf: (type: Native) => type.getConstraintType(),
  }
}
