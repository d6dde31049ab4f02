import { failedReport, type Report } from './report.ts'

const TIME_LIMIT_MS = 10_000

/** The page's end of the worker that runs the pass. It takes one source at a time. */
export class Analyzer {
  #worker?: Worker

  analyze(source: string): Promise<Report> {
    const worker = (this.#worker ??= new Worker(new URL('./worker.ts', import.meta.url), {
      type: 'module',
    }))
    return new Promise((resolve) => {
      let timer: number | undefined
      const giveUp = (code: string, message: string, mend: string): void => {
        clearTimeout(timer)
        worker.terminate()
        this.#worker = undefined
        resolve(failedReport(code, message, mend))
      }
      worker.onerror = () =>
        giveUp('not-loaded', "The compiler didn't load.", 'Check the connection, then edit again.')
      worker.onmessage = ({ data }: MessageEvent<Report | 'started'>) => {
        clearTimeout(timer)
        if (data !== 'started') return resolve(data)
        // The clock starts here, so that a slow download doesn't count.
        timer = window.setTimeout(
          () => giveUp('time-limit', 'Expanding this code took too long.', 'Simplify the types.'),
          TIME_LIMIT_MS,
        )
      }
      worker.postMessage(source)
    })
  }
}
