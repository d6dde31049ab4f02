import { createRequire } from 'node:module'
import { isFunction } from '@fieldtags/core/read/scopes'
import { convertTree } from '@fieldtags/core/read/swc-tree'
import { eachChild, type Node } from '@fieldtags/core/read/syntax'
import type * as Swc from '@swc/core'
import { MagicString } from 'magic-string'

/**
 * Makes the emitter's JavaScript pass a strict tsc. Inside, it handles values of any shape on
 * purpose, so all is `any`. The exact types are on the exported constant.
 */
export function annotate(code: string): string {
  const { parseSync } = createRequire(import.meta.url)('@swc/core') as typeof Swc
  const { program } = convertTree(parseSync(code, { syntax: 'ecmascript', target: 'esnext' }), code)
  const text = new MagicString(code)

  function annotateFunction(node: Node): void {
    const body = node.body as Node
    // Callers leave trailing arguments out, but a pattern can't be optional.
    const lastPattern = node.params.findLastIndex(
      ({ type }) => type.endsWith('Pattern') && type !== 'AssignmentPattern',
    )
    node.params.forEach((parameter, position) => {
      const named = parameter.type === 'Identifier'
      if (named && parameter.name !== '_' && !mentions(body, parameter.name))
        text.appendRight(parameter.start, '_')
      const optional = named && position > lastPattern && node.type === 'FunctionDeclaration'
      text.appendLeft((parameter.left ?? parameter).end, optional ? '?: any' : ': any')
    })
    if (node.type === 'FunctionExpression' && usesThis(body))
      text.appendLeft(code.indexOf('(', node.start) + 1, 'this: any, ')
    const close = code.indexOf(')', node.params.at(-1)?.end ?? node.start)
    if (close < body.start) text.appendLeft(close + 1, ': any')
  }

  function visit(node: Node, parent: Node): void {
    if (isUnusedVariable(node, parent)) return void text.remove(node.start, node.end)
    if (isFunction(node)) annotateFunction(node)
    // Under noUncheckedIndexedAccess, an item of a written list may be undefined.
    if (node.type === 'ArrayExpression' && parent.computed && parent.object === node)
      text.appendRight(node.start, '(').appendLeft(node.end, ' as any)')
    // A function that keeps its result in a property.
    if (node.type === 'MemberExpression' && parent.operator === '??=' && parent.left === node)
      text.appendRight(node.start, '(').appendLeft(node.object.end, ' as any)')
    if (
      node.type === 'VariableDeclaration' &&
      !(parent.type === 'ForOfStatement' && parent.left === node)
    ) {
      for (const { id } of node.declarations) text.appendLeft(id.end, ': any')
    }
    eachChild(node, (child) => visit(child, node))
  }

  visit(program, program)
  return text.toString()
}

/** A `let` that its block turned out not to need, which noUnusedLocals would report. */
function isUnusedVariable(node: Node, block: Node): boolean {
  if (node.type !== 'VariableDeclaration' || block.type !== 'BlockStatement') return false
  const others = (block.body as Node[]).filter((statement) => statement !== node)
  return node.declarations.every(
    ({ id, init }) => !init && !others.some((statement) => mentions(statement, id.name)),
  )
}

function usesThis(node: Node): boolean {
  let found = node.type === 'ThisExpression'
  eachChild(node, (child) => (found ||= usesThis(child)))
  return found
}

function mentions(node: Node, name: string): boolean {
  let found = node.type === 'Identifier' && node.name === name
  eachChild(node, (child, key) => {
    if (node.computed || (key !== 'property' && key !== 'key')) found ||= mentions(child, name)
  })
  return found
}
