import { dirname, relative } from 'pathe'
import type { Place } from '../diagnostics/problem.ts'
import { quote } from '../emit/code.ts'
import { isIdentifier } from '../names.ts'
import type { Declaration } from '../read/outline.ts'
import { isComponentFile } from '../read/script.ts'
import { memoized } from '../memoized.ts'
import type { Binding, Site } from '../resolve/modules/lookup.ts'
import { textAt } from '../model/model.ts'
import { isInstalled, type Workspace } from '../resolve/modules/workspace.ts'

// Comments and strings are matched so that the names inside them are passed over.
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|import\(\s*(["'])(.*?)\1\s*\)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\p{ID_Continue}$]|[^.]\.)([\p{ID_Start}$_][\p{ID_Continue}$]*)(?![\p{ID_Continue}$]|\??[:(])/gu

/** How a generated file refers to an export of another module. */
export type Importer = (specifier: string, exported: string | undefined) => string

export const inlineImport: Importer = (specifier, exported) =>
  `import(${quote(specifier)})${exported ? `.${exported}` : ''}`

/** Rewrites types from users' files so that they mean the same in a generated file. */
export class TypeText {
  readonly #output: string
  readonly #importer: Importer
  readonly #keepsExtensions: boolean
  readonly #isLinked: (path: string) => boolean
  readonly #relative = memoized((path: string) => relative(dirname(this.#output), path))

  constructor(
    output: string,
    importer: Importer = inlineImport,
    keepsExtensions = false,
    isLinked: (path: string) => boolean = () => false,
  ) {
    this.#isLinked = isLinked
    this.#keepsExtensions = keepsExtensions
    this.#output = output
    this.#importer = importer
  }

  /** With the extension that `nodenext` needs and `bundler` accepts, or for Deno the file's own. */
  specifierOf(path: string): string {
    const own = this.#relative(path)
    const specifier = this.#keepsExtensions ? own : own.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js')
    return specifier.startsWith('../') ? specifier : `./${specifier}`
  }

  /** Whether a file is another package's, so that its types go by the import that the user wrote. */
  isForeign(path: string): boolean {
    return isInstalled(path) || this.#isLinked(path)
  }

  /** The dotted name under which a declaration's own file exports it. */
  exportedPath({ file, scope, declaration }: Binding): string[] | undefined {
    const { exports, exportsAll, parent } = file.outline.scopes[scope]!
    const links = exports.filter(
      ({ source, path, name }) => !source && path.join() === declaration.name && isIdentifier(name),
    )
    const link = isNamesakesOnly(links, { file, scope, declaration }) ? undefined : links[0]
    const name = link?.name ?? (exportsAll ? declaration.name : undefined)
    if (name === undefined || isComponentFile(file.path) || this.isForeign(file.path))
      return undefined
    if (parent === undefined) return [name]
    const namespace = file.outline.scopes[parent]!.declarations.find(
      (found) => found.kind === 'namespace' && found.scope === scope,
    )
    const outer = namespace && this.exportedPath({ file, scope: parent, declaration: namespace })
    return outer && [...outer, name]
  }

  nameOf(binding: Binding): string | undefined {
    const [head, ...rest] = this.exportedPath(binding) ?? []
    return head && [this.#importer(this.specifierOf(binding.file.path), head), ...rest].join('.')
  }

  /** The type parameters of a declaration, with their constraints: `<T extends Base>`. */
  parametersOf(binding: Binding, workspace: Workspace): string | undefined {
    const parameters = 'parameters' in binding.declaration ? binding.declaration.parameters : []
    const names = parameters.map(({ name }) => name)
    const written = parameters.map(({ name, constraint }) => {
      const bound =
        constraint && this.of({ file: binding.file, ...constraint }, binding, workspace, names)
      return bound ? `${name} extends ${bound}` : name
    })
    return written.length > 0 ? `<${written.join(', ')}>` : undefined
  }

  /** A written type, or `undefined` if it names something that its file keeps to itself. `keep` are type parameters. */
  of(
    place: Place,
    site: Site,
    workspace: Workspace,
    keep: readonly string[] = [],
    depth = 0,
  ): string | undefined {
    let nameable = depth < 10
    const moved = (source: string): string => {
      const path = source.startsWith('.')
        ? workspace.host.resolve(source, site.file.path)
        : undefined
      if (path && this.#isLinked(site.file.path)) nameable = false
      return path ? this.specifierOf(path) : source
    }
    const rename = (binding: Binding): string | undefined => {
      const { declaration } = binding
      if (declaration.kind === 'import' && declaration.source)
        return this.#importer(moved(declaration.source), declaration.path[0])
      if (
        declaration.kind !== 'alias' ||
        declaration.parameters.length > 0 ||
        this.exportedPath(binding)
      )
        return this.nameOf(binding)
      const body =
        nameable &&
        this.of(
          { file: site.file, start: declaration.type.start, end: declaration.type.end },
          binding,
          workspace,
          [],
          depth + 1,
        )
      return body ? `(${body})` : undefined
    }
    let previous: string | undefined
    const text = textAt(place).replace(TOKEN, (token, _quote, source?: string, name?: string) => {
      if (token.startsWith('/')) return ' '
      const isValue = previous === 'typeof'
      previous = name
      if (source !== undefined) return inlineImport(moved(source), undefined)
      const binding =
        name === undefined || keep.includes(name) ? undefined : declarationOf(name, site, isValue)
      const renamed = binding ? rename(binding) : token
      nameable &&= renamed !== undefined
      return renamed ?? token
    })
    return nameable ? text.replace(/[ \t]+$/gm, '') : undefined
  }
}

/** Whether these exports are all another declaration's, as in `export const User = …; type User = …`. */
function isNamesakesOnly(links: unknown[], { file, scope, declaration }: Binding): boolean {
  if (!/^(?:alias|interface|const)$/.test(declaration.kind)) return false
  const exported = file.outline.scopes[scope]!.declarations.filter(
    ({ name, start }) =>
      name === declaration.name &&
      /\bexport\s+(?:declare\s+)?(?:const|type|interface)\s+$/.test(
        file.text.slice(Math.max(0, start - 40), start),
      ),
  )
  return exported.length >= links.length && !exported.includes(declaration)
}

/** After `typeof` a name means the value, though a schema and its type often share one. */
function declarationOf(
  name: string,
  { file, scope: start }: Site,
  isValue: boolean,
): Binding | undefined {
  const isType = ({ kind }: Declaration): boolean => kind !== 'const' && kind !== 'variable'
  for (
    let scope: number | undefined = start;
    scope !== undefined;
    scope = file.outline.scopes[scope]!.parent
  ) {
    const named = file.outline.scopes[scope]!.declarations.filter((found) => found.name === name)
    const declaration = isValue
      ? named.find(({ kind }) => kind !== 'alias' && kind !== 'interface')
      : (named.find(isType) ?? named.find(({ kind }) => kind === 'const' && !KEYWORD.test(name)))
    if (declaration) return { file, scope, declaration }
  }
  return undefined
}

const KEYWORD = /^(?:string|number|boolean|bigint|object|unknown|any|never|symbol|keyof|readonly)$/
