import { grouped } from '../../grouped.ts'
import type { Host } from '../../host.ts'
import { memoized } from '../../memoized.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Files } from '../compiler/files.ts'
import type { Tree } from '../compiler/tree.ts'
import { isInstalled } from '../modules/workspace.ts'
import { type Noted, notesOf } from './file-notes.ts'
import type { Use } from './frameworks/framework.ts'

/** A package's folder, and the path inside it. */
const INSTALLED = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)(\/.*)$/

/** Finds code across the project's files by its names, so that the compiler is asked only about what may matter. */
export class CodeIndex {
  readonly paths: readonly string[]
  readonly packageOf: Host['packageOf']
  readonly #tree: Tree
  readonly #files: Files
  readonly #known: ReadonlySet<string>

  constructor(paths: readonly string[], tree: Tree, files: Files, packageOf: Host['packageOf']) {
    this.paths = paths
    this.#known = new Set(paths)
    this.#tree = tree
    this.#files = files
    this.packageOf = packageOf
  }

  has(path: string): boolean {
    return this.#known.has(path)
  }

  #noted(file: Syntax): Noted {
    return notesOf(file, this.#tree)
  }

  callsIn(file: Syntax): Syntax[] {
    return this.#noted(file).calls
  }

  elementsIn(file: Syntax): Syntax[] {
    return this.#noted(file).elements
  }

  classesIn(file: Syntax): Syntax[] {
    return this.#noted(file).classes
  }

  directedIn(file: Syntax): Syntax[] {
    return this.#noted(file).directed
  }

  assignmentsIn(file: Syntax, property: string): Syntax[] {
    return this.#noted(file).assignments.filter(({ left }) => left!.name!.text === property)
  }

  /** The function or the expression behind each name that a file exports. */
  readonly exportsOf = memoized((file: Syntax): Map<string, Syntax> => {
    const tree = this.#tree
    const valueOf = (node: Syntax | undefined): Syntax | undefined =>
      node && (tree.isFunction(node) ? node : node.initializer && tree.unwrapped(node.initializer))
    const declared = [...file.statements!].flatMap(
      (statement): [Syntax | undefined, Syntax | undefined][] => {
        const renamed = [...(statement.exportClause?.elements ?? [])]
        if (renamed.length > 0) return renamed.map(({ name }) => [name, tree.declarationOf(name!)])
        if (!tree.modifiersOf(statement).includes('Export')) return []
        return [...(statement.declarationList?.declarations ?? [statement])].map((one) => [
          one.name,
          one,
        ])
      },
    )
    return new Map(
      declared.flatMap(([name, node]) =>
        name?.text && valueOf(node) ? [[name.text, valueOf(node)!]] : [],
      ),
    )
  })

  /** Each place that has a name in its code. Only files whose text has the word are read. */
  readonly namesInCode = memoized((name: string): Syntax[] =>
    this.paths
      .filter((path) => this.#files.textOf(path).includes(name))
      .flatMap((path) => this.#tree.within(this.#tree.compiler.file(path)!))
      .filter((node) => node.text === name && this.#tree.is(node, 'Identifier')),
  )

  /** A path of an installed file, with the package's own name where it was installed under an alias. */
  readonly publishedPath = memoized((path: string): string => {
    const [, folder, inside] = INSTALLED.exec(path) ?? []
    const name =
      folder &&
      !this.#tree.compiler.isStandard(path) &&
      this.packageOf(`${folder}/package.json`)?.name
    return name ? `/node_modules/${name}${inside}` : path
  })

  /** What the compiler finds for the name of a call or a property. */
  readonly useOf = memoized((node: Syntax): Use => {
    const tree = this.#tree
    const isCall = tree.is(node, 'CallExpression', 'NewExpression')
    const target = isCall ? tree.unwrapped(node.expression!) : node
    const symbol = tree.symbolAt(target.name ?? target)
    const all = symbol ? tree.compiler.declarationsOf(symbol) : []
    // An app may add to a framework's interface, and the framework's own declaration counts.
    let declared = all.find(({ path }) => this.#files.kindOf(path) !== 'own') ?? all[0]
    // Nuxt declares each of its globals as `typeof import('h3').readBody`.
    if (
      declared &&
      isCall &&
      tree.is(declared.node(), 'VariableDeclaration') &&
      !declared.node().initializer &&
      declared.path.endsWith('.d.ts') &&
      !isInstalled(declared.path)
    ) {
      const typed = tree.symbolOf(tree.compiler.typeAt(target))
      declared = (typed && tree.compiler.declarationsOf(typed)[0]) ?? declared
    }
    return {
      node,
      name: symbol?.name ?? '',
      path: this.publishedPath(declared?.path ?? ''),
      owner: (declared && ownerOf(declared.node(), tree)) ?? '',
      arguments: [...(node.arguments ?? [])],
    }
  })

  /** The last name of what a call calls, with that of a renamed import as it was exported. */
  nameOf(call: Syntax): string {
    const target = call.tagName ?? this.#tree.unwrapped(call.expression!)
    if (target.name) return target.name.text!
    const file = this.#tree.closest(call, 'SourceFile')!
    return this.#exportedNames(file).get(target.text!) ?? target.text ?? ''
  }

  readonly #exportedNames = memoized((file: Syntax): Map<string, string> => {
    const tree = this.#tree
    return new Map(
      this.#noted(file).renamed.flatMap((name) => {
        const declared = name.parent.propertyName ? undefined : tree.declarationOf(name)
        const original = name.parent.propertyName ?? declared?.name ?? declared?.expression
        return original?.text ? [[name.text!, original.text]] : []
      }),
    )
  })

