import type { CompilerFlags } from '@fieldtags/core/node/tsconfig'
import { absolutePath } from '@fieldtags/core/node'
import { UsageError } from '../usage.ts'
import { configAt } from './projects.ts'

/** A command line of tsc, taken apart. */
export interface TscCommand {
  /** The tsconfigs or their folders, as they were named. */
  projects: string[]
  /** `tsc -b`: the projects that these refer to come first. */
  withReferences: boolean
  watch: boolean
  /** `tsc -b --force`. */
  force: boolean
  /** `tsc -b --stopBuildOnErrors`. */
  stopOnErrors: boolean
  /** What each project's compiler gets. It is the one to say whether they are valid. */
  flags: string[]
}

const SHORT: Record<string, string> = {
  b: 'build',
  d: 'declaration',
  m: 'module',
  p: 'project',
  v: 'version',
  w: 'watch',
}
/** After `-b`, some letters stand for other flags. */
const SHORT_IN_BUILD: Record<string, string> = { ...SHORT, d: 'dry', f: 'force', v: 'verbose' }

const COMPILE_NOTHING = ['version', 'init', 'all', 'showconfig', 'listfilesonly', 'clean', 'dry']

/** Whether tsc only prints or tidies for these words, so that it can be run as it is. */
export function compilesNothing(words: readonly string[]): boolean {
  return namesOf(words).some((name) => COMPILE_NOTHING.includes(name))
}

export function parseTscCommand(words: readonly string[]): TscCommand {
  const names = namesOf(words)
  const withReferences = names.includes('build')
  const isOn = (name: string): boolean => switchOf(words, name) ?? false
  const own = [
    'watch',
    ...(withReferences ? ['build', 'force', 'verbose', 'stopbuildonerrors'] : []),
  ]
  const projects: string[] = []
  const flags: string[] = []
  for (let at = 0; at < words.length; at++) {
    const [word, name] = [words[at]!, names[at]!]
    if (word.startsWith('@') && !names[at - 1])
      throw new UsageError(`Flags can't come from a file such as ${word}. Write them out.`)
    if (name === 'project') {
      if (++at === words.length) throw new UsageError(`${word} needs a tsconfig, or its folder.`)
      projects.push(words[at]!)
    } else if (own.includes(name)) {
      if (isBoolean(words[at + 1])) at++
    } else if (withReferences && !name && (configAt(word) || flags.length === 0))
      projects.push(word)
    else flags.push(word)
  }
  return {
    projects: withReferences ? projects : projects.slice(-1),
    withReferences,
    watch: isOn('watch'),
    force: withReferences && isOn('force'),
    stopOnErrors: isOn('stopbuildonerrors'),
    flags,
  }
}

/** The flags that decide where an import leads, where tsc writes, and whether tags survive in declarations. */
export function optionsIn(flags: readonly string[]): CompilerFlags['options'] {
  const names = namesOf(flags)
  const text = (name: string): string | undefined => {
    const at = names.lastIndexOf(name.toLowerCase())
    return at === -1 || flags[at + 1] === 'null' ? undefined : flags[at + 1]
  }
  const entries = [
    ...['allowJs', 'composite', 'declaration', 'noEmit', 'removeComments'].map((name) => [
      name,
      switchOf(flags, name.toLowerCase()),
    ]),
    ...['module', 'moduleResolution'].map((name) => [name, text(name)]),
    ...['baseUrl', 'declarationDir', 'outDir', 'rootDir'].map((name) => [
      name,
      text(name) && absolutePath(text(name)!),
    ]),
    ['customConditions', text('customConditions')?.split(',')],
  ]
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

/** The long name of each flag in lower case, and `''` for a value. tsc ignores case, and takes one dash or two. */
function namesOf(words: readonly string[]): string[] {
  const bare = words.map((word) => /^--?(.*)/.exec(word)?.[1]!.toLowerCase() ?? '')
  const short = bare.includes('b') || bare.includes('build') ? SHORT_IN_BUILD : SHORT
  return bare.map((name) => (Object.hasOwn(short, name) ? short[name]! : name))
}

/** `--noEmit` and `--noEmit true` are on, and `--noEmit false` is off. */
function switchOf(words: readonly string[], name: string): boolean | undefined {
  const at = namesOf(words).lastIndexOf(name)
  return at === -1 ? undefined : words[at + 1] !== 'false' && words[at + 1] !== 'null'
}

function isBoolean(word: string | undefined): boolean {
  return word === 'true' || word === 'false'
}
