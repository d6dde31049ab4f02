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
  /** The words in front of the tool: `CI=1`, `yarn`, `run`. */
  launchers: string[]
  /** Where the command starts, or the one that runs it: `concurrently` in `concurrently "tsc -w"`. */
  start: number
  /** The operator in front of that. */
  after: string | undefined
  /** Whether it is one unquoted argument of another command, as in `nodemon --exec tsx`. */
  needsQuotes: boolean
}

/** The `tool` of a command that runs another script of the package. Its first argument is the name. */
export const SCRIPT = 'npm run'

type Scripts = Readonly<Record<string, string>>

const TOKEN = /&&|\|\||[;|()\n]|(?<![<>])&|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[<>]&|[^\s;|&()])+/g
const OPERATOR = /^(&&|\|\||[;|&()\n])$/

/** Commands that run the rest of their line, each with its flags that take a value. */
const LAUNCHERS: [name: RegExp, valueFlags?: RegExp][] = [
  [/^(cross-env|env|exec|time|bunx|bun x|pnpx|(pnpm|yarn) (exec|dlx))$/],
  [/^(npx|npm (exec|x))$/, /^(-p|--package)$/],
  [/^(dotenv|dotenvx run|env-cmd|doppler run)$/, /^(-[cefprv]|--(env-)?file|--environments)$/],
]

/** Commands that take other commands as the values of these flags. */
const COMMAND_FLAGS: Record<string, RegExp> = {
  nodemon: /^(-x|--exec)$/,
  sh: /^-c$/,
  bash: /^-c$/,
  'tsc-watch': /^--on(First)?Success$/,
}
const CONCURRENTLY_VALUE_FLAGS = /^(-[ncpmlst]|--(names|prefix(-colors)?|success|hide))$/

/** Every command of a script, with those that it hands to others. `scripts` are the package's own. */
export function commandsOf(script: string, scripts: Scripts, offset = 0): ShellCommand[] {
  const groups: { after: string | undefined; words: Word[] }[] = [{ after: undefined, words: [] }]
  for (const { 0: text, index } of script.matchAll(TOKEN)) {
    if (OPERATOR.test(text)) groups.push({ after: text, words: [] })
    else
      groups.at(-1)!.words.push({
        text: text.replace(/(["'])(.*?)\1/g, '$2'),
        start: offset + index,
        end: offset + index + text.length,
      })
  }
  return groups.flatMap(({ after, words }) => {
    const command = commandFrom(words, scripts, after)
    if (!command) return []
    const inner = handedOn(command).flatMap((word) => {
      const raw = script.slice(word.start - offset, word.end - offset)
      return /^(["']).*\1$/.test(raw)
        ? commandsOf(raw.slice(1, -1), scripts, word.start + 1)
        : commandsOf(raw, scripts, word.start).map((one) => ({ ...one, needsQuotes: true }))
    })
    return [command, ...inner.map((one) => ({ ...one, start: command.start, after }))]
  })
}

function commandFrom(
  all: Word[],
  scripts: Scripts,
  after: string | undefined,
): ShellCommand | undefined {
  const texts = all.map(({ text }) => text)
  for (let position = 0; position < all.length;) {
    const rest = texts.slice(position)
    const name = scriptNameIn(rest, scripts)
    // "with:env": "dotenv -e .env --" is a launcher of the package's own.
    const isLauncher = name !== undefined && scripts[rest[name]!]!.trimEnd().endsWith(' --')
    const skipped = isLauncher ? afterFlags(rest, name + 1) : name ? 0 : launcherLength(rest)
    position += skipped
    if (skipped > 0) continue
    const words = all.slice(position + (name ?? 1))
    return {
      tool: name ? SCRIPT : rest[0]!.split('/').at(-1)!,
      word: all[position]!,
      args: words.map(({ text }) => text),
      words,
      launchers: texts.slice(0, position),
      start: all[0]!.start,
      after,
      needsQuotes: false,
    }
  }
  return undefined
}

/** Where a package manager's command names one of the scripts, if it does. */
function scriptNameIn(words: string[], scripts: Scripts): number | undefined {
  if (!/^(npm|pnpm|yarn|bun)$/.test(words[0]!)) return undefined
  const verb = afterFlags(words, 1)
  const hasRun = /^run(-script)?$/.test(words[verb] ?? '')
  // `bun test` and `bun build` are Bun's own, whatever the scripts are called.
  if (!hasRun && words[0] === 'bun') return undefined
  const name = hasRun ? afterFlags(words, verb + 1) : verb
  return Object.hasOwn(scripts, words[name] ?? '') ? name : undefined
}

/** How many of these words only start the command that follows them. */
function launcherLength(words: string[]): number {
  const [first = '', second] = words
  if (/^\w+=/.test(first)) return 1
  for (const [name, valueFlags] of LAUNCHERS) {
    if (name.test(`${first} ${second}`)) return afterFlags(words, 2, valueFlags)
    if (name.test(first)) return afterFlags(words, 1, valueFlags)
  }
  // Given a name that no script has, these run the installed command.
  const verb = afterFlags(words, 1)
  const name = words[verb] === 'run' ? afterFlags(words, verb + 1) : verb
  if (first === 'yarn' || first === 'pnpm') return name
  return first === 'bun' && name > verb && /^[\w-]+$/.test(words[name] ?? '') ? name : 0
}

function afterFlags(words: string[], start: number, valueFlags?: RegExp): number {
  let position = start
  while (words[position]?.startsWith('-')) position += valueFlags?.test(words[position]!) ? 2 : 1
  return position
}

/** The arguments that are commands themselves. */
function handedOn({ tool, words, args }: ShellCommand): Word[] {
  if (tool === 'concurrently' || tool === 'conc')
    return words.filter(
      ({ text }, position) =>
        !text.startsWith('-') && !CONCURRENTLY_VALUE_FLAGS.test(args[position - 1] ?? ''),
    )
  const flag = Object.hasOwn(COMMAND_FLAGS, tool) ? COMMAND_FLAGS[tool] : undefined
  return words.filter((_, position) => flag?.test(args[position - 1] ?? ''))
}

/** The value of a flag, given as `--flag value` or `--flag=value`. */
export function flagValue({ args }: ShellCommand, ...names: string[]): string | undefined {
  const parts = args.flatMap((arg) => (arg.startsWith('--') ? arg.split(/=(.*)/, 2) : [arg]))
  const position = parts.findIndex((part) => names.includes(part))
  return position < 0 ? undefined : parts[position + 1]
}

/** Whether any word of the command matches, the variables in front of it included. */
export function mentions({ launchers, tool, args }: ShellCommand, pattern: RegExp): boolean {
  return [...launchers, tool, ...args].some((word) => pattern.test(word))
}

export function runsJest({ tool, args }: ShellCommand): boolean {
  return tool === 'jest' || (tool === 'node' && args.some((arg) => /\/jest(\.js)?$/.test(arg)))
}
