import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from '../flow/cell.ts'
import type { Source } from '../flow/sources.ts'
import type { Analysis } from './analysis.ts'
import type { Exit } from './frameworks/framework.ts'
import type { Point } from './ways.ts'

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u
/** A longer expression is not repeated in a mend. */
const MOST_QUOTED = 60

/** How to filter what leaves at a point. `start` is where the field was read. */
export function readMend(
  exit: Exit,
  point: Point,
  start: Syntax,
  source: Source,
  holds: (cell: Cell) => boolean,
  analysis: Analysis,
): string {
  const { flow, protection } = analysis
  const { tree, files } = flow
  const { shapes } = flow.byValue!
  const { field, struct } = protection.matchOf(source)!
  if (exit.mend) return exit.mend(rowTypeOf(source, analysis))
  const node = narrowest(point, source, holds, analysis)
  const text = files.sourceOf(node)
  const shape = shapes.of(tree.compiler.typeAt(node))
  if (shape.objects.length === 0 && !shape.isOpen)
    return `Leave it out, or send it only if permissions<${rowTypeOf(source, analysis)}>().can(who, 'read', ${JSON.stringify(field.name)}).`
  if (shape.isOpen) {
    const where = node === start ? 'here' : 'where it is read'
    return `This value has no type to take rules from. Filter each ${struct.name} ${where}: permissions<${rowTypeOf(source, analysis)}>().extract(row, who).`
  }
  if (NAME.test(text)) return `Send permissions<typeof ${text}>().extract(${text}, who).`
  const awaited = tree
    .optionsOf(shape.type)
    .some((one) => tree.symbolOf(one)?.name.includes('Promise') || tree.propertyType(one, 'then'))
  const value = text.length > MOST_QUOTED || text.includes('\n') ? 'this value' : text
  return `Write const result = ${awaited ? 'await ' : ''}${value}, and send permissions<typeof result>().extract(result, who).`
}

/** Looks through `JSON.stringify(…)` and casts, whose type says nothing of the fields. */
function narrowest(
  { node, frame }: Point,
  source: Source,
  holds: (cell: Cell) => boolean,
  analysis: Analysis,
): Syntax {
  const { tree, expressions } = analysis.flow
  const inner = tree.unwrapped(node)
  const [first] =
    tree.is(inner, 'CallExpression') && tree.calleeOf(inner) === 'stringify' ? inner.arguments! : []
  return first && holds(expressions.of(first, frame))
    ? narrowest({ node: first, frame }, source, holds, analysis)
    : inner
}

/** How the user writes the type of a row that has a field. */
function rowTypeOf(source: Source, { flow, protection }: Analysis): string {
  const { name } = protection.matchOf(source)!.struct
  const { holder } = source.field
  const variable =
    'fields' in holder
      ? undefined
      : flow.tree.is(holder, 'VariableDeclaration')
        ? holder
        : flow.tree.closest(holder, 'VariableDeclaration')
  const isTable =
    variable && flow.tree.propertyType(flow.tree.compiler.typeAt(variable), '$inferSelect')
  return isTable ? `typeof ${name}.$inferSelect` : name
}
