import { grouped } from '../../../grouped.ts'
import { memoized } from '../../../memoized.ts'
import type { Named, Syntax } from '../../compiler/compiler.ts'
import { callAt } from '../calls.ts'
import type { Cell } from '../cell.ts'
import { isPosition } from '../containers.ts'
import type { Flow } from '../flow.ts'
import type { Frame } from '../frame.ts'
import { ITEM } from '../value.ts'
import { type Change, Changed } from './changed.ts'
import { leaves } from './key-tests.ts'

const ACCESS = ['PropertyAccessExpression', 'ElementAccessExpression']
const CHANGING = /^(?:Block|(?:Expression|If|Try|For(?:Of|In)?)Statement)$/
/** How many calls deep a function is searched for what it does to its argument. */
const MOST_CALLS = 3

/** A name under which code reaches the variable, or a part of it. */
interface Alias {
  symbol: Named
  path: string[]
  frame: Frame
  isSure: boolean
  calls: number
}

/**
 * The analysis ignores the order of statements, which would make `delete user.pin` count for
 * nothing. This applies to each use of a variable what the statements before it have done.
 */
export class Changes {
  readonly #flow: Flow

  constructor(flow: Flow) {
    this.#flow = flow
  }

  /** `whole` is all that the variable ever holds. `assigned` passes a new value through its written type. */
  at(use: Syntax, symbol: Named, whole: Cell, frame: Frame, assigned: (value: Cell) => Cell): Cell {
    const flow = this.#flow
    const changes = this.#statementsBefore(use).flatMap((statement) => {
      const inner = flow.variables.frameOf(statement, frame)
      return this.#in(statement, { symbol, path: [], frame: inner, isSure: true, calls: 0 })
    })
    if (changes.length === 0) return whole
    return flow.lazy(() => {
      // Asking for the variable is what finds the writes to its objects.
      whole.demand()
      return changes.reduce((cell, change) => {
        if (change.keys) return Changed.all(flow, cell, change)
        return change.isSure ? assigned(change.value!) : flow.join(cell, assigned(change.value!))
      }, whole)
    })
  }

  /** In the order in which they run, and only those that may change a variable of that name. */
  #statementsBefore(use: Syntax): Syntax[] {
    const found: Syntax[] = []
    for (let node = use; node.parent?.parent; node = node.parent) {
      const statements = this.#changingIn(node.parent).get(use.text!) ?? []
      found.unshift(...statements.filter((one) => one.end < node.end))
    }
    return found
  }

  readonly #changingIn = memoized((block: Syntax): Map<string, Syntax[]> => {
    const { tree } = this.#flow
    const changing = [...(block.statements ?? [])].filter((one) =>
      CHANGING.test(tree.compiler.kindOf(one)),
    )
    return grouped(
      changing,
      (statement) =>
        new Set(
          tree.within(statement).flatMap((one) => (tree.is(one, 'Identifier') ? one.text! : [])),
        ),
    )
  })

  #in(node: Syntax | undefined, alias: Alias): Change[] {
    const flow = this.#flow
    const { tree } = flow
    if (!node) return []
    const unsure = { ...alias, isSure: false }
    switch (tree.compiler.kindOf(node)) {
      case 'Block':
        return [...node.statements!].flatMap((one) => this.#in(one, alias))
      case 'TryStatement':
        return this.#in(node.tryBlock, alias)
      case 'IfStatement':
        return this.#inBranches(node, alias)
      case 'ForOfStatement': {
        const [item] = node.initializer!.declarations ?? []
        return this.#inLoop(node.expression!, item?.name, node.statement!, alias, alias.frame)
      }
      case 'ForInStatement':
      case 'ForStatement':
        return this.#in(node.statement, alias)
      case 'ExpressionStatement':
      case 'AwaitExpression':
      case 'ParenthesizedExpression':
        return this.#in(node.expression, alias)
      case 'DeleteExpression':
        return this.#change(node, tree.unwrapped(node.expression!), undefined, alias)
      case 'BinaryExpression': {
        const operator = tree.compiler.operatorOf(node)
        if (operator === 'EqualsToken')
          return this.#change(node, tree.unwrapped(node.left!), node.right, alias)
        const guards = operator === 'AmpersandAmpersandToken'
        return guards ? this.#guarded(node.left!, node.right!, alias) : this.#in(node.right, unsure)
      }
      case 'CallExpression':
        return this.#inCall(node, alias)
      default:
        return []
    }
  }

  #inBranches({ expression, thenStatement, elseStatement }: Syntax, alias: Alias): Change[] {
    const flow = this.#flow
    const branches = [thenStatement!, elseStatement].filter(
      (one) => !one || !leaves(one, flow.tree),
    )
    if (branches.length < 2) return this.#in(branches[0], alias)
    if (!elseStatement) return this.#guarded(expression!, thenStatement!, alias)
    const [first = [], second = []] = branches.map((one) => this.#in(one, alias))
    const targetOf = ({ node }: Change): string =>
      flow.files.sourceOf((node.left ?? node.expression)!)
    const isInBoth = (change: Change): boolean =>
      second.some((other) => other.isSure && targetOf(other) === targetOf(change))
    return [
      ...first.map((one) => ({ ...one, isSure: one.isSure && isInBoth(one) })),
      ...second.map((one) => ({ ...one, isSure: false })),
    ]
  }

  /** `if (user) delete user.pin` always runs where there is a pin, and so does a `delete` of the keys that a test picks. */
  #guarded(condition: Syntax, body: Syntax, alias: Alias): Change[] {
    const { tree, files } = this.#flow
    const plain = (node: Syntax): string => files.sourceOf(node).replace(/[?!()]| as \w+/g, '')
    const tested = files
      .sourceOf(condition)
      .replace(/\?(?=\.)|!!|\.length(?: > 0)?| !==? (?:null|undefined)|Array\.isArray|[()]/g, '')
      .split('&&')
      .map((part) => part.trim().replace(/^['"](\w+)['"] in (.+)$/, '$2.$1'))
    return this.#in(body, alias).map((change) => {
      const target = tree.unwrapped((change.node.left ?? change.node.expression)!)
      const loops = [...tree.above(change.node)]
        .filter((one) => one.end <= body.end && tree.is(one, 'ForOfStatement', 'CallExpression'))
        .map((one) => plain(one.expression!))
      const isOwn = (part: string): boolean =>
        [plain(target), ...loops].some((text) => `${text}.`.startsWith(`${part}.`))
      const key = target.argumentExpression && tree.unwrapped(target.argumentExpression)
      const testsKey =
        tree.is(key, 'Identifier') && tree.within(condition).some(({ text }) => text === key!.text)
      return {
        ...change,
        isSure: change.isSure && (tested.every(isOwn) || (testsKey && !change.value)),
      }
    })
  }

  /** What a loop's body does to the variable itself, or to each item of a list in it. */
  #inLoop(
    list: Syntax,
    item: Syntax | undefined,
    body: Syntax,
    alias: Alias,
    frame: Frame,
  ): Change[] {
    const { tree } = this.#flow
    const path = this.#pathOf(list, alias)
    const symbol = path && tree.is(item, 'Identifier') && tree.symbolAt(item!)
    if (symbol)
      return this.#in(body, { ...alias, frame, symbol, path: [...path, ITEM] }).filter(
        ({ keys }) => keys,
      )
    // The loop may not run at all, so only what it removes is sure.
    return this.#in(body, { ...alias, frame }).map((change) => ({
      ...change,
      isSure: change.isSure && !!change.keys,
    }))
  }

  #inCall(node: Syntax, alias: Alias): Change[] {
    const flow = this.#flow
    const { tree, functions, variables } = flow
    const given = [...node.arguments!]
    const [first, second] = given
    const name = tree.calleeOf(node)
    const list = node.expression!.expression
    if (list && /^(?:forEach|map)$/.test(name) && first && tree.isFunction(first)) {
      const [item] = first.parameters!
      const run = functions.closure(first, alias.frame).anyRun()
      return this.#inLoop(list, item?.name, first.body!, alias, run)
    }
    // A schema that throws on any other key has checked the value, whether or not its result is used.
    const checked = first && this.#pathOf(first, alias)
    if (checked && flow.adapters.some((adapter) => adapter.refusesOtherKeys?.(node)))
      return this.#change(node, tree.unwrapped(first), node, alias)
    const path = second && name === 'deleteProperty' && this.#pathOf(first!, alias)
    if (path)
      return [{ node, path, keys: flow.expressions.of(second, alias.frame), isSure: alias.isSure }]
    const paths = given.map((one) => this.#pathOf(one, alias))
    const callee = paths.some(Boolean) && alias.calls < MOST_CALLS && tree.functionCalledBy(node)
    if (!callee || flow.files.kindAt(callee) !== 'own') return []
    const call = callAt(node, tree.unwrapped(node.expression!), alias.frame, flow)
    return [...callee.parameters!].flatMap(({ name: parameter }, at) => {
      const symbol = paths[at] && tree.is(parameter, 'Identifier') && tree.symbolAt(parameter!)
      if (!symbol) return []
      const frame = functions.closure(callee, variables.frameOf(callee, alias.frame)).run(call)
      const inner = { ...alias, symbol, frame, path: paths[at]!, calls: alias.calls + 1 }
      return this.#in(callee.body, inner).filter(({ keys }) => keys)
    })
  }

  #change(node: Syntax, target: Syntax, given: Syntax | undefined, alias: Alias): Change[] {
    const flow = this.#flow
    const { tree } = flow
    const { frame, isSure } = alias
    const of = (part: Syntax): Cell => flow.lazy(() => flow.expressions.of(part, frame))
    if (!tree.is(target, ...ACCESS))
      return given && this.#pathOf(target, alias)
        ? [{ node, path: [], value: of(given), isSure }]
        : []
    const path = this.#pathOf(target.expression!, alias)
    const name = tree.accessedBy(target)
    if (!path || (name !== undefined && isPosition(name))) return []
    if (name !== undefined)
      return [{ node, path, keys: flow.constant(name).alone, value: given && of(given), isSure }]
    // `copy[key] = row[key]` is left to the analysis of writes, which keeps keys and values together.
    const isBlank =
      !given ||
      /Literal$|^NullKeyword$/.test(tree.compiler.kindOf(given)) ||
      given.text === 'undefined'
    return isBlank ? [{ node, path, keys: of(target.argumentExpression!), isSure }] : []
  }

  /** The way from the variable to an expression, if that is the variable or a part of it. */
  #pathOf(expression: Syntax, alias: Alias): string[] | undefined {
    const { tree } = this.#flow
    const node = tree.unwrapped(expression)
    if (tree.is(node, 'Identifier'))
      return node.text === alias.symbol.name && tree.symbolAt(node) === alias.symbol
        ? alias.path
        : undefined
    const outer = tree.is(node, ...ACCESS) ? this.#pathOf(node.expression!, alias) : undefined
    const name = outer && (tree.accessedBy(node) ?? ITEM)
    return outer && [...outer, isPosition(name!) ? ITEM : name!]
  }
}
