// The script of the sandboxed worker, and the only place where the user's code runs.
import { print } from './print.ts'
import { CAPTURE, type Job, MAX_LINES, type Outcome } from './protocol.ts'
import { type Filter, viewsOf } from './trial.ts'

const AsyncFunction = (async () => {}).constructor as FunctionConstructor

async function run({ script, trial }: Job): Promise<Outcome> {
  const lines = recordConsole()
  const filters = new Map<number, Filter>()
  const capture = (call: number, filter: Filter): Filter => (filters.set(call, filter), filter)
  const exports = {}
  try {
    await new AsyncFunction('exports', 'require', CAPTURE, script)(exports, refuseImport, capture)
    // Lets promises that the module left behind settle, and log.
    await new Promise((resolve) => setTimeout(resolve))
  } catch (error) {
    return { lines, views: [], failure: `The code threw ${print(error)}` }
  }
  if (!trial) return { lines, views: [], failure: '' }
  try {
    const filter = filters.get(trial.call)
    if (!filter) throw new Error('This call was never reached. Move it to the top level.')
    return { lines, views: viewsOf(trial, filter, exports), failure: '' }
  } catch (error) {
    return { lines, views: [], failure: (error as Error).message }
  }
}

function recordConsole(): string[] {
  const lines: string[] = []
  const record = (...values: unknown[]): void => {
    if (lines.length === MAX_LINES) lines.push('… and more')
    if (lines.length > MAX_LINES) return
    // A leading string is a label. Later ones are quoted, or an empty one wouldn't show.
    const show = (value: unknown, at: number): string =>
      at === 0 && typeof value === 'string' ? value : print(value)
    lines.push(values.map(show).join(' '))
  }
  for (const level of ['log', 'info', 'warn', 'error', 'debug'] as const) console[level] = record
  addEventListener('unhandledrejection', ({ reason }) => record('Uncaught', reason))
  return lines
}

function refuseImport(specifier: string): never {
  throw new Error(`"${specifier}" can't be imported: the playground is one file.`)
}

addEventListener(
  'message',
  async ({ data, ports: [port] }: MessageEvent<Job>) => {
    port!.postMessage('started')
    port!.postMessage(await run(data))
  },
  { once: true },
)
