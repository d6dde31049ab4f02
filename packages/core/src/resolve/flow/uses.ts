import { memoized } from '../../memoized.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Flow } from './flow.ts'

/** Finds where a declaration is used. */
export class Uses {
  readonly #flow: Flow

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** The places that name a variable or a function, in its own file. */
  of(declaration: Syntax): Syntax[] {
    const { tree } = this.#flow
    const { name } = declaration
    if (!tree.is(name, 'Identifier')) return []
    const scope =
      this.#flow.variables.scopeOf(declaration) ?? tree.closest(declaration, 'SourceFile')!
    const isMember = tree.is(declaration, 'PropertyDeclaration', 'MethodDeclaration')
    const alike = (
      this.#namesIn(scope).get(isMember ? `.${name!.text}` : name!.text!) ?? []
    ).filter((one) => one !== name)
    if (alike.length === 0) return []
    return tree.compiler.symbolsAt(alike).flatMap((symbol, at) => {
      const declared = symbol ? tree.compiler.declarationsOf(symbol) : []
      const path = tree.compiler.pathOf(declaration)
      return declared.some((one) => one.path === path && one.node() === declaration)
        ? isMember
          ? alike[at]!.parent
          : alike[at]!
        : []
    })
  }

  /** Each `this` in a function. */
  ofThis(scope: Syntax): Syntax[] {
    return this.#namesIn(scope).get('this') ?? []
  }

  /** The names in a scope by their text. That of a property has a dot before it. */
  readonly #namesIn = memoized((scope: Syntax): Map<string, Syntax[]> => {
    const { tree } = this.#flow
    const names = new Map<string, Syntax[]>()
    for (const node of tree.within(scope)) {
      const text = tree.is(node, 'ThisKeyword')
        ? 'this'
        : tree.is(node, 'Identifier')
          ? node.text
          : undefined
      if (text === undefined) continue
      const isName =
        node.parent.name === node && !tree.is(node.parent, 'ShorthandPropertyAssignment')
      if (isName && !tree.is(node.parent, 'PropertyAccessExpression')) continue
      const key = isName ? `.${text}` : text
      if (!names.has(key)) names.set(key, [])
      names.get(key)!.push(node)
    }
    return names
  })
}
