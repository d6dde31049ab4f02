import { realpathSync } from 'node:fs'
import type { Command } from 'commander'
import { normalize } from 'pathe'
import { changedLines } from '../init/changed-lines.ts'
import type { Change } from '../init/draft.ts'
import { requireWritable } from '../init/save.ts'
import { paint } from '../terminal.ts'
import { withExamples } from './flags.ts'

export function addInit(program: Command): void {
  withExamples(program.command('init'), 'init', 'init --dry-run')
    .description("set up this package's toolchain, test runner and scripts")
    .option('--dry-run', 'print the changes, and write nothing')
    .action(async ({ dryRun }: { dryRun?: boolean }) => {
      // It loads Prettier, which most commands can do without.
      const { planInit } = await import('../init/index.ts')
      const app = await planInit(normalize(realpathSync('.')))
      if (dryRun) requireWritable(app.root, app.changes)
      else app.save()
      const blocks = [...app.changes].map(([path, change]) => describe(path, change, dryRun))
      if (app.toolchains.size > 0) blocks.unshift(`Found ${[...app.toolchains].join(', ')}.`)
      if (app.changes.size === 0) blocks.push('Nothing was changed.')
      const labelled = (label: string, texts: Set<string>): string[] =>
        [...texts].map((text) => `${label} ${text.replaceAll('\n', '\n  ')}`)
      blocks.push(
        ...labelled('note', app.notes),
        ...labelled(paint('yellow', 'to do', process.stdout), app.steps),
      )
      process.stdout.write(`${blocks.join('\n')}\n`)
    })
}

function describe(path: string, { before, after, purposes }: Change, dryRun = false): string {
  const [plain, past] = before === undefined ? ['create', 'created'] : ['edit', 'edited']
  const head = `${paint('green', dryRun ? `would ${plain}` : past, process.stdout)} ${path}: ${purposes.join('; ')}`
  if (before === undefined) return head
  return [head, ...changedLines(before, after)].join('\n')
}
