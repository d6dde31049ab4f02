import { memoized } from '../../../../memoized.ts'
import { transformed } from '../../../adapters/class-transformer.ts'
import { strippedBy } from '../../../adapters/parsed-values.ts'
import type { Syntax } from '../../../compiler/compiler.ts'
import type { Decorator } from '../../../compiler/tree.ts'
import { Stripped } from '../../../flow/by-value/stripped.ts'
import type { Cell } from '../../../flow/cell.ts'
import type { Context, Exit } from '../framework.ts'
import { isOurs, usesOf } from './decorators.ts'

/** What Nest's interceptors do to the result of a handler with these decorators, its class's included. */
export function nestSerializers(context: Context): (decorators: Decorator[]) => Exit['serialize'] {
  const { flow } = context
  const { tree, files } = flow
  const isGlobal = memoized((name: string): boolean => usesOf(name, context).length > 0)
  const instanceOf = (node: Syntax | undefined): ReturnType<typeof tree.propertyType> =>
    node && tree.compiler.resultsOf(tree.compiler.typeAt(node), 'new')[0]

  /** The app's own `@Serialize(UserDto)`, or that of nestjs-zod, makes each result one of that class. */
  const dtoOf = ({ name, path, arguments: given }: Decorator): Syntax | undefined => {
    const converts = (file: string): boolean =>
      files.kindOf(file) === 'own' && /plainTo(?:Instance|Class)/.test(files.textOf(file))
    // `@UseInterceptors(new Serialize(UserDto))`
    const made = given.find((one) => name === 'UseInterceptors' && tree.is(one, 'NewExpression'))
    const interceptor = made && tree.declarationOf(made.expression!)
    const isSerializer = interceptor
      ? converts(tree.compiler.pathOf(interceptor))
      : /^Zod(?:SerializerDto|Response)$/.test(name) ||
        (files.kindOf(path) === 'own' &&
          !name.startsWith('Api') &&
          (converts(path) || /Serializ/.test(name)))
    const classes = [...(made?.arguments ?? given)].map((one) => tree.optionIn(one, 'type') ?? one)
    return isSerializer ? classes.find(instanceOf) : undefined
  }

  return (decorators) => {
    const isOn = (name: string): boolean =>
      isGlobal(name) || usesOf(name, context, decorators).length > 0
    const [options] = decorators.find((one) => isOurs(one, /^SerializeOptions$/))?.arguments ?? []
    const schema = isOn('StandardSchemaSerializerInterceptor') && tree.optionIn(options, 'schema')
    if (schema) return (value) => strippedBy(flow.byValue!.types.ofNode(schema), value, flow)
    const dto = instanceOf(decorators.map(dtoOf).find(Boolean))
    if (dto) return (value) => Stripped.all(flow, value, dto)
    if (!isOn('ClassSerializerInterceptor')) return undefined
    const [defaults] = usesOf('ClassSerializerInterceptor', context).flatMap(({ parent }) =>
      [...(parent.arguments ?? [])].slice(1),
    )
    const type = instanceOf(tree.optionIn(options, 'type'))
    const target = type && flow.byValue!.shapes.classOf(type)
    const settings = options ?? defaults
    return (value: Cell): Cell =>
      transformed(
        target
          ? transformed(value, { direction: 'toClass', options: settings }, flow, target)
          : value,
        { direction: 'toPlain', options: settings },
        flow,
      )
  }
}
