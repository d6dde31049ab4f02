import type { CompilerType, Syntax } from '../compiler/compiler.ts'
import type { Tree } from '../compiler/tree.ts'
import type { Source } from '../flow/sources.ts'
import { ITEM } from '../flow/value.ts'
import type { Analysis } from './analysis.ts'
import type { Exit } from './frameworks/framework.ts'
import type { Point } from './ways.ts'

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u
/** A longer expression is not repeated in a mend. */
const MOST_QUOTED = 60

/** How to filter a field that leaves at a point. */
export function readMend(exit: Exit, point: Point, source: Source, analysis: Analysis): string {
  const { flow, protection } = analysis
  const { tree, files } = flow
  const { field, struct } = protection.matchOf(source)!
  const row = rowTypeOf(source, analysis)
  const node = withoutText(point.node, tree)
  const { fields } = analysis.contentsOf(flow.expressions.of(node, point.frame), node)
  const keys = (fields.find((one) => one.source.field === source.field)?.path ?? []).filter(
    (key) => key !== ITEM,
  )
  if (exit.mend)
    return exit.mend(
      keys.length === 1 && !source.isRead && !tree.is(node, 'ObjectLiteralExpression')
        ? row
        : undefined,
    )
  if (keys.length === 0)
    return `Leave it out, or send it only if permissions<${row}>().can(who, 'read', ${JSON.stringify(field.name)}).`
  const type = tree.compiler.typeAt(node)
  if (flow.packages.isScalar(type))
    return `Filter each row of ${struct.name} before it becomes text: permissions<${row}>().extract(row, who).`
  const knowsRule = keepsRule(type, keys, analysis)
  // In `getAll(UserModel)`, the handler's argument is the model and not its rows.
  const isModel = tree.compiler.resultsOf(type, 'new').length > 0
  if (isModel || (!knowsRule && (keys.length > 1 || source.isRead)))
    return `Its type here has lost the rule. Filter each row of ${struct.name} where it is loaded: permissions<${row}>().extract(row, who).`
  const text = files.sourceOf(node)
  const filtered = (name: string): string =>
    `permissions<${knowsRule ? `typeof ${name}` : row}>().extract(${name}, who)`
  if (NAME.test(text)) return `Send ${filtered(text)}.`
  const isAwaited = tree.optionsOf(type).some((one) => tree.propertyType(one, 'then'))
  if (text.length > MOST_QUOTED || text.includes('\n'))
    return `Put ${isAwaited ? 'its awaited value' : 'it'} into a constant named result, and send ${filtered('result')}.`
  return `Write const result = ${isAwaited ? 'await ' : ''}${text}, and send ${filtered('result')}.`
}

/** Looks through `JSON.stringify(…)` and casts, whose type says nothing of the fields. */
function withoutText(node: Syntax, tree: Tree): Syntax {
  const inner = tree.unwrapped(node)
  const [first] =
    tree.is(inner, 'CallExpression') && tree.calleeOf(inner) === 'stringify' ? inner.arguments! : []
  return first ? withoutText(first, tree) : inner
}

/** Whether a macro that is given this type finds a rule at the end of these keys. A written type may hide the field or leave it open. */
function keepsRule(type: CompilerType, keys: string[], { flow, protection }: Analysis): boolean {
  const { shapes } = flow.byValue!
  const owners = keys
    .slice(0, -1)
    .reduce((types, key) => types.flatMap((one) => shapes.typesAt(shapes.of(one), key)), [type])
  return owners.map(shapes.of).some((shape) => {
    const isDeclared = (one: Syntax): boolean =>
      flow.files.kindAt(one) === 'own' && !flow.tree.is(one.parent, 'ObjectLiteralExpression')
    const written = shapes.membersAt(shape, keys.at(-1)!).filter(isDeclared)
    const isAwaitable = shape.properties.has('then')
    return (
      isAwaitable ||
      (shape.properties.has(keys.at(-1)!) && !written.some((one) => protection.isOpen(one)))
    )
  })
}

/** How the user writes the type of a row that has a field. */
export function rowTypeOf(source: Source, { flow, protection }: Analysis): string {
  const { name } = protection.matchOf(source)!.struct
  const { holder } = source.field
  const variable =
    'fields' in holder
      ? undefined
      : flow.tree.is(holder, 'VariableDeclaration')
        ? holder
        : flow.tree.closest(holder, 'VariableDeclaration')
  const has = (property: string): boolean =>
    !!variable && !!flow.tree.propertyType(flow.tree.compiler.typeAt(variable), property)
  if (has('$inferSelect')) return `typeof ${name}.$inferSelect`
  if (has('virtuals')) return `InferSchemaType<typeof ${name}>`
  return has('safeParse') ? `z.infer<typeof ${name}>` : name
}
