import type * as t from '@babel/types'
import { nodesIn, type Source, Unclear, type Value } from './source.ts'

/** Calls that hand on the config in their first argument. */
const WRAPPERS = /^(defineConfig|defineProject|with[A-Z]\w*)$/
/** Calls that join the plugin lists of their arguments. */
const MERGERS = /^(mergeConfig|merge)$/

const isFunction = ({ type }: t.Node): boolean => /Function|Method/.test(type)

export function unclear(source: Source, node: t.Node, problem: string): Unclear {
  return new Unclear(`${problem} (line ${source.text.slice(0, node.start!).split('\n').length})`)
}

export function nameOf(node: t.Node): string | undefined {
  if (node.type === 'MemberExpression' && !node.computed)
    return `${nameOf(node.object)}.${nameOf(node.property)}`
  return node.type === 'Identifier' ? node.name : undefined
}

/** Looks through type assertions, and through a constant that nothing else uses, and so nothing changes. */
export function written(source: Source, node: t.Node): t.Node {
  if (/^(TSAs|TSSatisfies|Parenthesized)Expression$/.test(node.type))
    return written(source, (node as t.TSAsExpression).expression)
  const declared = declarationOf(source, node)
  return declared?.init && usesOf(source, node) === 2 ? written(source, declared.init) : node
}

/** The declaration of a name, if it stands above. */
function declarationOf(source: Source, node: t.Node): t.VariableDeclarator | undefined {
  if (node.type !== 'Identifier') return undefined
  return source.nodes.find(
    (one): one is t.VariableDeclarator =>
      one.type === 'VariableDeclarator' && nameOf(one.id) === node.name && one.end! <= node.start!,
  )
}

/** How often a name is written, its declaration included, other than as the key of a property. */
function usesOf(source: Source, node: t.Node): number {
  const keys = new Set<unknown>(source.nodes.map((one) => one.type === 'ObjectProperty' && one.key))
  return source.nodes.filter((one) => nameOf(one) === nameOf(node) && !keys.has(one)).length
}

export function objectAt(source: Source, node: t.Node, what: string): t.ObjectExpression {
  const found = written(source, node)
  if (found.type === 'ObjectExpression') return found
  throw unclear(source, node, `${what} is not a plain object literal`)
}

/** What a config file exports. */
export function exportOf(source: Source): t.Node {
  const exported = source.nodes.flatMap((node) =>
    node.type === 'ExportDefaultDeclaration'
      ? [node.declaration]
      : node.type === 'AssignmentExpression' && nameOf(node.left) === 'module.exports'
        ? [node.right]
        : [],
  )
  const mentions = source.nodes.filter((node) => nameOf(node) === 'module.exports')
  if (exported.length !== 1 || mentions.length > 1)
    throw new Unclear("it doesn't export its config in one statement")
  return exported[0]!
}

/** Every object that a config file can give to its tool. */
export function configsOf(source: Source): t.ObjectExpression[] {
  if (source.isJson) return [objectAt(source, source.root, 'the config')]
  return resultsOf(source, exportOf(source))
}

function resultsOf(source: Source, start: t.Node): t.ObjectExpression[] {
  const node = written(source, start)
  const all = (nodes: (t.Node | null | undefined)[]): t.ObjectExpression[] => {
    if (nodes.length === 0 || !nodes.every(Boolean))
      throw unclear(source, node, 'the config is missing')
    return nodes.flatMap((one) => resultsOf(source, one!))
  }
  switch (node.type) {
    case 'ArrayExpression':
      return all(node.elements)
    case 'ConditionalExpression':
      return all([node.consequent, node.alternate])
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      if (node.body.type !== 'BlockStatement') return all([node.body])
      return all(
        [...nodesIn(node.body, (inner) => !isFunction(inner))].flatMap((one) =>
          one.type === 'ReturnStatement' ? [one.argument] : [],
        ),
      )
    case 'CallExpression':
      if (WRAPPERS.test(nameOf(node.callee) ?? '')) return all([node.arguments[0]])
      if (MERGERS.test(nameOf(node.callee) ?? '')) return all([node.arguments.at(-1)])
  }
  return [objectAt(source, node, 'the config')]
}

/** A property's value. It is unclear if a spread or a computed key may give it instead. */
export function property(
  source: Source,
  object: t.ObjectExpression,
  name: string,
): t.Node | undefined {
  for (const member of object.properties.toReversed()) {
    if (member.type === 'SpreadElement') {
      const shared = spreadConstant(source, member.argument)
      const value = shared && property(source, shared, name)
      if (value) return value
      if (shared || !mayHold(source, member.argument, name)) continue
    }
    if (member.type === 'SpreadElement' || member.computed)
      throw unclear(source, member, `${name} may come from a spread or a computed key`)
    if ((member.key.type === 'StringLiteral' ? member.key.value : nameOf(member.key)) === name)
      return member.type === 'ObjectProperty' ? member.value : member
  }
  return undefined
}

/** The literal of a constant that is only ever spread, and so never changes. */
function spreadConstant(source: Source, node: t.Node): t.ObjectExpression | undefined {
  const declared = declarationOf(source, node)
  const spreads = source.nodes.filter(
    (one) => one.type === 'SpreadElement' && nameOf(one.argument) === nameOf(node),
  )
  if (!declared?.init || usesOf(source, node) !== spreads.length + 1) return undefined
  const literal = written(source, declared.init)
  return literal.type === 'ObjectExpression' ? literal : undefined
}

/** Whether spreading this may set a property. `...(isDev ? { a: 1 } : {})` sets only `a`. */
function mayHold(source: Source, spread: t.Node, name: string): boolean {
  const node = written(source, spread)
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some((branch) => mayHold(source, branch, name))
  if (node.type === 'LogicalExpression' && node.operator === '&&')
    return mayHold(source, node.right, name)
  if (node.type === 'ObjectExpression') return property(source, node, name) !== undefined
  return node.type !== 'NullLiteral' && nameOf(node) !== 'undefined'
}

/** Adds properties to the object at a path, and the objects on the way that are missing. */
export function addAt(
  source: Source,
  object: t.ObjectExpression,
  [name, ...rest]: string[],
  values: Record<string, Value>,
): void {
  if (name === undefined) {
    const taken = Object.keys(values).find((key) => property(source, object, key))
    if (taken) throw unclear(source, object, `${taken} is set already`)
    return source.addProperties(object, values)
  }
  const inner = property(source, object, name)
  if (inner) return addAt(source, objectAt(source, inner, name), rest, values)
  source.addProperties(object, {
    [name]: rest.reduceRight<Value>((value, key) => ({ [key]: value }), values),
  })
}

/** Adds an item to the list that a property holds, which may be missing. */
export function addToList(
  source: Source,
  object: t.ObjectExpression,
  name: string,
  item: Value,
  first = false,
): void {
  const value = property(source, object, name)
  if (!value) return source.addProperties(object, { [name]: [item] })
  let list = written(source, value)
  if (
    list.type === 'CallExpression' &&
    list.callee.type === 'MemberExpression' &&
    nameOf(list.callee.property) === 'filter' &&
    nameOf(list.arguments[0] ?? list) === 'Boolean'
  )
    list = list.callee.object
  if (list.type !== 'ArrayExpression') throw unclear(source, value, `${name} is not a plain list`)
  source.addElement(list, item, first)
}
