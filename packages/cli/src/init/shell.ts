export interface Word {
  /** Without its quotes. */
  text: string
  start: number
  end: number
}

/** One command of a script in package.json. */
export interface ShellCommand {
  /** The tool's name, without its folder, and behind variables and launchers such as npx. */
  tool: string
  word: Word
  args: string[]
  words: Word[]
  start: number
  /** The operator in front of it. */
  after: string | undefined
}

const TOKEN = /&&|\|\||[;|()\n]|(?<![<>])&|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[<>]&|[^\s;|&()])+/g
const OPERATOR = /^(&&|\|\||[;|&()\n])$/
const LAUNCHER = /^(\w+=.*|npx|bunx|pnpm|yarn|exec|cross-env|env|--bun)$/

export function commandsOf(script: string): ShellCommand[] {
  const groups: { after: string | undefined; words: Word[] }[] = [{ after: undefined, words: [] }]
  for (const { 0: text, index } of script.matchAll(TOKEN)) {
    if (OPERATOR.test(text)) groups.push({ after: text, words: [] })
    else
      groups.at(-1)!.words.push({
        text: text.replace(/(["'])(.*?)\1/g, '$2'),
        start: index,
        end: index + text.length,
      })
  }
  return groups.flatMap(({ after, words: all }) => {
    const position = all.findIndex(({ text }) => !LAUNCHER.test(text))
    if (position < 0) return []
    const [word, ...words] = all.slice(position) as [Word, ...Word[]]
    const args = words.map(({ text }) => text)
    return [{ tool: word.text.split('/').at(-1)!, word, args, words, start: all[0]!.start, after }]
  })
}

/** The value of a flag, given as `--flag value` or `--flag=value`. */
export function flagValue({ args }: ShellCommand, ...names: string[]): string | undefined {
  const parts = args.flatMap((arg) => (arg.startsWith('--') ? arg.split(/=(.*)/, 2) : [arg]))
  const position = parts.findIndex((part) => names.includes(part))
  return position < 0 ? undefined : parts[position + 1]
}

export function runsJest({ tool, args }: ShellCommand): boolean {
  return tool === 'jest' || (tool === 'node' && args.some((arg) => /\/jest(\.js)?$/.test(arg)))
}
