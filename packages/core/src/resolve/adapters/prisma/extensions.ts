import type { Syntax } from '../../compiler/compiler.ts'
import type { Flow } from '../../flow/flow.ts'

/** One field that `$extends({ result })` computes. */
export interface Extension {
  /** As the client names it, `user`, or `$allModels`. */
  model: string
  name: string
  /** The literal with `needs` and `compute`. */
  literal: Syntax
}

/** The computed fields in the files that the entry imports. Which client has which is not told apart. */
export function extensionsIn({ tree, files }: Flow): Extension[] {
  return files
    .imported()
    .filter((path) => files.kindOf(path) === 'own' && /\bcompute\b/.test(files.textOf(path)))
    .flatMap((path) => tree.within(tree.compiler.file(path)!))
    .filter(
      (node) =>
        tree.is(node, 'ObjectLiteralExpression') &&
        tree.membersOf(node).some((member) => member.name?.text === 'compute'),
    )
    .flatMap((literal) => {
      const [field, model] = [literal.parent, literal.parent.parent?.parent]
      const name = tree.is(field, 'PropertyAssignment') ? tree.nameOf(field) : undefined
      const owner = tree.is(model, 'PropertyAssignment') ? tree.nameOf(model!) : undefined
      return name === undefined ? [] : { model: owner ?? '$allModels', name, literal }
    })
}

/** A function of `$extends({ query })`, which gives the result of an operation in the client's place. */
export interface Interceptor {
  /** As the client names them, or `$allModels` and `$allOperations`. */
  model: string
  operation: string
  member: Syntax
}

export function interceptorsIn({ tree, files }: Flow): Interceptor[] {
  const membersOf = (member: Syntax): Syntax[] =>
    tree.is(member.initializer, 'ObjectLiteralExpression')
      ? tree.membersOf(member.initializer!)
      : []
  return files
    .imported()
    .filter(
      (path) =>
        files.kindOf(path) === 'own' && /\$extends|defineExtension/.test(files.textOf(path)),
    )
    .flatMap((path) => tree.within(tree.compiler.file(path)!))
    .filter((node) => tree.is(node, 'PropertyAssignment') && node.name!.text === 'query')
    .flatMap(membersOf)
    .flatMap((entry) => {
      const model = tree.nameOf(entry) ?? '$allModels'
      if (model === '$allOperations')
        return [{ model: '$allModels', operation: model, member: entry }]
      return membersOf(entry).map((member) => ({
        model,
        operation: tree.nameOf(member) ?? '$allOperations',
        member,
      }))
    })
}
