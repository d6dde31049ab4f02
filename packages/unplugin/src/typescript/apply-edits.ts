import type { Edit } from '@fieldtags/core'
import type ts from 'typescript'

export type TypeScript = typeof ts

const KEPT = '$fieldtagsOptions'

/**
 * Makes the pass's edits in TypeScript's tree. The user's nodes stay the checker's own, so imports,
 * decorator metadata and maps come out as they would without us.
 */
export function applyEdits(
  edits: readonly Edit[],
  file: ts.SourceFile,
  context: ts.TransformationContext,
  ts: TypeScript,
): ts.SourceFile {
  const complaint = complaintAboutOutput(context.getCompilerOptions(), ts)
  if (complaint) throw new Error(`fieldtags: ${complaint}`)
  const { factory } = context
  const source = ts.getOriginalNode(file) as ts.SourceFile
  const waiting = new Set(edits)
  const fits: Record<Edit['kind'], (node: ts.Node) => boolean> = {
    expression: (node) => ts.isExpression(node) || ts.isShorthandPropertyAssignment(node),
    members: ts.isClassStaticBlockDeclaration,
    statement: ts.isExpressionStatement,
    import: ts.isImportDeclaration,
  }

  const visit = (node: ts.Node): ts.VisitResult<ts.Node | undefined> => {
    const written = ts.getOriginalNode(node)
    const edit = edits.find(
      ({ kind, start, end }) =>
        written.end === end && fits[kind](node) && written.getStart(source) === start,
    )
    if (!edit) return ts.visitEachChild(node, visit, context)
    waiting.delete(edit)
    if (edit.kind === 'expression') {
      let value = parse(`${edit.before}${edit.kept ? KEPT : ''}${edit.after ?? ''}`, edit, ts)
      if (edit.kept) {
        const options = ts.visitNode((node as ts.CallExpression).arguments.at(-1), visit)
        const keep = (part: ts.Node): ts.Node =>
          ts.isIdentifier(part) && part.text === KEPT
            ? options!
            : ts.visitEachChild(part, keep, context)
        value = keep(value) as ts.Expression
      }
      return edit.shorthand ? factory.createPropertyAssignment(edit.shorthand, value) : value
    }
    if (edit.kind === 'import' && edit.text)
      return [
        ...(parse(`function () {\n${edit.text}\n}`, edit, ts) as ts.FunctionExpression).body
          .statements,
      ]
    if (edit.kind !== 'members') return undefined
    const { members } = parse(`class {\n${edit.text}\n}`, edit, ts) as ts.ClassExpression
    return [...members, ...(edit.keepsBlock ? [ts.visitEachChild(node, visit, context)] : [])]
  }

  const result = ts.visitEachChild(file, visit, context)
  if (waiting.size > 0) {
    throw new Error(
      `fieldtags: another transformer changed a macro call in ${file.fileName} first. List fieldtags before it.`,
    )
  }
  return result
}

/** For ES5, the compiler scopes variables by what its checker saw, and loops only over arrays. */
export function complaintAboutOutput(
  options: ts.CompilerOptions,
  ts: TypeScript,
): string | undefined {
  const { getEmitScriptTarget } = ts as unknown as {
    getEmitScriptTarget(options: ts.CompilerOptions): ts.ScriptTarget
  }
  return getEmitScriptTarget(options) < ts.ScriptTarget.ES2015 || options.outFile
    ? 'Macros need a tsconfig with a "target" of ES2015 or later, and no "outFile".'
    : undefined
}

/** Generated code as nodes of no file, all of which map to the start of what they replace. */
function parse(code: string, { start }: Edit, ts: TypeScript): ts.Expression {
  const { statements } = ts.createSourceFile('macro.js', `(${code})`, ts.ScriptTarget.Latest)
  const outer = (statements[0] as ts.ExpressionStatement).expression as ts.ParenthesizedExpression
  const nowhere = { pos: -1, end: -1 }
  const detach = (node: ts.Node): void => {
    ts.forEachChild(node, detach, (list) => {
      for (const child of list) detach(child)
      ts.setTextRange(list, nowhere)
    })
    Object.assign(node, nowhere, { flags: node.flags | ts.NodeFlags.Synthesized })
    ts.setSourceMapRange(node, { pos: start, end: start })
  }
  detach(outer.expression)
  return outer.expression
}
