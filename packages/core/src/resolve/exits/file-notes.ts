import type { Syntax } from '../compiler/compiler.ts'
import type { Tree } from '../compiler/tree.ts'

/** What one pass over a file notes. */
export interface Noted {
  calls: Syntax[]
  elements: Syntax[]
  classes: Syntax[]
  /** Assignments to a property. */
  assignments: Syntax[]
  /** Functions that start with a directive, such as `'use server'`. */
  directed: Syntax[]
  /** Names that are passed to a call. */
  passed: Syntax[]
  /** Imports under a name of the importer's choice. */
  renamed: Syntax[]
}

/** The compiler keeps the tree of a file that wasn't edited, so an editor's next search needn't go through it again. */
const notesByFile = new WeakMap<Syntax, Noted>()

export function notesOf(file: Syntax, tree: Tree): Noted {
  if (notesByFile.has(file)) return notesByFile.get(file)!
  const noted: Noted = {
    calls: [],
    elements: [],
    classes: [],
    assignments: [],
    directed: [],
    passed: [],
    renamed: [],
  }
  for (const node of tree.within(file)) {
    const kind = tree.compiler.kindOf(node)
    if (kind === 'CallExpression' || kind === 'NewExpression') noted.calls.push(node)
    else if (kind === 'JsxOpeningElement' || kind === 'JsxSelfClosingElement')
      noted.elements.push(node)
    else if (kind === 'ClassDeclaration') noted.classes.push(node)
    else if (kind === 'EqualsToken' && node.parent.left?.name) noted.assignments.push(node.parent)
    else if (
      kind === 'ExpressionStatement' &&
      node.expression!.text?.startsWith('use ') &&
      node.parent !== file
    )
      noted.directed.push(node.parent.parent)
    else if (
      (kind === 'Identifier' && node.parent.name !== node) ||
      kind === 'PropertyAccessExpression'
    ) {
      if (tree.callGiven(node)) noted.passed.push(node)
    } else if (
      node.name &&
      (kind === 'ImportClause' || (kind === 'ImportSpecifier' && node.propertyName))
    )
      noted.renamed.push(node.name)
  }
  notesByFile.set(file, noted)
  return noted
}
