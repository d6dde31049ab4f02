import { relative } from 'pathe'
import { count } from '../terminal.ts'
import type { Search } from './search.ts'

const NAMES_IN_A_LINE = 10

/** What the search saw and what it didn't, so that nobody takes its silence for proof. */
export function summaryOf(search: Search, listsAll: boolean): string[] {
  const { exits, unfollowed, skipped, illTyped } = search
  const names = (paths: readonly string[]): string => {
    const listed = listsAll ? paths : paths.slice(0, NAMES_IN_A_LINE)
    const more = paths.length - listed.length
    return `${listed.map(nameOf).join(', ')}${more > 0 ? ` and ${more} more, which --unfollowed lists` : ''}`
  }
  const byReason = new Map<string, string[]>()
  for (const { path, reason } of skipped) {
    if (!byReason.has(reason)) byReason.set(reason, [])
    byReason.get(reason)!.push(path)
  }
  const hint = unfollowed.length > 0 && !listsAll ? ' (--unfollowed lists them)' : ''
  return [
    ...[...byReason].map(
      ([reason, paths]) => `Not searched (${inert(reason.replace(/\.$/, ''))}): ${names(paths)}`,
    ),
    ...(illTyped.length > 0
      ? [`Searched in part (an import doesn't resolve): ${names(illTyped)}`]
      : []),
    `${count(exits, 'exit')} seen, ${unfollowed.length} not followed${hint}`,
  ]
}

function nameOf(path: string): string {
  return inert(relative(process.cwd(), path))
}

/** GitHub's runner takes a new line that starts with `::` for a command, and `##[` anywhere in a log. */
function inert(text: string): string {
  return text.replace(
    /\p{Cc}|(?<=##)\[/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
