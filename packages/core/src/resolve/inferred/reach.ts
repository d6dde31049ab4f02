import type { Named, Syntax } from './compiler.ts'
import type { Files } from './files.ts'
import { memoized } from './memoized.ts'
import type { Tree } from './tree.ts'

/**
 * What a stretch of code names, directly or through other declarations, short of the members of
 * what it names. A type that the compiler gives for that code can have been made from these alone.
 */
export interface Reach {
  holders: Set<Syntax>
  /** Aliases and constants. The compiler forgets them, and with them their tags. */
  names: Set<Syntax>
  /** Modules that are used as a whole, as a schema is that a database client is given. */
  modules: Set<Named>
  /** The generated files of Prisma clients. */
  clients: Set<string>
  /** Whether it depends on a parameter, so that what its user reaches counts too. */
  open: boolean
  /** Whether it has code or type operators that can take a type apart and build it again. */
  computed: boolean
  /** An import or a name that leads nowhere. */
  unresolved?: Syntax
}

/** What one declaration names itself. */
interface Step extends Reach {
  next: Set<Syntax>
  /** The names of the members that it reads. `true` is any member. */
  accessed: Set<string | true>
}

const NAMES_ITS_PARENT =
  /Declaration$|Signature$|Accessor$|^(?:PropertyAssignment|Parameter|TypeParameter|BindingElement|NamedTupleMember|FunctionExpression|JsxAttribute|LabeledStatement)$/

export function emptyReach(): Reach {
  const [holders, names] = [new Set<Syntax>(), new Set<Syntax>()]
  return { holders, names, modules: new Set(), clients: new Set(), open: false, computed: false }
}

export function joined(reaches: readonly Reach[]): Reach {
  if (reaches.length === 1) return reaches[0]!
  const all = emptyReach()
  for (const reach of reaches) addTo(all, reach)
  return all
}

function addTo(all: Reach, reach: Reach): void {
  for (const holder of reach.holders) all.holders.add(holder)
  for (const name of reach.names) all.names.add(name)
  for (const module of reach.modules) all.modules.add(module)
  for (const client of reach.clients) all.clients.add(client)
  all.open ||= reach.open
  all.computed ||= reach.computed
  all.unresolved ??= reach.unresolved
}

/** Follows the names in code to the classes, schemas and tables behind them. */
export class Reacher {
  readonly #tree: Tree
  readonly #files: Files

  constructor(tree: Tree, files: Files) {
    this.#tree = tree
    this.#files = files
  }

