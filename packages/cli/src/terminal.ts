import { styleText } from 'node:util'
import { type Diagnostic, formatDiagnostic } from '@fieldtags/core'

type Style = Parameters<typeof styleText>[0]

export function paint(
  style: Style,
  text: string,
  stream: NodeJS.WriteStream = process.stderr,
): string {
  return stream.isTTY && stream.hasColors()
    ? styleText(style, text, { validateStream: false })
    : text
}

/** Messages go to standard error, so that standard output holds only the result. */
export function say(message: string): void {
  process.stderr.write(`${message}\n`)
}

export function report(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const colour = diagnostic.severity === 'error' ? 'red' : 'yellow'
    const text = formatDiagnostic(diagnostic, process.cwd())
      .replace(` ${diagnostic.code}:`, (code) => paint([colour, 'bold'], code))
      .replace(/(?<=^ +\| \s*)\^+$/m, (carets) => paint(colour, carets))
    say(`${text}\n`)
  }
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`
}

/** Goes through files. Once that takes a while, it shows how far it is: in place on a terminal, else in lines. */
export function* withProgress(files: readonly string[]): Generator<string> {
  const { isTTY } = process.stderr
  let due = Date.now() + (isTTY ? 500 : 5000)
  let shown = false
  try {
    for (const [position, file] of files.entries()) {
      if (Date.now() >= due) {
        process.stderr.write(
          `${isTTY ? '\r' : ''}Reading file ${position + 1} of ${files.length}${isTTY ? '' : '\n'}`,
        )
        due = Date.now() + (isTTY ? 100 : 5000)
        shown = true
      }
      yield file
    }
  } finally {
    if (shown && isTTY) process.stderr.write('\r\x1b[K')
  }
}
