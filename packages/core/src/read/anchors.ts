import type { Mark, Span } from './outline.ts'
import type { Script } from './script.ts'
import {
  bodyOf,
  decoratedStart,
  eachChild,
  nameSpan,
  type Node,
  touches,
  typeArgumentsOf,
} from './syntax.ts'

/** Something that a comment can belong to. Its head runs from its first decorator to its name. */
export interface Anchor extends Span {
  node: Node
  nameStart: number
  role: Mark['role']
}

const TYPES = new Set(['ClassDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration'])
const SCHEMA = /^(?:(?:Call|New|Object|Member|TSAs|TSSatisfies)Expression|Identifier)$/

/** The fields, types and constants that touch any of these sorted stretches. */
export function anchorsNear(reach: Span[], program: Node, script: Script): Anchor[] {
  const anchors: Anchor[] = []

  function add(node: Node, name: Node | undefined, role: Anchor['role'], outer: Node = node): void {
    const nameStart = name ? nameSpan(name, script.text).start : node.start
    anchors.push({ node, role, start: decoratedStart(outer), nameStart, end: node.end })
  }

  function addMember(member: Node): void {
    if (!member.key && member.type !== 'TSIndexSignature') return
    add(member, member.key, 'member')
    if (member.kind !== 'constructor') return
    for (const parameter of member.params) {
      const inner = parameter.parameter ?? parameter
      const name = inner.left ?? inner
      // In a declaration file, the comment of a parameter property is on the plain parameter.
      if (inner !== parameter || script.declarationFile) add(parameter, name, 'parameter')
    }
  }

  function addConstant(node: Node, outer: Node): void {
    const { id, init } = node.declarations[0]!
    if (node.kind !== 'const' || node.declarations.length > 1 || id.type !== 'Identifier') return
    const schema = init && SCHEMA.test(init.type) && !id.typeAnnotation && !isCast(init)
    if (schema || script.declarationFile) add(node, id, 'constant', outer)
  }

  function visit(node: Node, parent: Node, inferred: boolean): void {
    if (!touches(reach, node) && parent.declaration !== node) return
    const outer = parent.declaration === node ? parent : node
    if (TYPES.has(node.type)) add(node, node.id, 'type', outer)
    if (node.type === 'TSTypeLiteral') node.members.forEach(addMember)
    else if (node.type === 'VariableDeclaration') addConstant(node, outer)
    else if (/^Class(?:Declaration|Expression)$|^TSInterfaceDeclaration$/.test(node.type)) {
      bodyOf(node).forEach(addMember)
    } else if (node.type === 'ObjectExpression' && inferred) {
      for (const entry of node.properties)
        if (entry.key && entry.kind !== 'method') add(entry, entry.key, 'property')
    }
    eachChild(node, (child) => visit(child, node, infersFrom(node, child) ?? inferred))
  }

  eachChild(program, (child) => visit(child, program, false))
  return anchors
}

function isCast({ type, typeAnnotation }: Node): boolean {
  return (
    (type === 'TSAsExpression' || type === 'TSTypeAssertion') &&
    typeAnnotation!.typeName?.name !== 'const'
  )
}

/**
 * Whether a type can be inferred from a child, if its parent has a say in that. Where a written
 * type takes over, the tags in an object literal would be lost, so they are left without an owner.
 */
function infersFrom(parent: Node, child: Node): boolean | undefined {
  switch (parent.type) {
    case 'VariableDeclarator':
      return !parent.id.typeAnnotation
    case 'ReturnStatement':
    case 'ExportDefaultDeclaration':
      return true
    case 'ArrowFunctionExpression':
      return parent.body === child && !parent.returnType
    case 'ClassDeclaration':
    case 'ClassExpression':
      return parent.superClass === child
    case 'CallExpression':
    case 'NewExpression':
      return parent.callee !== child && typeArgumentsOf(parent).length > 0 ? false : undefined
    default:
      return isCast(parent) || parent.type.endsWith('Statement') ? false : undefined
  }
}