  /** For a type, an expression, or a declaration. */
  readonly of = memoized((node: Syntax): Reach => this.#walk([node], false))

  /** Whether the node itself names a parameter that is declared around it. */
  isOpen(node: Syntax): boolean {
    return this.#step(node).open
  }

  /** With the members of each holder too, and the exports of each module. */
  readonly deep = memoized((reach: Reach): Reach => {
    const starts = [...reach.holders, ...[...reach.modules].flatMap((one) => this.#exported(one))]
    return joined([reach, this.#walk(starts, true)])
  })

  #exported(module: Named): Syntax[] {
    const { compiler } = this.#tree
    return compiler
      .exportsOf(module)
      .flatMap((symbol) => compiler.declarationsOf(symbol))
      .filter(({ path }) => this.#files.kindOf(path) === 'own')
      .map(({ node }) => node())
  }

  #walk(starts: Syntax[], deep: boolean): Reach {
    const reach = emptyReach()
    const accessed = new Set<string | true>(deep ? [true] : [])
    const units = new Set(starts)
    const done = new Set<Syntax>()
    while (done.size < units.size) {
      for (const unit of units) {
        if (done.has(unit)) continue
        done.add(unit)
        const step = this.#step(unit)
        addTo(reach, step)
        for (const next of step.next) units.add(next)
        for (const name of step.accessed) accessed.add(name)
        for (const module of deep ? step.modules : [])
          for (const next of this.#exported(module)) units.add(next)
      }
      for (const holder of accessed.size > 0 ? reach.holders : []) {
        for (const member of this.#tree.membersOf(holder)) {
          const data = !this.#tree.is(member, 'MethodDeclaration', 'Constructor', 'SetAccessor')
          if (accessed.has(member.name?.text ?? '') || (data && accessed.has(true)))
            units.add(member)
        }
      }
    }
    return reach
  }

  readonly #step = memoized((unit: Syntax): Step => {
    const tree = this.#tree
    const step: Step = { ...emptyReach(), next: new Set(), accessed: new Set() }
    const names: Syntax[] = []
    if (tree.is(unit, 'VariableDeclaration', 'TypeAliasDeclaration')) step.names.add(unit)
    for (const pending = this.#sourcesOf(unit, step); pending.length > 0;) {
      const node = pending.pop()!
      if (tree.is(node, 'Identifier') && !this.#declares(node)) names.push(node)
      for (const part of this.#partsOf(node, step)) pending.push(part)
    }
    for (const [at, symbol] of tree.compiler.symbolsAt(names).entries())
      this.#follow(names[at]!, symbol, unit, step)
    return step
  })

  /** The code that gives a declaration its type. */
  #sourcesOf(unit: Syntax, step: Step): Syntax[] {
    const tree = this.#tree
    if (tree.is(unit, 'ShorthandPropertyAssignment')) return [unit.name!]
    if (tree.is(unit, 'BindingElement')) {
      step.accessed.add(tree.accessedBy(unit) ?? true)
      step.next.add(unit.parent.parent)
      return []
    }
    if (!tree.is(unit, 'Parameter', 'VariableDeclaration', 'PropertyDeclaration')) return [unit]
    if (unit.type ?? unit.initializer) return [(unit.type ?? unit.initializer)!]
    // The variable of a loop, or the parameter of a callback, has its type from what is around it.
    const around = tree.closest(unit, 'ForOfStatement', 'CallExpression')
    if (!around) return []
    const earlier = [...(around.arguments ?? [])].filter(({ end }) => end < unit.end)
    return [around.expression!, ...earlier]
  }

  #partsOf(node: Syntax, step: Step): Syntax[] {
    const tree = this.#tree
    const kind = tree.compiler.kindOf(node)
    if (tree.isHolder(node)) {
      step.holders.add(node)
      const spreads = tree.membersOf(node).filter((member) => tree.is(member, 'SpreadAssignment'))
      return [...spreads, ...(node.heritageClauses ?? []), ...(node.typeParameters ?? [])]
    }
    if (tree.isFunction(node) && node.type) return [node.type, ...(node.typeParameters ?? [])]
    if (kind === 'ThisType' || kind === 'ThisKeyword') step.open = true
    if (/^(?:MappedType|ConditionalType|CallExpression|TypeQuery)$/.test(kind)) step.computed = true
    const name = tree.accessedBy(node)
    if (name !== undefined) step.accessed.add(name)
    // This can pick any member out of a type.
    if (
      kind === 'IndexedAccessType' &&
      name === undefined &&
      !tree.is(node.indexType, 'NumberKeyword') &&
      !tree.closest(node, 'MappedType')
    )
      step.accessed.add(true)
    const parts: Syntax[] = []
    node.forEachChild((child) => void parts.push(child))
    if (kind === 'ConditionalType') {
      const patterns = tree.within(parts[1]!).filter((one) => tree.is(one, 'InferType'))
      for (const { parent } of patterns) step.accessed.add(parent.name?.text ?? '')
    }
    return parts
  }

  #declares(name: Syntax): boolean {
    const { parent } = name
    return (
      (parent.name === name || parent.propertyName === name) &&
      NAMES_ITS_PARENT.test(this.#tree.compiler.kindOf(parent))
    )
  }

  #follow(name: Syntax, symbol: Named | null | undefined, unit: Syntax, step: Step): void {
    const tree = this.#tree
    const { parent } = name
    const qualified = tree.is(parent, 'PropertyAccessExpression', 'QualifiedName')
    const isMember = qualified && (parent.name === name || parent.right === name)
    const declared = symbol ? tree.compiler.declarationsOf(symbol) : []
    if (symbol === null || (declared.length === 0 && !isMember && this.#isMissing(name)))
      step.unresolved ??= name
    for (const { path, node: fetch } of declared) {
      const kind = this.#files.kindOf(path)
      if (kind === 'prisma') step.clients.add(path)
      if (kind !== 'own') {
        step.computed ||=
          !tree.compiler.isStandard(path) && tree.is(parent, 'TypeReference', 'QualifiedName')
        continue
      }
      const node = fetch()
      const inside =
        path === tree.compiler.pathOf(unit) &&
        node.end <= unit.end &&
        node.getStart() >= unit.getStart()
      if (tree.is(node, 'SourceFile', 'ModuleDeclaration')) {
        if (!qualified) step.modules.add(symbol!)
      } else if (!inside && !tree.is(node, 'EnumDeclaration', 'EnumMember')) {
        step.open ||= tree.is(node, 'TypeParameter', 'Parameter')
        step.next.add(node)
      }
    }
  }

  #isMissing(name: Syntax): boolean {
    const { compiler } = this.#tree
    if (name.text === 'const' || name.text === 'undefined') return false
    const whole = this.#tree.is(name.parent, 'TypeReference') ? name.parent : name
    return compiler.factsOf(compiler.typeAt(whole)).kind === 'error'
  }
}
