#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { addAudit } from './commands/audit.ts'
import { addBuild } from './commands/build.ts'
import { addCheck } from './commands/check.ts'
import { addExpand } from './commands/expand.ts'
import { withExamples } from './commands/flags.ts'
import { addGenerate } from './commands/generate.ts'
import { addInit } from './commands/init.ts'
import { addInspect } from './commands/inspect.ts'
import { addSchema } from './commands/schema.ts'
import { addTypes } from './commands/types.ts'
import { statusOf } from './output.ts'
import { version } from './version.ts'

const program = withExamples(
  new Command('fieldtags'),
  'init',
  'check',
  'audit src',
  'generate permissions --type Employee',
)
  .description(
    "Go's struct tags for TypeScript. The exit status is 1 for findings and 2 for wrong usage.",
  )
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride()
for (const add of [
  addInit,
  addBuild,
  addExpand,
  addCheck,
  addTypes,
  addInspect,
  addGenerate,
  addAudit,
  addSchema,
])
  add(program)

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : statusOf(error)),
)

try {
  await program.parseAsync()
} catch (error) {
  process.exitCode = error instanceof CommanderError ? error.exitCode && 2 : statusOf(error)
}
