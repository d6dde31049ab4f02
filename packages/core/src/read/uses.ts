import { positionsOf } from '../names.ts'
import type { ReadContext } from './context.ts'
import { importedPath } from './declarations.ts'
import type { MacroCall, MacroImport, MacroUse, Span } from './outline.ts'
import { isClass, scopeInside } from './scopes.ts'
import { MACRO_MODULE } from './script.ts'
import {
  bodyOf,
  eachChild,
  nameOf,
  nameSpan,
  type Node,
  spanOf,
  touches,
  typeArgumentsOf,
} from './syntax.ts'
import { readType } from './types.ts'
import { literalOf, readValue } from './values.ts'

export const CALLERS = ['ReadWriteAll', 'ReadAll', 'NoAccess']

/** A node on the way down to a mention, and the scope that holds inside it. */
interface Step {
  node: Node
  scope: number
}

const NOT_A_REFERENCE = new Set(['id', 'label', 'exported', 'meta', 'params', 'param', 'parameter'])
const TS_WITH_CODE =
  /^TS(?:As|Satisfies|NonNull|Instantiation)Expression$|^TS(?:TypeAssertion|Module|Enum|ParameterProperty|ExportAssignment)/

function importsOfMacros(program: Node): Node[] {
  return bodyOf(program).filter(
    (node) =>
      node.type === 'ImportDeclaration' &&
      node.source!.value === MACRO_MODULE &&
      node.importKind !== 'type',
  )
}

/** Our types have capitals, and may be imported without the `type` keyword. */
function importsType(specifier: Node): boolean {
  const [name = ''] = importedPath(specifier)
  return specifier.importKind === 'type' || (/^[A-Z]/.test(name) && !CALLERS.includes(name))
}

/** What each local name imports from `fieldtags/macro`. `*` is the whole module. */
export function macroBindings(program: Node): Map<string, string> {
  const specifiers = importsOfMacros(program).flatMap((node) => node.specifiers)
  return new Map(
    specifiers
      .filter((specifier) => !importsType(specifier))
      .map((specifier) => [specifier.local.name, importedPath(specifier)[0] ?? '*']),
  )
}

export function readMacroImports(program: Node): MacroImport[] {
  return importsOfMacros(program).map((node) => ({
    start: node.start,
    end: node.end,
    types: node.specifiers.filter(importsType).map(({ imported, local }) => {
      return nameOf(imported) === local.name ? local.name : `${nameOf(imported)} as ${local.name}`
    }),
  }))
}

/** Finds every mention of a macro by its binding. Only nodes whose text has such a name are entered. */
export function readUses(program: Node, context: ReadContext): MacroUse[] {
  const { text } = context.script
  if (!text.includes(MACRO_MODULE)) return []
  const bindings = macroBindings(program)
  const mentions = positionsOf([MACRO_MODULE, ...bindings.keys()], text).map((at): Span => ({
    start: at + 1,
    end: at + 1,
  }))
  const uses: MacroUse[] = []
  const trail: Step[] = [{ node: program, scope: 0 }]

  function visit(node: Node, key: string): void {
    const { node: parent, scope } = trail.at(-1)!
    if (!touches(mentions, node) || node.type === 'ImportDeclaration' || node.exportKind === 'type')
      return
    const misuse = misuseOfModule(node)
    if (misuse) uses.push({ name: MACRO_MODULE, scope, misuse, ...spanOf(node) })
    if (misuse || node.source || (node.type.startsWith('TS') && !TS_WITH_CODE.test(node.type)))
      return
    if (node.type === 'Identifier' && bindings.has(node.name) && isReference(parent, key)) {
      if (!isShadowed(node.name, scope, context))
        uses.push(useOf(node, bindings.get(node.name)!, trail, context))
      return
    }
    trail.push({ node, scope: scopeInside(node, parent, scope, mentions, context) })
    eachChild(node, visit)
    trail.pop()
  }

  eachChild(program, visit)
  return uses.sort((a, b) => a.start - b.start)
}

