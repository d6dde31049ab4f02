import type { Named, Syntax } from '../compiler/compiler.ts'
import { bare, Shapeless } from './by-value/marks.ts'
import type { Cell } from './cell.ts'
import { eachObject, listOf, withKey, writeUnder } from './containers.ts'
import { CHOOSES, TRANSPARENT } from './expressions.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'
import { permissionsMethodOf } from './own-filters.ts'
import { REST, textOf } from './value.ts'

const ASSIGNS =
  /^(?!(?:Equals|Exclamation|LessThan|GreaterThan)Equals(?:Equals)?Token)\w*EqualsToken$/
const ACCESS = ['PropertyAccessExpression', 'ElementAccessExpression']
const CASTS = ['AsExpression', 'TypeAssertionExpression']
/** Methods and functions that, by their name, put something into an object. */
export const PUTS =
  /^(?:push|unshift|splice|fill|add|set|put|append|insert|assign|merge|extend|defaults|define|update|copy)/

/** If a node is the target of an assignment, also inside a pattern: what it is given in a frame. */
export function assignedTo(target: Syntax, flow: Flow): ((frame: Frame) => Cell) | undefined {
  const { tree, expressions } = flow
  const { parent } = target
  const kind = tree.compiler.kindOf(parent)
  if (TRANSPARENT.test(kind) || CASTS.includes(kind)) return assignedTo(parent, flow)
  if (kind === 'ForOfStatement' && parent.initializer === target)
    return (frame) => flow.items(expressions.of(parent.expression!, frame))
  if (kind === 'ForInStatement' && parent.initializer === target)
    return (frame) => flow.keys(expressions.of(parent.expression!, frame))
  if (kind === 'BinaryExpression') {
    if (parent.left !== target || !ASSIGNS.test(tree.compiler.operatorOf(parent))) return undefined
    // In a pattern, `[a = 1] = list` has the form of an assignment too.
    const outer = assignedTo(parent, flow)
    return (frame) => flow.join(expressions.of(parent, frame), outer?.(frame))
  }
  if (kind === 'ArrayLiteralExpression') {
    const whole = assignedTo(parent, flow)
    return (
      whole && ((frame) => flow.find(whole(frame), String([...parent.elements!].indexOf(target))))
    )
  }
  const isValue =
    kind === 'ShorthandPropertyAssignment' ||
    parent.initializer === target ||
    parent.expression === target
  const isElement =
    isValue && /^(?:(?:Shorthand)?PropertyAssignment|SpreadAssignment|SpreadElement)$/.test(kind)
  const whole =
    isElement &&
    tree.is(parent.parent, 'ObjectLiteralExpression', 'ArrayLiteralExpression') &&
    assignedTo(parent.parent, flow)
  if (!whole) return undefined
  if (kind === 'SpreadElement') return (frame) => listOf(flow, flow.items(whole(frame)))
  if (kind === 'SpreadAssignment') return whole
  const name = tree.nameOf(parent)
  return (frame) =>
    flow.sources.read(
      name === undefined
        ? flow.readAny(whole(frame))
        : flow.read(whole(frame), flow.namedInCode(name)),
      parent,
    )
}

/** Whether a use of a variable starts `x.a.b = …`, `x.list.push(…)` or `Object.assign(x, …)`. */
export function isWrittenThrough(use: Syntax, flow: Flow): boolean {
  const { tree } = flow
  for (let node = use; ; node = node.parent) {
    const { parent } = node
    if (
      tree.is(node, ...ACCESS) &&
      (assignedTo(node, flow) || /^(?:push|unshift|add)$/.test(node.name?.text ?? ''))
    )
      return true
    if (tree.is(parent, 'CallExpression')) {
      const [first] = parent.arguments!
      if (parent.expression !== node) return first === node && PUTS.test(tree.calleeOf(parent))
      if (node !== use && PUTS.test(tree.calleeOf(parent))) return true
    } else if (
      parent.expression !== node ||
      !(tree.is(parent, ...ACCESS, ...CASTS) || TRANSPARENT.test(tree.compiler.kindOf(parent)))
    )
      return false
  }
}

/**
 * Follows an object from one of its uses to wherever it can be changed: through the properties
 * that are read of it, the calls that get it, and the variables that it is stored in.
 */
export function followAliases(node: Syntax, frame: Frame, flow: Flow): void {
  const { tree, expressions, variables } = flow
  const { parent } = node
  const kind = tree.compiler.kindOf(parent)
  const onward = (next: Syntax): void =>
    expressions.of(next, frame).once(
      (value) => value.isMutable,
      () => followAliases(next, frame, flow),
    )
  // In `permissions<typeof page>().extract(page, who)`, the call's types lead back to the variable.
  if (kind === 'CallExpression' && permissionsMethodOf(parent, tree)) return
  // A search can afford to miss a write from afar, and can't afford to follow each object into every call.
  const isArgument =
    /^(?:Call|New)Expression$/.test(kind) && parent.expression !== node && !tree.isFunction(node)
  if (flow.byValue && isArgument && !visiblyWrites(parent, flow)) return
  if (ACCESS.includes(kind)) {
    if (parent.expression !== node) return
    write(parent, frame, flow)
    const isCallee = tree.is(parent.parent, 'CallExpression') && parent.parent.expression === parent
    return onward(isCallee ? parent.parent : parent)
  }
  if (
    TRANSPARENT.test(kind) ||
    /^(?:As|TypeAssertion|Call|New|ArrayLiteral|ObjectLiteral)Expression$|^SpreadElement$/.test(
      kind,
    )
  )
    return onward(parent)
  if (/^(?:(?:Shorthand)?Property|Spread)Assignment$/.test(kind)) return onward(parent.parent)
  if (kind === 'ConditionalExpression' && parent.condition !== node) return onward(parent)
  if (
    /^(?:VariableDeclaration|BindingElement|Parameter)$/.test(kind) &&
    parent.initializer === node
  )
    return demandVariables(parent, frame, flow)
  if (kind === 'ForOfStatement' && parent.expression === node) {
    const [declaration] = parent.initializer!.declarations ?? []
    return declaration
      ? demandVariables(declaration, frame, flow)
      : storeIn(parent.initializer!, frame, flow)
  }
  // A function that gives the object out makes each of its calls an alias.
  const scope = (kind === 'ReturnStatement' || parent.body === node) && variables.scopeOf(node)
  if (scope && frame.parent?.parent) return variables.followCallers(scope, frame.parent)
  if (kind !== 'BinaryExpression') return
  const operator = tree.compiler.operatorOf(parent)
  if (parent.right === node && ASSIGNS.test(operator)) storeIn(parent.left!, frame, flow)
  if (CHOOSES.test(operator) || operator === 'EqualsToken' || operator === 'CommaToken')
    onward(parent)
}

