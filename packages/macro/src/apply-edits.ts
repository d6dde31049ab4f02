import type * as Babel from '@babel/core'
import type { Edit } from '@fieldtags/core'

type Core = typeof Babel
type Path = Babel.NodePath
type Node = Babel.types.Node

const KEPT = '$fieldtagsOptions'

const FITS: Record<Edit['kind'], (path: Path) => boolean> = {
  expression: (path) =>
    path.isExpression() &&
    !(path.key === 'key' && !(path.parent as { computed?: boolean }).computed),
  members: (path) => path.isStaticBlock(),
  statement: (path) => path.isExpressionStatement(),
  import: (path) => path.isImportDeclaration(),
}

/** Makes the pass's edits in Babel's tree, where other plugins may be at work too. */
export function applyEdits(
  edits: readonly Edit[],
  program: Babel.NodePath<Babel.types.Program>,
  babel: Core,
): void {
  const waiting = new Map(edits.map((edit) => [`${edit.start}-${edit.end}`, edit]))
  const found: [Edit, Path][] = []
  // On exit, so that an edit inside kept options comes before the edit around it.
  program.traverse({
    exit(path) {
      const span = `${path.node.start}-${path.node.end}`
      const edit = waiting.get(span)
      if (!edit || !FITS[edit.kind](path)) return
      waiting.delete(span)
      found.push([edit, path])
    },
  })
  // A TypeScript plugin may already have removed an import that only brought in types.
  if ([...waiting.values()].some(({ kind }) => kind !== 'import')) {
    throw new Error(
      'fieldtags: another Babel plugin changed a macro call first. List fieldtags before it.',
    )
  }
  for (const [edit, path] of found) apply(edit, path, babel)
  for (const edit of edits) {
    if (edit.kind !== 'import' || !edit.text) continue
    const { body } = parse(
      `(function () {\n${edit.text}\n})`,
      program.node,
      babel,
    ) as Babel.types.FunctionExpression
    program.unshiftContainer('body', body.body)
  }
  program.scope.crawl()
}

function apply(edit: Edit, path: Path, babel: Core): void {
  if (edit.kind === 'expression') {
    const { kept, before, after = '' } = edit
    const expression = parse(`(${before}${kept ? KEPT : ''}${after})`, path.node, babel)
    if (kept)
      (expression as Babel.types.CallExpression).arguments.splice(
        -1,
        1,
        (path.node as Babel.types.CallExpression).arguments.at(-1)!,
      )
    if (edit.shorthand) Object.assign(path.parent, { shorthand: false, extra: undefined })
    path.replaceWith(expression)
  } else if (edit.kind === 'members') {
    const { body } = (
      parse(`(class {\n${edit.text}\n})`, path.node, babel) as Babel.types.ClassExpression
    ).body
    if (body.length > 0) path.insertBefore(body)
    if (!edit.keepsBlock) path.remove()
  } else path.remove()
}

/** Generated code as a node, all of which maps to the start of the call that it replaces. */
function parse(code: string, origin: Node, babel: Core): Babel.types.Expression {
  const file = babel.parseSync(code, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    // Private names belong to the class that the code goes into.
    parserOpts: { errorRecovery: true },
  })!
  const { expression } = file.program.body[0] as Babel.types.ExpressionStatement
  const loc = origin.loc && { ...origin.loc, end: origin.loc.start, identifierName: undefined }
  babel.types.traverseFast(expression, (node) => {
    Object.assign(node, { start: undefined, end: undefined, loc })
    for (const comment of [...(node.leadingComments ?? []), ...(node.trailingComments ?? [])])
      comment.loc = undefined
  })
  expression.extra = undefined
  return expression
}