function misuseOfModule(node: Node): string | undefined {
  const loads = node.callee?.type === 'Import' || node.callee?.name === 'require'
  const specifier = loads ? node.arguments?.[0] : (node.source ?? node.moduleReference?.expression)
  if (!specifier || node.type === 'TSImportType' || literalOf(specifier) !== MACRO_MODULE)
    return undefined
  if (!node.type.startsWith('Export')) return 'Macros need a static import.'
  const typesOnly = node.specifiers?.every(({ exportKind }) => exportKind === 'type')
  return typesOnly ? undefined : "Macros can't be exported again."
}

function isReference(parent: Node, key: string): boolean {
  return key === 'key' || key === 'property' ? !!parent.computed : !NOT_A_REFERENCE.has(key)
}

function isShadowed(name: string, scope: number, { scopes }: ReadContext): boolean {
  for (let at = scope; at !== 0; at = scopes[at]!.parent!) {
    const hides = scopes[at]!.declarations.some(
      (found) =>
        found.name === name && !['interface', 'alias', 'type-parameter'].includes(found.kind),
    )
    if (hides) return true
  }
  return false
}

function propertyRead(node: Node | undefined, object: Node): string | undefined {
  if (node?.type !== 'MemberExpression' || node.object !== object) return undefined
  const name = node.computed ? literalOf(node.property) : nameOf(node.property)
  return typeof name === 'string' ? name : undefined
}

function useOf(identifier: Node, imported: string, trail: Step[], context: ReadContext): MacroUse {
  const above = trail.toReversed()
  const { scope } = above[0]!
  let node = identifier
  let name = imported
  if (imported === '*') {
    const member = propertyRead(above[0]!.node, node)
    if (member === undefined) {
      return {
        name,
        scope,
        misuse: 'The module of macros is no value.',
        ...nameSpan(node, context.script.text),
      }
    }
    name = member
    node = above.shift()!.node
  }
  const use: MacroUse = { name, scope, ...spanOf(node) }
  const parent = above[0]!.node
  if (parent.type === 'ExportSpecifier') use.misuse = "Macros can't be exported again."
  else if (parent.shorthand) use.shorthand = identifier.name
  else if (parent.type === 'CallExpression' && parent.callee === node)
    use.call = callOf(above, context)
  return use
}

/** `above` starts at the call and runs up to the program. */
function callOf(above: Step[], context: ReadContext): MacroCall {
  const nodes = above.map((step) => step.node)
  const [node, parent, grandparent, third] = nodes as [Node, Node, Node?, Node?]
  const call: MacroCall = {
    start: node.start,
    end: node.end,
    typeArguments: typeArgumentsOf(node).map((type) => readType(type, context)),
    arguments: node.arguments.map((argument) => readValue(argument, context)),
    chain: [],
    opensStatement: nodes.some(
      (outer, level) =>
        outer.type === 'ExpressionStatement' &&
        outer.start === node.start &&
        /Program|Block|SwitchCase/.test(nodes[level + 1]!.type),
    ),
  }
  for (
    let level = 1, name;
    (name = propertyRead(nodes[level], nodes[level - 1]!)) !== undefined;
    level++
  ) {
    call.chain.push({ name, end: nodes[level]!.end })
  }
  if (parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier') {
    if (grandparent!.kind === 'const' && !third!.type.startsWith('Export'))
      call.binding = parent.id.name
  }
  if (parent.type === 'ExpressionStatement' && grandparent!.type === 'StaticBlock') {
    const { node: owner, scope: inside } = above.find((step) => isClass(step.node))!
    const scope = context.scopes[inside]!.parent!
    const expression = owner.type === 'ClassExpression'
    call.owner = {
      name: expression
        ? context.scopes[scope]!.declarations[0]!.name
        : (owner.id?.name ?? 'default'),
      scope,
      block: spanOf(grandparent!),
      statement: spanOf(parent),
      alone: bodyOf(grandparent!).length === 1,
    }
  }
  return call
}
