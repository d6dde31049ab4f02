import { statSync } from 'node:fs'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { Resolvers } from '@fieldtags/core/expand/calls'
import { absolutePath } from '@fieldtags/core/node'
import { isPrismaClient } from '@fieldtags/core/resolve/adapters/prisma/client'
import { PrismaModels } from '@fieldtags/core/resolve/adapters/prisma/models'
import { join } from 'pathe'
import type { Scan } from '../scan.ts'

/** What is wrong with the tags of Prisma schemas, and with clients that no call reaches yet. */
export function schemaProblems({ paths, files, project }: Scan): Problem[] {
  const { host } = project
  const folders = paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())
  const schemas = folders.flatMap((folder) => host.prismaFiles!(absolutePath(folder)))
  const installed =
    schemas.length > 0 ? [join(host.root, 'node_modules/.prisma/client/index.d.ts')] : []
  const clients = [
    ...files.filter((path) => /\/(?:client|index\.d)\.[cm]?ts$/.test(path)),
    ...installed,
  ].filter((path) => isPrismaClient(host.readFile(path) ?? ''))
  // A client of the older kind has a copy of the schema beside it.
  const written = schemas.filter((path) => !clients.includes(join(path, '../index.d.ts')))
  if (written.length + clients.length === 0) return []
  const entry = join(host.root, 'schema.ts')
  return project.inspect(
    entry,
    (workspace) => {
      const resolvers = new Resolvers(workspace)
      const models = new PrismaModels(resolvers.with())
      for (const client of clients) models.of(client)
      return [...written.flatMap((path) => models.problemsIn(path)), ...resolvers.strays]
    },
    '',
  )
}
