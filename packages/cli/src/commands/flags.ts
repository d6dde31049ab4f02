import type { Settings } from '@fieldtags/core'
import { type Command, InvalidArgumentError } from 'commander'

export const PATH = ['[paths...]', 'files, folders or names of packages (default: ".")'] as const

export const NO_CACHE = [
  '--no-cache',
  'neither read nor write node_modules/.cache/fieldtags',
] as const

/** Without the flag, the setting in package.json decides. */
export function cacheSetting({ cache }: { cache: boolean }): Settings {
  return cache ? {} : { cache }
}

/** `--type A,B`, and `--type A --type B` too. */
export function list(value: string, earlier: string[] | undefined): string[] {
  const items = value.split(',').map((item) => item.trim())
  if (items.includes('')) throw new InvalidArgumentError('Give names with commas between them.')
  return [...new Set([...(earlier ?? []), ...items])]
}

export function json(value: string): unknown {
  try {
    return JSON.parse(value)
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON: ${(error as Error).message}`)
  }
}

export function withExamples(command: Command, ...lines: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExamples:\n${lines.map((line) => `  fieldtags ${line}`).join('\n')}`,
  )
}
