import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, vi } from 'vitest'
import { environmentWith } from '../../../support/environment.ts'

/** How long to poll. It only bounds a failure: no test asserts on time. */
export const PATIENCE = { timeout: Number(process.env.FIELDTAGS_PATIENCE ?? 90_000), interval: 100 }

/** Starts node in the background, and collects what it prints. */
export function background(cwd, args, env = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    // A group of its own, so that stopping it also stops its workers.
    detached: true,
    env: environmentWith(env),
  })
  const exited = once(child, 'exit')
  const running = {
    output: '',
    /** Waits for a pattern in the output, and gives the match. */
    async printed(pattern) {
      await vi.waitFor(() => expect(running.output).toMatch(pattern), PATIENCE)
      return pattern.exec(running.output)
    },
    async stop() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL')
      await exited
    },
  }
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (running.output += text))
  return running
}
