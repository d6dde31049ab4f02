import { MACRO_MODULE, type Script } from './script.ts'
import { bodyOf, type Node } from './syntax.ts'

/**
 * Svelte's instance script lies inside its module script. Where both declare one name, the tree
 * gets a block for it, so that the inner declaration hides the outer and isn't merged with it.
 */
export function withInstanceScope(program: Node, { instance }: Script): Node {
  if (!instance) return program
  const isInner = ({ type, source, start }: Node): boolean =>
    start >= instance.start &&
    start < instance.end &&
    !(type === 'ImportDeclaration' && source!.value === MACRO_MODULE)
  const inner = bodyOf(program).filter(isInner)
  const outer = bodyOf(program).filter((statement) => !isInner(statement))
  const taken = new Set(outer.flatMap(namesOf))
  if (!inner.flatMap(namesOf).some((name) => taken.has(name))) return program
  const block = { type: 'BlockStatement', ...instance, body: inner } as unknown as Node
  return { ...program, body: [...outer, block] } as Node
}

function namesOf(statement: Node): string[] {
  if (statement.type === 'ImportDeclaration')
    return statement.specifiers.map(({ local }) => local.name)
  const { id, declarations = [] } = statement.declaration ?? statement
  return [id, ...declarations.map((one) => one.id)].flatMap((node) => node?.name ?? [])
}
