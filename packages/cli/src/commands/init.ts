import { realpathSync } from 'node:fs'
import type { Command } from 'commander'
import { normalize } from 'pathe'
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

/** The lines that go and come. A comma at the end of a line is no difference. */
function changedLines(before: string, after: string): string[] {
  const linesOf = (text: string): string[] =>
    text.split(/^\uFEFF|\r?\n/).filter((line) => line !== '')
  const same = (a: string, b: string): boolean => a.replace(/,$/, '') === b.replace(/,$/, '')
  const rest = linesOf(after)
  const lines: string[] = []
  for (const line of linesOf(before)) {
    const position = rest.findIndex((other) => same(line, other))
    if (position < 0) lines.push(`  - ${line}`)
    else
      lines.push(
        ...rest
          .splice(0, position + 1)
          .slice(0, -1)
          .map((added) => `  + ${added}`),
      )
  }
  return [...lines, ...rest.map((added) => `  + ${added}`)]
}
