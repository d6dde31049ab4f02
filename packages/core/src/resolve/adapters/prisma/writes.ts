import { hasRules } from '../../../model/model.ts'
import type { Write } from '../../flow/adapter.ts'
import type { Cell } from '../../flow/cell.ts'
import type { Flow } from '../../flow/flow.ts'
import type { PrismaModel } from './models.ts'
import type { Rows } from './rows.ts'
import { typeOf } from './schema.ts'

/** The write of `data` to a model, and those that it nests one level down: `{ posts: { create: body } }`. */
export function writesOf(
  rows: Rows,
  model: PrismaModel,
  data: Cell,
  action: Write['action'],
  flow: Flow,
): Write[] {
  const written = (cell: Cell, name: string): Cell =>
    flow.find(
      flow.filter(flow.join(cell, flow.items(cell)), (one) => flow.packages.isOwnLiteral(one)),
      name,
    )
  // The model's own type would require the columns that have a default.
  const typeText =
    action === 'create' ? (name: string): string => `Prisma.${name}CreateManyInput` : undefined
  const nested = model.written.fields.flatMap((field) => {
    const related = rows.client.models.get(typeOf(field))
    if (!related || !hasRules(related.struct)) return []
    const operations = written(data, field.name)
    return (['create', 'update'] as const).map((inner) => {
      const direct = flow.join(
        written(operations, inner),
        written(
          flow.join(written(operations, 'upsert'), written(operations, 'connectOrCreate')),
          inner,
        ),
      )
      const wrapped = written(
        flow.join(inner === 'update' ? direct : undefined, written(operations, `${inner}Many`)),
        'data',
      )
      return { model: rows.anyOf(related).scalars, data: flow.join(direct, wrapped), action: inner }
    })
  })
  return [{ model: rows.anyOf(model).scalars, data, action, typeText }, ...nested]
}