/** Whether a call puts something into an argument, as its name says or as its function's own code shows. */
function visiblyWrites(call: Syntax, flow: Flow): boolean {
  const { tree } = flow
  if (PUTS.test(tree.calleeOf(call))) return true
  const callee = tree.is(call, 'CallExpression') ? tree.functionCalledBy(call) : undefined
  return [...(callee?.parameters ?? [])].some((one) => flow.variables.isWritten(one))
}

/** Asks for each variable that a declaration or its pattern binds, so that their uses are followed. */
export function demandVariables(declaration: Syntax, frame: Frame, flow: Flow): void {
  const elements = declaration.name?.elements
  if (!elements) return flow.variables.variable(declaration, frame).demand()
  for (const element of elements) if (element.name) demandVariables(element, frame, flow)
}

/** The object now lives in `target` too. Asking for the variables that it names follows their uses. */
function storeIn(target: Syntax, frame: Frame, flow: Flow): void {
  const { tree } = flow
  for (const node of tree.within(target, (one) => !tree.isFunction(one))) {
    const isName =
      tree.is(node, 'Identifier') &&
      (node.parent.name !== node || tree.is(node.parent, 'ShorthandPropertyAssignment'))
    if (isName || tree.is(node, 'ThisKeyword')) flow.expressions.of(node, frame).demand()
  }
}

/** Carries out `owner.name = value`, if the access is such a target. */
function write(access: Syntax, frame: Frame, flow: Flow): void {
  const { tree, expressions } = flow
  const assigned = assignedTo(access, flow)
  if (!assigned) return
  const name = tree.accessedBy(access)
  const keys =
    name === undefined
      ? expressions.of(access.argumentExpression!, frame)
      : flow.constant(name).alone
  const targets = expressions.of(access.expression!, frame)
  const copied = flow.byValue && name === undefined ? copiedBy(access, flow) : undefined
  if (!copied) return writeUnder(targets, keys, assigned(frame), flow)
  // With a key that can be any, the copy is still without the keys that its source lacks.
  writeUnder(
    targets,
    flow.filter(keys, (key) => textOf(key) !== REST),
    assigned(frame),
    flow,
  )
  const shapeless = flow.filter(
    expressions.of(copied, frame),
    (value) => bare(value) instanceof Shapeless,
  )
  keys.each((key) => {
    if (textOf(key) === REST) eachObject(targets, (one) => one.assign(withKey(key, shapeless)))
  })
}

/** The `row` of `copy[key] = row[key]`. */
function copiedBy({ parent, argumentExpression: key }: Syntax, { tree }: Flow): Syntax | undefined {
  const value = parent.right && tree.unwrapped(parent.right)
  const other = value?.argumentExpression && tree.unwrapped(value.argumentExpression)
  return tree.is(other, 'Identifier') && other!.text === tree.unwrapped(key!).text
    ? value!.expression
    : undefined
}

/** The keys that `delete x.key` or `x.key = …` is sure to have cleared before a use of the constant `x`. */
export function removedBefore(use: Syntax, symbol: Named, flow: Flow): string[] {
  const { tree } = flow
  const removed: string[] = []
  for (let node = use; node.parent && !tree.isFunction(node); node = node.parent) {
    if (!tree.is(node.parent, 'Block')) continue
    for (const statement of node.parent.statements!) {
      if (statement === node) break
      const code = tree.is(statement, 'ExpressionStatement') ? statement.expression! : statement
      const isOverwrite =
        tree.is(code, 'BinaryExpression') && tree.compiler.operatorOf(code) === 'EqualsToken'
      const target = isOverwrite
        ? code.left
        : tree.is(code, 'DeleteExpression')
          ? code.expression
          : undefined
      const name = target && tree.is(target, ...ACCESS) ? tree.accessedBy(target) : undefined
      if (name === undefined) continue
      let owner = target!.expression!
      while (tree.is(owner, 'ParenthesizedExpression', 'NonNullExpression', ...CASTS))
        owner = owner.expression!
      if (
        tree.is(owner, 'Identifier') &&
        owner.text === use.text &&
        tree.symbolAt(owner) === symbol
      )
        removed.push(name)
    }
  }
  const declaration = removed.length > 0 && tree.compiler.declarationsOf(symbol)[0]!.node()
  return declaration && flow.variables.isConstant(declaration) ? removed : []
}
