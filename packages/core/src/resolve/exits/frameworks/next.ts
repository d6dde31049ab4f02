import { memoized } from '../../../memoized.ts'
import type { Syntax } from '../../compiler/compiler.ts'
import { Stripped } from '../../flow/by-value/stripped.ts'
import { namedBy } from '../callers.ts'
import {
  type Context,
  type Exit,
  type Framework,
  packagesNamed,
  returning,
  sending,
} from './framework.ts'

const SERVER_COMPONENT =
  /\/app\/(?:.*\/)?(?:page|layout|template|default|loading|not-found)\.[jt]sx?$/

export function next({ flow, index, received }: Context): Framework {
  const { tree } = flow

  /** Whether a file or a function starts with `'use server'` or `'use client'`. */
  const says = (node: Syntax | undefined, side: 'server' | 'client'): boolean => {
    for (const { expression } of (node?.body ?? node)?.statements ?? []) {
      if (!tree.is(expression, 'StringLiteral')) return false
      if (expression!.text === `use ${side}`) return true
    }
    return false
  }
  const isClient = memoized((path: string): boolean => says(tree.compiler.file(path), 'client'))

  /** The pages and layouts, and all that they import short of a client component. */
  const serverFiles = memoized((_: void): Set<string> => {
    const paths = new Set(
      index.paths.filter((path) => SERVER_COMPONENT.test(path) && !isClient(path)),
    )
    for (const path of paths)
      for (const one of tree.compiler.importsOf(path))
        if (one.path && index.has(one.path) && !isClient(one.path)) paths.add(one.path)
    return paths
  })

  const actionsIn = (file: Syntax): Syntax[] => [
    ...(says(file, 'server') ? index.exportsOf(file).values() : []),
    ...index.directedIn(file).filter((one) => says(one, 'server')),
  ]

  const isAction = (node: Syntax): boolean =>
    actionsIn(tree.closest(node, 'SourceFile')!).includes(node)

  /** The function that a wrapper returns for `export const save = authed(…)`. */
  const isMadeAction = (fn: Syntax): boolean => {
    const wrapper = flow.variables.scopeOf(fn)
    const name =
      wrapper &&
      flow.functions.returnsOf(wrapper).includes(fn) &&
      namedBy(wrapper, tree)?.name?.text
    return (
      !!name &&
      index
        .callsNamed(name)
        .some((call) => isAction(call) && tree.functionCalledBy(call) === wrapper)
    )
  }

  /** Each prop that a server component gives to a client component is written into the page. */
  const propsIn = (file: Syntax): Exit[] =>
    index.elementsIn(file).flatMap(({ tagName, attributes }) => {
      const symbol = tree.symbolAt(tagName!.name ?? tagName!)
      const [declared] = symbol ? tree.compiler.declarationsOf(symbol) : []
      if (!declared || !index.has(declared.path) || !isClient(declared.path)) return []
      return tree
        .membersOf(attributes!)
        .filter(({ name }) => name?.text !== 'key')
        .flatMap((one) =>
          sending(one.expression ?? one.initializer?.expression, { key: one.name?.text }),
        )
    })

  return {
    packages: packagesNamed('next', 'next-safe-action'),
    calls: /^(?:json|send|NextResponse)$/,
    exitsOf: ({ arguments: [body] }) => sending(body),
    exitsIn(file, path) {
      const exported = /\/pages\//.test(path) ? index.exportsOf(file) : undefined
      return [
        ...['getServerSideProps', 'getStaticProps'].flatMap((name) =>
          returning(exported?.get(name)),
        ),
        ...actionsIn(file).flatMap((one) => returning(one)),
        ...(path.endsWith('x') && serverFiles().has(path) ? propsIn(file) : []),
      ]
    },
    properties: /^(?:body|query|parsedInput|searchParams)$/,
    propertyOf: ({ node, name }) =>
      name === 'parsedInput'
        ? Stripped.all(flow, received(node), tree.compiler.typeAt(node.name ?? node))
        : received(node),
    // Whatever its type says, anyone can call an action with any arguments.
    parameterOf: (parameter) =>
      isAction(parameter.parent) || isMadeAction(parameter.parent)
        ? received(parameter)
        : undefined,
  }
}
