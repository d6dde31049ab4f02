import type { Adapter } from '../flow/adapter.ts'
import type { Flow } from '../flow/flow.ts'
import type { Resolver } from '../written/resolver.ts'
import { classTransformerAdapter } from './class-transformer.ts'
import { DrizzleAdapter } from './drizzle/index.ts'
import { jsonSchemaAdapter } from './json-schema.ts'
import { KyselyAdapter } from './kysely/index.ts'
import { lodashAdapter } from './lodash.ts'
import { mikroOrmAdapter } from './mikro-orm.ts'
import { mongooseAdapter } from './mongoose/index.ts'
import { PrismaAdapter } from './prisma/index.ts'
import { rxjsAdapter } from './rxjs.ts'
import { schemaAdapter } from './schemas.ts'
import { sequelizeAdapter } from './sequelize.ts'
import { typeormAdapter } from './typeorm/index.ts'
import { zodAdapter } from './zod.ts'

/** Whether a file's text is a generator's, whose tags are copies and not all of them. */
export { isPrismaClient as isGenerated } from './prisma/client.ts'

/** Every library that the flow analysis knows. The first that answers has its way. */
export function adaptersFor(flow: Flow, resolver: Resolver): Adapter[] {
  return [
    new DrizzleAdapter(flow),
    new PrismaAdapter(flow, resolver),
    new KyselyAdapter(flow),
    typeormAdapter(flow),
    mongooseAdapter(flow),
    sequelizeAdapter(flow),
    mikroOrmAdapter(flow),
    zodAdapter(flow),
    jsonSchemaAdapter(flow),
    schemaAdapter(flow),
    lodashAdapter(flow),
    classTransformerAdapter(flow),
    rxjsAdapter(flow),
  ]
}
