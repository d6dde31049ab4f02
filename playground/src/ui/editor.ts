import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from '@codemirror/commands'
import { javascript, javascriptLanguage } from '@codemirror/lang-javascript'
import { bracketMatching, indentOnInput } from '@codemirror/language'
import { setDiagnostics } from '@codemirror/lint'
import { EditorState, type Extension } from '@codemirror/state'
import { EditorView, keymap, lineNumbers } from '@codemirror/view'
import type { Finding, Span } from '../analysis/report.ts'
import { syntaxColours, tagColours } from './highlight.ts'

const typescript = [javascript({ typescript: true }), lineNumbers(), tagColours]
const editing = [
  history(),
  indentOnInput(),
  bracketMatching(),
  EditorView.lineWrapping,
  keymap.of([...defaultKeymap, ...historyKeymap]),
]

const KINDS = {
  // Only here does Tab indent. CodeMirror lets it through after Escape.
  source: [typescript, editing, keymap.of([indentWithTab])],
  sample: [javascriptLanguage.configure({ top: 'SingleExpression' }), editing],
  output: [typescript, EditorState.readOnly.of(true)],
} satisfies Record<string, Extension>

export class Editor {
  readonly #view: EditorView
  readonly #extensions: Extension

  constructor(
    parent: HTMLElement,
    kind: keyof typeof KINDS,
    attributes: Record<string, string>,
    onEdit?: (text: string, cursor: number) => void,
  ) {
    this.#extensions = [
      KINDS[kind],
      syntaxColours,
      EditorView.contentAttributes.of(attributes),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit?.(state.doc.toString(), state.selection.main.head)
      }),
    ]
    this.#view = new EditorView({ parent, extensions: this.#extensions })
  }

  /** The text with the editor's own line ends, which is what offsets count. */
  get text(): string {
    return this.#view.state.doc.toString()
  }

  /** Starts on another text, with no history. */
  open(text: string, cursor = 0): void {
    const doc = this.#view.state.toText(text)
    const selection = { anchor: Math.min(cursor, doc.length) }
    this.#view.setState(EditorState.create({ doc, selection, extensions: this.#extensions }))
    this.#view.scrollDOM.scrollTo(0, 0)
  }

  /** Changes the text in one step that can be undone. */
  replace(text: string): void {
    const [before, after] = [this.text, this.#view.state.toText(text).toString()]
    if (before === after) return
    // Leaving the equal ends alone keeps the reader's place.
    const shorter = Math.min(before.length, after.length)
    let [head, tail] = [0, 0]
    while (head < shorter && before[head] === after[head]) head++
    while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++
    this.#view.dispatch({
      changes: {
        from: head,
        to: before.length - tail,
        insert: after.slice(head, after.length - tail),
      },
      annotations: isolateHistory.of('full'),
    })
  }

  select({ from, to }: Span): void {
    const { length } = this.#view.state.doc
    const selection = { anchor: Math.min(from, length), head: Math.min(to, length) }
    this.#view.dispatch({ selection, scrollIntoView: true })
    this.#view.focus()
  }

  /** Scrolls the editor, and never the page, so that a line is near its top. */
  scrollToLine(line: number): void {
    const view = this.#view
    view.requestMeasure({
      read: () => view.defaultLineHeight * Math.max(0, line - 4),
      write: (top) => view.scrollDOM.scrollTo(0, top),
    })
  }

  underline(findings: Finding[]): void {
    const diagnostics = findings.map(({ from, to, code, message, mend }) => ({
      from,
      to,
      severity: 'error' as const,
      source: code,
      message: `${message}\n${mend}`,
    }))
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics))
  }
}
