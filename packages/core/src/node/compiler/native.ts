import type ts from 'typescript'
import type { Syntax } from '../../resolve/inferred/compiler.ts'
import { DEFAULT_CONFIG, type Dialect, type Engine, isAboutInputs } from './dialect.ts'
import type { CompilerDisk } from './disk.ts'

// The checkout has the types of TypeScript 6, so what only 7 has is handled untyped here.
// oxlint-disable-next-line no-explicit-any
type Native = any

/** Levels of a mapped type's template that are searched for what it was made from. */
const TEMPLATE_DEPTH = 8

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
    inputsOf: (type) => inputsOf(type, checker),
    hidesRecords: true,
    keysOf: (type: Native) => type.getConstraintType(),
  }
}

/** This version doesn't tell a mapped type's arguments, but they stand in its instantiated parts. */
function inputsOf(mapped: Native, checker: Native): ts.Type[] {
  const inputs = new Set<Native>()
  const seen = new Set<Native>()
  const visit = (type: Native, depth: number): void => {
    if (!type || depth > TEMPLATE_DEPTH || seen.has(type) || type.isTypeParameter()) return
    seen.add(type)
    const parts = partsOf(type, checker)
    if (!parts) inputs.add(type)
    for (const part of parts ?? []) visit(part, depth + 1)
  }
  visit(mapped.getTemplateType(), 0)
  visit(mapped.getNameType(), 0)
  // Plain keys were worked out from an argument, and are none themselves.
  const keys = mapped.getConstraintType()
  for (const key of keys.isUnionType() ? keys.getTypes() : [keys])
    if (!key.isLiteralType()) visit(key, 0)
  return [...inputs]
}

/** What a type that still waits for the mapped type's key is made of. */
function partsOf(type: Native, checker: Native): Native[] | undefined {
  if (type.isIndexedAccessType()) return [type.getObjectType(), type.getIndexType()]
  if (type.isIndexType() || type.isStringMappingType()) return [type.getTarget()]
  if (type.isSubstitutionType()) return [type.getBaseType()]
  if (type.isUnionType() || type.isTemplateLiteralType()) return type.getTypes()
  if (type.isConditionalType()) {
    const given = type.getAliasTypeArguments()
    if (given.length > 0) return given
    // What it is tested against is a pattern, and gives no value.
    return [type.getCheckType(), type.getTrueType(), type.getFalseType()]
  }
  const parts: Native[] = type.isIntersectionType()
    ? type.getTypes()
    : type.isTypeReference()
      ? checker.getTypeArguments(type)
      : type.isMappedType()
        ? [type.getConstraintType(), ...type.getAliasTypeArguments()]
        : type.isObjectType()
          ? type.getAliasTypeArguments()
          : []
  return parts.some((part) => waits(part, 0)) ? parts : undefined
}

function waits(type: Native, depth: number): boolean {
  if (type.isIndexedAccessType() || type.isIndexType()) return true
  if (type.isConditionalType() || type.isTypeParameter()) return true
  const parts: Native[] =
    type.isUnionType() || type.isIntersectionType()
      ? type.getTypes()
      : type.isMappedType()
        ? [type.getConstraintType()]
        : []
  return depth < 3 && parts.some((part) => waits(part, depth + 1))
}
