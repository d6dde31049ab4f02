import type { Action } from '@fieldtags/core/check/plan'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import { suggestion } from '@fieldtags/core/diagnostics/suggest'
import { planDeclared } from '@fieldtags/core/expand/survey'
import { type Command, Option } from 'commander'
import { type OutputFlags, outputPath, produce, settle, withOutputFlags } from '../output.ts'
import { asJson } from '../reports/audit-text.ts'
import { schemaOf } from '../reports/schema.ts'
import { UsageError } from '../usage.ts'
import { list, PATH, withExamples } from './flags.ts'

interface Flags extends OutputFlags {
  type: string
  role?: string[]
  action: Action | 'write'
}

export function addSchema(program: Command): void {
  const command = withExamples(
    program.command('schema'),
    'schema --type Employee --role user',
    'schema --type Employee --role admin --action update -o patch.json',
  )
    .description("print the JSON Schema of one role's view")
    .argument(...PATH)
    .requiredOption('-t, --type <name>', 'the type')
    .option('--role <names>', "the caller's roles (default: none)", list)
    .addOption(
      new Option('--action <action>', 'read for a response, the others for a request body')
        .choices(['read', 'create', 'update', 'write'])
        .default('read'),
    )
  withOutputFlags(command, 'standard output').action((paths: string[], flags: Flags) =>
    produce(paths, flags, (scan) => {
      const { type, role: roles = [], action } = flags
      const problems: Problem[] = []
      const [plan] = scan.mapTypes([type], (declared, resolvers) => {
        const planned = planDeclared(declared, problems)
        problems.push(...resolvers.strays)
        return planned
      })
      settle(problems)
      const known = [
        ...plan!.roles,
        ...plan!.objects.flatMap(({ derives }) => derives.map(({ role }) => role)),
      ]
      const unknown = roles.find((role) => !known.includes(role))
      if (unknown)
        throw new UsageError(
          `${type} has no role ${JSON.stringify(unknown)}.${suggestion(unknown, known)}`,
        )
      // The id lets "#/$defs/…" resolve when the schema stands inside an OpenAPI document.
      const $id = [type, ...roles, action].map(encodeURIComponent).join('.')
      const head = { $schema: 'https://json-schema.org/draft/2020-12/schema', $id, title: type }
      return [
        { path: outputPath(flags), text: asJson({ ...head, ...schemaOf(plan!, roles, action) }) },
      ]
    }),
  )
}
