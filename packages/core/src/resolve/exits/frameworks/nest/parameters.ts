import { memoized } from '../../../../memoized.ts'
import type { CompilerType, Syntax } from '../../../compiler/compiler.ts'
import type { Decorator } from '../../../compiler/tree.ts'
import { Stripped } from '../../../flow/by-value/stripped.ts'
import type { Cell } from '../../../flow/cell.ts'
import { Narrowed } from '../../../flow/containers.ts'
import { KnownFunction } from '../../../flow/function-values.ts'
import type { Context } from '../framework.ts'
import { isUntyped, untypedRequest } from '../untyped.ts'
import { isOurs, ownDecorator, usesOf } from './decorators.ts'

const RECEIVES = /^(?:Body|Query|Param|Payload|MessageBody|Args)$/

/** What Nest passes for a decorated parameter of a handler, after the pipes. */
export function nestParameters(context: Context): (parameter: Syntax) => Cell | undefined {
  const { flow, received } = context
  const { tree, files } = flow
  const whitelists = (decorators?: Decorator[]): boolean =>
    usesOf('ValidationPipe', context, decorators).some(({ parent }) =>
      [...(parent.arguments ?? [])].some((one) =>
        tree.is(tree.optionIn(one, 'whitelist'), 'TrueKeyword'),
      ),
    )
  const whitelistsAll = memoized((_: void): boolean => whitelists())
  const parsesAll = memoized((_: void): boolean => usesOf('ZodValidationPipe', context).length > 0)

  /** `whitelist` also strips a declared property that has no validator. `PartialType` gives each one. */
  const isValidated = (type: CompilerType, name: string): boolean => {
    const { shapes } = flow.byValue!
    const classes = [shapes.classOf(type)]
    for (const one of classes) {
      const base = flow.declarations.extendedBy(one)?.expression
      if (tree.is(base, 'Identifier')) classes.push(tree.declarationOf(base!))
    }
    const isOwn = (member: Syntax): boolean => classes.includes(member.parent)
    return shapes
      .membersAt(shapes.of(type), name)
      .every((member) =>
        tree
          .decoratorsOf(member)
          .some(({ path }) => !isOwn(member) || !/class-transformer|@nestjs/.test(path)),
      )
  }

  return (parameter) => {
    const byValue = flow.byValue!
    const own = tree.is(parameter.parent, 'MethodDeclaration') ? tree.decoratorsOf(parameter) : []
    if (own.length === 0) return undefined
    const filter = own.map((one) => ownDecorator(one, flow)).find(Boolean)
    if (filter === 'Merge')
      return new KnownFunction(flow, (call) => flow.join(...call.arguments)).alone
    if (filter) return byValue.filtered.alone
    const source = own.find((one) => isOurs(one, RECEIVES))
    if (own.some((one) => isOurs(one, /^Req(?:uest)?$/)) && isUntyped(parameter, context))
      return untypedRequest(parameter, context)
    if (!source) return byValue.unknown.alone
    const method = parameter.parent
    const piping = [
      source,
      ...[method, method.parent]
        .flatMap((one) => tree.decoratorsOf(one))
        .filter((one) => isOurs(one, /^UsePipes$/)),
    ]
    const type = tree.compiler.typeAt(parameter)
    const data = received(parameter)
    const stripped = Stripped.all(flow, data, type)
    // A pipe that is given a schema: `@Body(new ZodPipe(schema))`, or `@Body({ schema })`.
    const hasSchema = piping.some((one) =>
      one.arguments.some((given) => /schema|zod|valibot/i.test(files.sourceOf(given))),
    )
    const [dto] = byValue.shapes.of(type).objects
    const node = dto && byValue.shapes.classOf(dto)
    if (hasSchema || (node && parsesAll() && /createZodDto/.test(files.sourceOf(node))))
      return stripped
    if (!node || !(whitelistsAll() || whitelists(piping))) return data
    return Narrowed.all(flow, stripped, (name) => isValidated(dto, name))
  }
}