  #byName(
    pick: (noted: Noted) => Syntax[],
    nameOf: (node: Syntax) => string[],
  ): Map<string, Syntax[]> {
    return grouped(
      this.paths.flatMap((path) => pick(this.#noted(this.#tree.compiler.file(path)!))),
      nameOf,
    )
  }

  /** The calls and JSX elements whose last name is this. */
  callsNamed(name: string): Syntax[] {
    return this.#calls().get(name) ?? []
  }

  readonly #calls = memoized((_: void) =>
    this.#byName(
      ({ calls, elements }) => [...calls, ...elements],
      (node) => [this.nameOf(node)],
    ),
  )

  readonly #passed = memoized((_: void) =>
    this.#byName(
      ({ passed }) => passed,
      (node) => [(node.name ?? node).text!],
    ),
  )

  readonly #heirs = memoized((_: void) =>
    this.#byName(
      ({ classes }) => classes,
      (node) => basesOf(node).map((base) => base.text!),
    ),
  )

  /** The classes that implement an interface or extend a class, at any remove. */
  readonly implementersOf = memoized((holder: Syntax): Syntax[] => {
    const found = new Set([holder])
    for (const base of found)
      for (const heir of this.#heirs().get(base.name?.text ?? '') ?? [])
        if (basesOf(heir).some((name) => this.#tree.declarationOf(name) === base)) found.add(heir)
    return [...found].slice(1)
  })

  /** The files whose code one file can run: those that it imports, and those that implement what these declare. */
  filesBehind(start: string): string[] {
    const tree = this.#tree
    const reached = new Set(this.has(start) ? [start] : [])
    for (const path of reached) {
      const imported = tree.compiler.importsOf(path).flatMap((one) => one.path ?? [])
      const declared = [...tree.compiler.file(path)!.statements!].filter((one) =>
        tree.isDeclaration(one),
      )
      const implementing = declared.flatMap(this.implementersOf).map(tree.compiler.pathOf)
      for (const next of [...imported, ...implementing]) if (this.has(next)) reached.add(next)
    }
    return [...reached]
  }

  /** Whether the program has a file of one of these packages. */
  usesAny(packages: RegExp): boolean {
    return this.#packageFiles().some((path) => packages.test(path))
  }

  /** One file of each package, and the compiler's own. */
  readonly #packageFiles = memoized((_: void): string[] => {
    const keyOf = (path: string): string[] => [
      /\/lib\.\w+\.d\.ts$/.test(path) ? path : (INSTALLED.exec(path)?.[1] ?? ''),
    ]
    return [...grouped(this.#tree.compiler.paths, keyOf).values()].map(([first]) =>
      this.publishedPath(first!),
    )
  })

  /** The arguments that are a function: the function itself where it is written in a call, or else its names. */
  readonly usesAsArgument = memoized((fn: Syntax): Syntax[] => {
    const tree = this.#tree
    const call = tree.callGiven(fn)
    // `const update = asyncHandler(async (req, res) => …)` is passed on under that name.
    const named = [fn, fn.parent, call?.parent].find(
      (one) => tree.is(one?.name, 'Identifier') && !tree.is(one, 'PropertyAccessExpression'),
    )
    const uses = (this.#passed().get(named?.name!.text ?? '') ?? []).filter((one) => {
      const declared = tree.declarationOf(one.name ?? one)
      return (
        declared === named ||
        (tree.is(declared, 'ShorthandPropertyAssignment') &&
          tree.declarationOf(declared!.name!) === named)
      )
    })
    return call ? [fn, ...uses] : uses
  })
}

function basesOf({ heritageClauses = [] }: Syntax): Syntax[] {
  return [...heritageClauses]
    .flatMap((clause) => [...clause.types!])
    .map(
      ({ expression, typeName }) => expression?.name ?? expression ?? typeName!.right ?? typeName!,
    )
}

/** The name of the class, interface or alias that has a member. */
export function ownerOf(member: Syntax, tree: Tree): string | undefined {
  const isMember = tree.isHolder(member.parent)
  return isMember
    ? tree.closest(member, 'ClassDeclaration', 'InterfaceDeclaration', 'TypeAliasDeclaration')?.name
        ?.text
    : undefined
}
