import type { Member, TypeNode } from '../../read/outline.ts'

/** Whether a written type may refer to a type parameter. */
export function mentions(node: TypeNode | undefined, name: string): boolean {
  const any = (nodes: (TypeNode | undefined)[]): boolean =>
    nodes.some((inner) => mentions(inner, name))
  switch (node?.kind) {
    case 'reference':
      return node.path[0] === name || any(node.arguments)
    case 'array':
      return mentions(node.element, name)
    case 'tuple':
      return any(node.elements.map(({ type }) => type))
    case 'union':
    case 'intersection':
      return any(node.members)
    case 'object':
      return node.members.some(({ type, key }: Member) => any([type, key]))
    case 'indexed':
      return any([node.object, node.index])
    case 'keyof':
      return mentions(node.operand, name)
    case 'mapped':
      return any([node.keys, node.value])
    default:
      return false
  }
}
