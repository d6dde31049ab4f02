import type { CompilerType, Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../cell.ts'
import type { Flow } from '../flow.ts'
import { LiteralObject } from '../literals.ts'
import type { Value } from '../value.ts'
import { bare } from './marks.ts'
import { OfType } from './of-type.ts'

/** A variable's values, without the members of a union that the compiler has ruled out at a use: `if (!result.ok) send(result)`. */
export function narrowedAt(use: Syntax, declaration: Syntax, values: Cell, flow: Flow): Cell {
  const { tree } = flow
  const { shapes } = flow.byValue!
  let ruledOut: { options: CompilerType[]; names: string[] } | undefined

  const workOut = (): NonNullable<typeof ruledOut> => {
    const whole = shapes.of(tree.compiler.typeAt(declaration.name!))
    if (whole.objects.length < 2) return { options: [], names: [] }
    const here = shapes.of(tree.compiler.typeAt(use))
    const options = whole.objects.filter((one) => !here.objects.includes(one))
    if (here.isOpen || options.length === 0 || options.length === whole.objects.length)
      return { options: [], names: [] }
    return {
      options,
      names: [...whole.properties.keys()].filter((name) => shapes.typesAt(here, name).length === 0),
    }
  }

  const isPossible = (value: Value): boolean => {
    const inner = bare(value)
    if (inner instanceof OfType) return !(ruledOut ??= workOut()).options.includes(inner.shape.type)
    if (!(inner instanceof LiteralObject)) return true
    const { names } = (ruledOut ??= workOut())
    return !names.some((name) => tree.optionIn(inner.node, name))
  }
  return flow.filter(values, isPossible)
}
