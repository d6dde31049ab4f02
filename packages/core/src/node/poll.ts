const SHORTEST_PAUSE_MS = 300
const LONGEST_PAUSE_MS = 10_000
/** The pause is this many times as long as the look, so that an idle watcher takes 2% of a core. */
const PAUSE_FACTOR = 50

/**
 * Calls `look` again and again, without keeping the process alive, until the function that it gives
 * is called. What `look` returns is run next, and its time doesn't lengthen the pause.
 */
export function poll(look: () => (() => void) | undefined): () => void {
  let timer: NodeJS.Timeout
  let cost: number | undefined
  const next = (): void => {
    const started = performance.now()
    const work = look()
    // One slow look, as on a busy machine, says nothing about the size of the project.
    const [last, now] = [cost ?? 0, (cost = performance.now() - started)]
    const pause = Math.max(SHORTEST_PAUSE_MS, Math.min(last, now) * PAUSE_FACTOR)
    timer = setTimeout(next, Math.min(pause, LONGEST_PAUSE_MS)).unref()
    work?.()
  }
  timer = setTimeout(next, SHORTEST_PAUSE_MS).unref()
  return () => clearTimeout(timer)
}
