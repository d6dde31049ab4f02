import type { AccessorsOptions } from '@fieldtags/core/check/options'
import type { Problem } from '@fieldtags/core/diagnostics/problem'
import type { DeclaredType } from '@fieldtags/core/expand/survey'
import { camelToSnake } from '@fieldtags/core/names'
import { absolutePath } from '@fieldtags/core/node'
import type { Command } from 'commander'
import { basename, extname, join } from 'pathe'
import { modelsIn, type Origin, ORIGIN } from '../api/find-structs.ts'
import { render } from '../api/generate.ts'
import { accessorsModule } from '../generators/accessors.ts'
import { finishText } from '../generators/finish.ts'
import { permissionsModule } from '../generators/permissions.ts'
import { tagsModule } from '../generators/tags.ts'
import {
  type Output,
  type OutputFlags,
  outputPath,
  produce,
  settle,
  withOutputFlags,
} from '../output.ts'
import type { Scan } from '../scan.ts'
import { UsageError } from '../usage.ts'
import { json, list, PATH, withExamples } from './flags.ts'

interface Flags extends OutputFlags, AccessorsOptions {
  type: string[]
  tag?: string[]
  template?: string
  data?: unknown
}

interface Generator {
  suffix: string
  /** Whether each type needs a file of its own. */
  separate?: boolean
  enforcesRules?: boolean
  write(types: DeclaredType[], flags: Flags, output: string, problems: Problem[]): string
}

const GENERATORS = {
  tags: {
    suffix: 'structtags',
    write: (types, { tag = ['json'] }, _, problems) => tagsModule(types, tag, problems),
  },
  accessors: {
    suffix: 'accessor',
    separate: true,
    write: ([type], { json: withJson, lock, immutable, receiver }, output, problems) =>
      accessorsModule(type!, { json: withJson, lock, immutable, receiver }, output, problems),
  },
  permissions: {
    suffix: 'permissions',
    enforcesRules: true,
    write: (types, _, output, problems) => permissionsModule(types, output, problems),
  },
} satisfies Record<string, Generator>

export function addGenerate(program: Command): void {
  const generate = withExamples(
    program.command('generate'),
    'generate tags --type Car,Bike --tag json,db',
    'generate accessors --type Car --json',
    'generate permissions src --type Employee',
    `generate --template columns.sql.ts --type Car --data '{"table":"cars"}'`,
  ).description('write a file from tagged types')

  const add = (
    name: string,
    description: string,
    file: string,
    example: string,
    isDefault = false,
  ): Command => {
    const command = withExamples(generate.command(name, { isDefault }), `generate ${example}`)
      .description(description)
      .argument(...PATH)
      .requiredOption('-t, --type <names>', 'the types', list)
    return withOutputFlags(command, `${file} beside the type`)
  }
  const run = (generator: Generator) => (paths: string[], flags: Flags) =>
    produce(paths, flags, (scan) => builtIn(generator, scan, flags))

  add(
    'tags',
    'constants such as CarMakeJson',
    'car_structtags.ts',
    'tags --type Car,Bike --tag json,db',
  )
    .option('--tag <names>', 'the tags (default: json)', list)
    .action(run(GENERATORS.tags))
  add(
    'accessors',
    'getters and setters, as functions',
    'car_accessor.ts',
    'accessors --type Car --immutable',
  )
    .option('--json', 'add toJSON and bytes')
    .option('--lock <field>', 'run each accessor inside the lock that this field holds')
    .option('--immutable', 'let setters return a changed copy')
    .option('--receiver <name>', 'the name of the first parameter')
    .action(run(GENERATORS.accessors))
  add(
    'permissions',
    'what permissions<T>() expands to, with exact types',
    'car_permissions.ts',
    'permissions --type Employee',
  ).action(run(GENERATORS.permissions))
  add(
    'template',
    'run your own template (the word "template" may be left out)',
    'car_TEMPLATE.ts',
    '--template columns.sql.ts --type Car',
    true,
  )
    .requiredOption(
      '--template <file>',
      'a module whose default export is (model, { data, generator }) => string',
    )
    .option('--data <json>', 'what the template gets as data', json)
    .action((paths: string[], flags: Flags) =>
      produce(paths, flags, (scan) => fromTemplate(scan, flags), [absolutePath(flags.template!)]),
    )
}

function beside(scan: Scan, { path, name }: Origin, ending: string): string {
  return join(scan.folderFor(path), `${camelToSnake(name).replaceAll('.', '_')}_${ending}`)
}

async function builtIn(
  { suffix, separate, enforcesRules, write }: Generator,
  scan: Scan,
  flags: Flags,
): Promise<Output[]> {
  const found = scan.mapTypes(flags.type, (type, resolvers) => ({ type, resolvers }))
  const groups = separate ? found.map(({ type }) => [type]) : [found.map(({ type }) => type)]
  if (groups.length > 1 && flags.output)
    throw new UsageError('Each type gets a file of its own, so --output takes one type.')
  const problems: Problem[] = []
  const outputs: (Output & { path: string })[] = []
  for (const types of groups) {
    const { binding, name } = types[0]!
    const path =
      outputPath(flags) ?? beside(scan, { path: binding.file.path, name }, `${suffix}.ts`)
    outputs.push({ path, text: scan.project.reporting(() => write(types, flags, path, problems)) })
  }
  for (const { type, resolvers } of found) {
    const checksRules = enforcesRules || flags.json
    problems.push(...resolvers.strays.filter(({ ofRule }) => checksRules || !ofRule))
    for (const file of type.resolver.workspace.dependencies) scan.dependencies.add(file)
  }
  settle(problems)
  return Promise.all(
    outputs.map(async ({ path, text }) => ({ path, text: await finishText(text, path) })),
  )
}

/** A template named `columns.sql.ts` writes `car_columns.sql`. */
async function fromTemplate(scan: Scan, flags: Flags): Promise<Output[]> {
  const models = Object.values(modelsIn(scan, { types: flags.type }))
  const stem = basename(flags.template!, extname(flags.template!)).replace(/\.template$/, '')
  const origin = (models[0] as unknown as { [ORIGIN]: Origin })[ORIGIN]
  const path = outputPath(flags) ?? beside(scan, origin, extname(stem) ? stem : `${stem}.ts`)
  return [{ path, text: await render(flags.template!, models, path, flags.data) }]
}
