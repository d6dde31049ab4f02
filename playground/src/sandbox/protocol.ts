/** `create` and `update` stand for `accept` with that action. */
export const METHODS = ['extract', 'clean', 'create', 'update', 'patch'] as const
export type Method = (typeof METHODS)[number]

/** The function through which a script hands over the result of a `permissions` call. */
export const CAPTURE = '__playgroundCapture'

export const MAX_LINES = 200
export const MAX_TEXT_LENGTH = 20_000

/** One method to try on the sample, once for each role. */
export interface Trial {
  call: number
  method: Method
  sample: string
  roles: (string | null)[]
}

export interface Job {
  script: string
  trial?: Trial
}

export interface View {
  /** For a caller that the source exports, its name. Otherwise empty. */
  caller: string
  text: string
  failed: boolean
  /** The paths that `accept` refused. */
  denied: string
}

export interface Outcome {
  lines: string[]
  /** One for each role of the trial, then for each exported caller. Empty if it couldn't be made. */
  views: View[]
  /** What went wrong, or empty. */
  failure: string
}

export function failedOutcome(failure: string): Outcome {
  return { lines: [], views: [], failure }
}

/** User code can tamper with what its worker sends, so the page takes only bounded text from it. */
export function outcomeFrom(message: unknown): Outcome {
  const { lines, views, failure } = Object(message)
  const text = (value: unknown): string =>
    typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH) : ''
  const list = (value: unknown): unknown[] =>
    Array.isArray(value) ? Array.from(value.slice(0, MAX_LINES + 1)) : []
  return {
    lines: list(lines).map(text),
    views: list(views).map((item) => {
      const view = Object(item)
      return {
        caller: text(view.caller),
        text: text(view.text),
        failed: view.failed === true,
        denied: text(view.denied),
      }
    }),
    failure: text(failure),
  }
}
