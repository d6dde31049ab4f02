import frameDocument from './frame.html?raw'
import { failedOutcome, type Job, type Outcome, outcomeFrom } from './protocol.ts'
// oxlint-disable-next-line import/default -- the suffix makes the bundled text the default export
import runner from './runner.ts?script-text'

const TIME_LIMIT_SECONDS = 3
const START_LIMIT_SECONDS = 20

/** Runs one job at a time, in a worker inside a frame that has no origin and no network. */
export class Sandbox {
  #frame?: Promise<HTMLIFrameElement>

  async run(job: Job): Promise<Outcome> {
    const frame = await (this.#frame ??= createFrame())
    const { port1: port, port2: workerPort } = new MessageChannel()
    return new Promise((resolve) => {
      const finish = (outcome: Outcome): void => {
        clearTimeout(timer)
        port.close()
        frame.contentWindow?.postMessage(null, '*')
        resolve(outcome)
      }
      const stopAfter = (seconds: number, reason: string): number =>
        window.setTimeout(() => {
          finish(failedOutcome(reason))
          // The frame may have crashed along with its worker, so the next job gets a new one.
          frame.remove()
          this.#frame = undefined
        }, seconds * 1000)

      let timer = stopAfter(START_LIMIT_SECONDS, "The sandbox didn't start in this browser.")
      // The first message says that the code starts, and the second is its outcome.
      port.onmessage = () => {
        clearTimeout(timer)
        timer = stopAfter(
          TIME_LIMIT_SECONDS,
          `The code was stopped after ${TIME_LIMIT_SECONDS} seconds. Is there an endless loop?`,
        )
        port.onmessage = ({ data }) => finish(outcomeFrom(data))
      }
      // An opaque origin has no name to address it by.
      frame.contentWindow!.postMessage({ runner, job }, '*', [workerPort])
    })
  }
}

function createFrame(): Promise<HTMLIFrameElement> {
  const frame = document.createElement('iframe')
  frame.sandbox.add('allow-scripts')
  frame.hidden = true
  frame.srcdoc = frameDocument
  return new Promise((resolve) => {
    frame.addEventListener('load', () => resolve(frame), { once: true })
    document.body.append(frame)
  })
}
