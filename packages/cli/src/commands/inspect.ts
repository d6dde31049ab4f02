import type { Command } from 'commander'
import { modelsIn } from '../api/find-structs.ts'
import { Scan } from '../scan.ts'
import { withProgress } from '../terminal.ts'
import { list, PATH, withExamples } from './flags.ts'

export function addInspect(program: Command): void {
  withExamples(program.command('inspect'), 'inspect src', 'inspect --type Car,Bike --tag db')
    .description('print the model of types as JSON')
    .argument(...PATH)
    .option('-t, --type <names>', 'the types (default: all)', list)
    .option('--tag <name>', 'the tag that "tagged" and "tagValue" speak of')
    .action((paths: string[], { type, tag }: { type?: string[]; tag?: string }) => {
      process.stdout.write(
        `${JSON.stringify(modelsIn(new Scan(paths, withProgress), { types: type, tag }), null, 2)}\n`,
      )
    })
}
