import { addScope, noteImport, type ReadContext } from './context.ts'
import { readMembers } from './members.ts'
import type { Declaration, EnumDeclaration, ObjectDeclaration, Span } from './outline.ts'
import {
  bodyOf,
  boundBy,
  nameOf,
  nameSpan,
  type Node,
  pathOf,
  spanOf,
  typeArgumentsOf,
} from './syntax.ts'
import {
  readAnnotation,
  readClassReference,
  readReference,
  readType,
  readTypeParameters,
} from './types.ts'
import { readValue } from './values.ts'

/** Records what the statements of one scope declare, import and export. */
export function declareStatements(statements: Node[], index: number, context: ReadContext): void {
  const scope = context.scopes[index]!
  for (const statement of statements) {
    const source = statement.source ? nameOf(statement.source) : undefined
    if (source !== undefined) noteImport(source, statement, context)
    if (listsExports(statement)) scope.exportsAll = false
    const declared = declarationsOf(statement.declaration ?? statement, index, context)
    for (const declaration of declared) scope.declarations.push(declaration)

    if (statement.type === 'ExportAllDeclaration') scope.stars.push(source!)
    else if (statement.type === 'ExportDefaultDeclaration') {
      const path = declared[0] ? [declared[0].name] : pathOf(statement.declaration!)
      scope.exports.push({ name: 'default', path: path ?? ['default'] })
    } else if (statement.type === 'TSExportAssignment') {
      scope.exports.push({ name: '=', path: pathOf(statement.expression) ?? ['='] })
    } else if (statement.type === 'ExportNamedDeclaration' || statement.isExport) {
      for (const { name } of declared) scope.exports.push({ name, path: [name] })
      for (const { exported, local } of statement.specifiers ?? []) {
        scope.exports.push({ name: nameOf(exported), path: local ? [nameOf(local)] : [], source })
      }
    }
  }
}

/** Any export but a modifier on a declaration ends the rule that all ambient declarations are exported. */
function listsExports({ type, declaration }: Node): boolean {
  if (type === 'ExportNamedDeclaration') return !declaration
  if (type === 'ExportDefaultDeclaration') return !/Declar/.test(declaration!.type)
  return type === 'ExportAllDeclaration' || type === 'TSExportAssignment'
}

export function named(id: Node, context: ReadContext): Span & { name: string } {
  const { start, end } = nameSpan(id, context.script.text)
  return { name: nameOf(id), start, end }
}

/** A class or an interface. A class without a name of its own takes `id`. */
export function readObjectDeclaration(
  node: Node,
  id: Span & { name: string },
  context: ReadContext,
): ObjectDeclaration {
  const heritage = (list: Node[] | null | undefined): ObjectDeclaration['extends'] =>
    (list ?? []).map((base) => readReference(base.expression, typeArgumentsOf(base), context))
  const superArguments = (node.superTypeArguments ?? node.superTypeParameters)?.params ?? []
  return {
    kind: node.type === 'TSInterfaceDeclaration' ? 'interface' : 'class',
    name: id.name,
    start: id.start,
    end: id.end,
    parameters: readTypeParameters(node, context),
    extends: node.superClass
      ? [readClassReference(node.superClass, superArguments, context)]
      : heritage(node.extends),
    implements: heritage(node.implements),
    members: readMembers(bodyOf(node), context),
    tags: context.tags.get(node) ?? [],
  }
}

/** The name of `export default class {}`, which stands at its closing brace. */
export function anonymous(node: Node): Span & { name: string } {
  return { name: 'default', start: node.end - 1, end: node.end }
}

function declarationsOf(node: Node, scope: number, context: ReadContext): Declaration[] {
  switch (node.type) {
    case 'ClassDeclaration':
    case 'TSInterfaceDeclaration':
      return [
        readObjectDeclaration(node, node.id ? named(node.id, context) : anonymous(node), context),
      ]
    case 'TSTypeAliasDeclaration':
      return [
        {
          kind: 'alias',
          ...named(node.id, context),
          parameters: readTypeParameters(node, context),
          type: readType(node.typeAnnotation!, context),
          tags: context.tags.get(node) ?? [],
        },
      ]
    case 'TSEnumDeclaration':
      return [readEnum(node, context)]
    case 'TSModuleDeclaration':
      return [readNamespace(node, scope, context)]
    case 'VariableDeclaration':
      return node.declarations.flatMap((declarator) => variables(declarator, node.kind, context))
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return node.id ? [{ kind: 'variable', ...named(node.id, context) }] : []
    case 'ImportDeclaration':
      return node.specifiers.map((specifier) => {
        const { name, start, end } = named(specifier.local, context)
        const source = nameOf(node.source!)
        return { kind: 'import', name, start, end, source, path: importedPath(specifier) }
      })
    case 'TSImportEqualsDeclaration': {
      const target = node.moduleReference
      const source = target.expression ? nameOf(target.expression) : undefined
      if (source !== undefined) noteImport(source, node, context)
      return [{ kind: 'import', ...named(node.id, context), source, path: pathOf(target) ?? [] }]
    }
    default:
      return []
  }
}

export function importedPath(specifier: Node): string[] {
  if (specifier.type === 'ImportNamespaceSpecifier') return []
  return [specifier.type === 'ImportDefaultSpecifier' ? 'default' : nameOf(specifier.imported)]
}

function variables({ id, init }: Node, kind: string, context: ReadContext): Declaration[] {
  if (kind !== 'const' || id.type !== 'Identifier') {
    return boundBy(id).map((name) => ({ kind: 'variable', ...named(name, context) }))
  }
  if (init?.type === 'ClassExpression')
    return [{ ...readObjectDeclaration(init, named(id, context), context), expression: true }]
  return [
    {
      kind: 'const',
      ...named(id, context),
      type: readAnnotation(id.typeAnnotation, context),
      value: init ? readValue(init, context) : undefined,
    },
  ]
}

function readEnum(node: Node, context: ReadContext): EnumDeclaration {
  const members = (node.members ?? (node.body as Node).members).map(({ id, initializer }) => ({
    name: nameOf(id),
    initializer: initializer ? readValue(initializer, context) : undefined,
  }))
  return { kind: 'enum', ...named(node.id, context), members }
}

function readNamespace(node: Node, parent: number, context: ReadContext): Declaration {
  // `namespace A.B` is nested declarations in Babel 7 and SWC, and a dotted name in Babel 8.
  const ids: Node[] = []
  let inner = node
  for (; ; inner = inner.body as Node) {
    ids.push(...identifiersOf(inner.id))
    if ((inner.body as Node | undefined)?.type !== 'TSModuleDeclaration') break
  }
  const ambient = !!node.declare || context.ambient.has(parent)
  const isGlobal = node.global || node.kind === 'global'
  const kind = isGlobal
    ? 'global'
    : node.id.type === 'StringLiteral'
      ? 'ambient-module'
      : 'namespace'
  let scope = parent
  const [outermost] = ids.map((id, level): Declaration => {
    const outer = context.scopes[scope]!
    scope = addScope(context, scope, ambient)
    const declaration: Declaration = { kind, name: nameOf(id), ...spanOf(id), scope }
    if (level > 0) {
      outer.declarations.push(declaration)
      outer.exports.push({ name: declaration.name, path: [declaration.name] })
    }
    return declaration
  })
  if (inner.body) context.namespaceScopes.set(inner.body as Node, scope)
  declareStatements(bodyOf(inner), scope, context)
  return outermost!
}

function identifiersOf(id: Node): Node[] {
  return id.type === 'TSQualifiedName' ? [...identifiersOf(id.left), id.right] : [id]
}
