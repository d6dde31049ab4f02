import { textAt } from '../../model/model.ts'
import type { Member, Signature, Span, TypeNode } from '../../read/outline.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Files } from '../compiler/files.ts'
import type { Tree } from '../compiler/tree.ts'

const FORMS: Record<string, Member['form']> = {
  PropertyDeclaration: 'property',
  PropertySignature: 'property',
  PropertyAssignment: 'property',
  ShorthandPropertyAssignment: 'property',
  Parameter: 'property',
  GetAccessor: 'getter',
  SetAccessor: 'setter',
  MethodDeclaration: 'method',
  MethodSignature: 'method',
  IndexSignature: 'index',
}

/** A member as an outline would have it. `typeAt` gives the stand-in for a type that the compiler knows. */
export function memberOf(
  node: Syntax,
  typeAt: (node: Syntax, span: Span) => TypeNode,
  tree: Tree,
  files: Files,
): Member {
  const words = tree.modifiersOf(node)
  const inLiteral = tree.is(node.parent, 'ObjectLiteralExpression')
  const written = FORMS[tree.compiler.kindOf(node)]!
  // In a schema, a getter is how a field names a schema that comes later.
  const form = inLiteral && written === 'getter' ? 'property' : written
  const [key] = form === 'index' ? node.parameters! : []
  const head = node.name ?? key!.name!
  const span = files.spanOf(head.expression ?? head)
  const name = key ? '[key]' : tree.nameOf(node)
  const annotated =
    node.type && !inLiteral ? files.spanOf(node.type) : { start: span.end, end: span.end }
  const isFunction = tree.is(
    node.type ?? node.initializer,
    'FunctionType',
    'ConstructorType',
    'ArrowFunction',
    'FunctionExpression',
  )
  const marker = node.questionToken ?? (node as { postfixToken?: Syntax }).postfixToken
  return {
    name: name ?? `[${textAt({ file: files.fileOf(node), ...span })}]`,
    ...span,
    form,
    visibility: tree.is(head, 'PrivateIdentifier')
      ? 'hash'
      : words.includes('Private')
        ? 'private'
        : words.includes('Protected')
          ? 'protected'
          : 'public',
    static: words.includes('Static'),
    optional: tree.is(marker, 'QuestionToken'),
    readonly: words.includes('Readonly'),
    concrete:
      tree.isDeclaration(tree.holderOf(node)) &&
      !words.some((word) => /Declare|Abstract/.test(word)),
    type:
      form === 'method' || form === 'setter'
        ? undefined
        : isFunction && form === 'property' && !inLiteral
          ? { kind: 'function', ...annotated }
          : typeAt(node, annotated),
    computed: name === undefined ? { kind: 'code', ...span } : undefined,
    key: key?.type && typeAt(key, files.spanOf(key.type)),
    signature: form === 'method' ? signatureOf(node, files) : undefined,
    tags: files.tagsOf(node),
  }
}

function signatureOf(node: Syntax, files: Files): Signature {
  const written = (part: Syntax | undefined): string => (part ? textAt(files.placeOf(part)) : '')
  const generics = [...(node.typeParameters ?? [])].map(written).join(', ')
  return {
    typeParameters: generics && `<${generics}>`,
    parameters: [...node.parameters!]
      .filter(({ name }) => name!.text !== 'this')
      .map(({ name, type, questionToken, initializer, dotDotDotToken }, position) => ({
        name: name!.text ?? `arg${position}`,
        type: written(type),
        optional: !!(questionToken ?? initializer),
        rest: !!dotDotDotToken,
      })),
    returns: written(node.type),
  }
}
