import { attachTags } from './attach.ts'
import { addScope, type ReadContext } from './context.ts'
import { declareStatements } from './declarations.ts'
import type { Outline } from './outline.ts'
import type { Script } from './script.ts'
import { bodyOf, type Syntax } from './syntax.ts'
import { readMacroImports, readUses } from './uses.ts'

const REFERENCE = /^\/\/\/\s*<reference\s+path=["']([^"']+)/

export function buildOutline(script: Script, syntax: Syntax): Outline {
  const { program, comments } = syntax
  const { tags, marks, strays } = attachTags(script, syntax)
  const context: ReadContext = { script, tags, scopes: [], namespaceScopes: new Map(), depth: 0 }
  declareStatements(bodyOf(program), addScope(context, undefined, script.declarationFile), context)
  return {
    uses: readUses(program, context),
    scopes: context.scopes,
    macroImports: readMacroImports(program),
    marks,
    strays,
    references: script.declarationFile
      ? comments.flatMap(
          ({ start, end }) => REFERENCE.exec(script.text.slice(start, end))?.[1] ?? [],
        )
      : [],
  }
}
