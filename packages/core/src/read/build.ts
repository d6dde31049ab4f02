import { attachTags } from './attach.ts'
import { addScope, type ReadContext } from './context.ts'
import { declareStatements } from './declarations.ts'
import { withInstanceScope } from './instance-scope.ts'
import type { Outline } from './outline.ts'
import type { Script } from './script.ts'
import { bodyOf, type Node, type Syntax } from './syntax.ts'
import { readMacroImports, readUses } from './uses.ts'

const REFERENCE = /^\/\/\/\s*<reference\s+path=["']([^"']+)/

export function buildOutline(script: Script, syntax: Syntax): Outline {
  const { program, comments } = syntax
  const { tags, marks, strays } = attachTags(script, syntax)
  const context: ReadContext = {
    script,
    tags,
    scopes: [],
    namespaceScopes: new Map(),
    ambient: new Set(),
    modes: new Map(),
    depth: 0,
  }
  const statements = bodyOf(program)
  const scoped = withInstanceScope(program, script)
  declareStatements(bodyOf(scoped), addScope(context, undefined, script.declarationFile), context)
  const isModule = statements.some(makesModule)
  if (!isModule) context.scopes[0]!.exportsAll = false
  return {
    uses: readUses(scoped, context),
    scopes: context.scopes,
    macroImports: readMacroImports(program),
    marks,
    strays,
    references: comments.flatMap(({ start, end }) =>
      script.text.startsWith('///', start)
        ? (REFERENCE.exec(script.text.slice(start, end))?.[1] ?? [])
        : [],
    ),
    script: !isModule,
    bareImports: statements.some(
      ({ type, specifiers }) => type === 'ImportDeclaration' && specifiers.length === 0,
    ),
    modes: [...context.modes].flatMap(([source, mode]) => (mode ? [[source, mode]] : [])),
  }
}

function makesModule({ type, isExport, moduleReference }: Node): boolean {
  if (type === 'TSImportEqualsDeclaration') return !!(isExport || moduleReference.expression)
  return /^(?:Import|Export|TSExport)/.test(type)
}
