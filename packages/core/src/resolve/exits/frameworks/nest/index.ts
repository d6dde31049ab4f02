import type { Syntax } from '../../../compiler/compiler.ts'
import {
  type Context,
  type Exit,
  type Framework,
  packagesNamed,
  returning,
  sending,
} from '../framework.ts'
import { untypedExitsIn } from '../untyped.ts'
import { isOurs, NEST, ownDecorator } from './decorators.ts'
import { nestParameters } from './parameters.ts'
import { nestSerializers } from './serializers.ts'

const RESPONSE = /^Res(?:ponse)?$/
const ROUTES =
  /^(?:Get|Post|Put|Patch|Delete|All|Search|Sse|MessagePattern|SubscribeMessage|GrpcMethod)$/

export function nest(context: Context): Framework {
  const { flow, index } = context
  const { tree } = flow
  const serializerOf = nestSerializers(context)

  /** With `@Res()`, the handler answers by itself, and its result is dropped. */
  const answersItself = (method: Syntax): boolean =>
    [...method.parameters!]
      .flatMap((one) => tree.decoratorsOf(one))
      .some((one) => isOurs(one, RESPONSE) && !tree.optionIn(one.arguments[0], 'passthrough'))

  const exitsOfMethod = (method: Syntax): Exit[] => {
    const decorators = [method, method.parent].flatMap((one) => tree.decoratorsOf(one))
    if (!method.body || !decorators.some((one) => isOurs(one, ROUTES)) || answersItself(method))
      return []
    const returns = decorators.find((one) => ownDecorator(one, flow) === 'Returns')
    if (returns) return returns.arguments.flatMap((filter) => returning(method, { filter }))
    return returning(method, {
      serialize: serializerOf(decorators),
      mend: (type = `Awaited<ReturnType<${method.parent.name?.text}['${method.name!.text}']>>`) =>
        `Put @Returns(permissions<${type}>()) on the handler. "fieldtags init" writes that decorator.`,
    })
  }

  return {
    packages: packagesNamed(NEST),
    calls: /Exception$/,
    exitsOf: ({ arguments: [body] }) =>
      body && !tree.is(body, 'StringLiteral') ? sending(body) : [],
    exitsIn: (file) => [
      ...untypedExitsIn(
        file,
        (parameter) => tree.decoratorsOf(parameter).some((one) => isOurs(one, RESPONSE)),
        context,
      ),
      ...index
        .classesIn(file)
        .flatMap((one) => tree.membersOf(one))
        .filter(
          (one) => tree.is(one, 'MethodDeclaration') && tree.modifiersOf(one).includes('Decorator'),
        )
        .flatMap(exitsOfMethod),
    ],
    parameterOf: nestParameters(context),
  }
}
