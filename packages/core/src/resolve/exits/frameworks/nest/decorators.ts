import type { Syntax } from '../../../compiler/compiler.ts'
import type { Decorator } from '../../../compiler/tree.ts'
import type { Flow } from '../../../flow/flow.ts'
import { type Context, packagesNamed } from '../framework.ts'

export const NEST = '@nestjs/(?:common|microservices|websockets|graphql)'
const PACKAGES = packagesNamed(NEST)

/** Whether a decorator is one of Nest's own, with such a name. */
export function isOurs({ name, path }: Decorator, names: RegExp): boolean {
  return names.test(name) && PACKAGES.test(path)
}

/** The name of a decorator from the files that `fieldtags init` writes. */
export function ownDecorator({ name, path }: Decorator, { files }: Flow): string | undefined {
  const isWritten = /^(?:Returns|Accept|Merge)$/.test(name) && /\bRules\b/.test(files.textOf(path))
  return isWritten ? name : undefined
}

/** The places that name one of Nest's pipes or interceptors, within some decorators or else for the whole app. */
export function usesOf(name: string, { flow, index }: Context, decorators?: Decorator[]): Syntax[] {
  const { tree } = flow
  const isGlobal = (node: Syntax): boolean => {
    const decorator = tree.closest(node, 'Decorator')
    return (
      !tree.closest(node, 'ImportDeclaration') &&
      (!decorator || tree.calleeOf(decorator.expression!) === 'Module')
    )
  }
  if (!decorators) return index.namesInCode(name).filter(isGlobal)
  return decorators
    .flatMap((one) => one.arguments.flatMap((given) => [given, tree.definitionOf(given)]))
    .flatMap((one) => tree.within(one))
    .filter((one) => one.text === name)
}
