import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Flow } from './flow.ts'
import type { Frame } from './frame.ts'

/** Calls whose arguments say which rows are meant, and don't go into the value. */
const ONLY_SELECTS = /^(?:references|where|having|orderBy|groupBy|on|filter|find|sort|\w+Join)$/

/**
 * The fields that a property's expression names, also through the constants that it uses. The
 * property takes their rules even where no value flows: `{ hasPin: user.pin ? 'yes' : 'no' }`.
 */
export function mentionedBy(member: Syntax, frame: Frame, flow: Flow): Cell {
  const { tree, files, variables, expressions, sources } = flow
  if (flow.byValue || tree.is(member, 'MethodDeclaration')) return flow.nothing
  const isCallee = (node: Syntax): boolean =>
    tree.is(node.parent, 'CallExpression') && node.parent.expression === node
  const ends = (node: Syntax): boolean =>
    tree.isHolder(node) ||
    (tree.is(node.parent, 'CallExpression') &&
      !isCallee(node) &&
      ONLY_SELECTS.test(tree.calleeOf(node.parent)))
  const isValue = (node: Syntax): boolean =>
    !isCallee(node) &&
    !(tree.is(node.parent, 'PropertyAccessExpression') && node.parent.name === node)

  // A helper's other calls have nothing to do with this property, so it is read with any arguments.
  const frameFor = (code: Syntax, outer: Frame): Frame =>
    tree.isFunction(code)
      ? flow.functions.closure(code, variables.frameOf(code, outer)).anyRun()
      : outer

  return flow.cell((into) => {
    const seen = new Set<Syntax>()
    const add = (cell: Cell, node: Syntax): void => into.include(sources.as('mention', cell, node))
    const search = (code: Syntax, outer: Frame): void => {
      if (seen.has(code)) return
      seen.add(code)
      const nodes = tree
        .within(code, (node) => !ends(node))
        .filter((node) => !ends(node) && isValue(node))
      for (const node of nodes)
        if (node.expression && tree.accessedBy(node) !== undefined)
          variables.eachFrameAt(node, outer, (inner) => add(expressions.of(node, inner), node))
      const names = nodes.filter((node) => tree.is(node, 'Identifier'))
      for (const symbol of tree.compiler.symbolsAt(names)) {
        const [declared] = symbol ? tree.compiler.declarationsOf(symbol) : []
        const node = declared && files.kindOf(declared.path) === 'own' ? declared.node() : undefined
        if (tree.is(node, 'VariableDeclaration') && node!.initializer)
          flow.solver.later(() => search(node!.initializer!, frameFor(node!.initializer!, outer)))
        if (
          tree.is(node, 'BindingElement') &&
          !node!.dotDotDotToken &&
          tree.is(node!.parent, 'ObjectBindingPattern')
        )
          variables.eachFrameAt(node!, outer, (inner) =>
            add(variables.boundTo(node!, inner), node!),
          )
      }
    }
    search(member.initializer ?? member.body ?? member.name!, frame)
  })
}
