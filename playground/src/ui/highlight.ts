import { javascriptLanguage } from '@codemirror/lang-javascript'
import { syntaxHighlighting, syntaxTree } from '@codemirror/language'
import { type Extension, Prec } from '@codemirror/state'
import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view'
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight'
import { type Child, element } from './dom.ts'

/** Classes rather than colours, so that the style sheet's theme decides. */
const highlighter = tagHighlighter([
  { tag: tags.keyword, class: 'tok-keyword' },
  { tag: [tags.string, tags.regexp], class: 'tok-string' },
  { tag: [tags.number, tags.bool, tags.null], class: 'tok-number' },
  { tag: tags.comment, class: 'tok-comment' },
  { tag: [tags.typeName, tags.className], class: 'tok-type' },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName)],
    class: 'tok-function',
  },
])

export const syntaxColours: Extension = syntaxHighlighting(highlighter)

const tagMark = Decoration.mark({ class: 'tok-tag' })

const tagMatcher = new MatchDecorator({
  regexp: /@(?!__PURE__)\w+(?: +(?!\*\/)[^\s@]+)?|\b\w+:"[^"]*"/g,
  decorate(add, from, to, _match, view) {
    const { name } = syntaxTree(view.state).resolveInner(from, 1)
    if (name.endsWith('Comment')) add(from, to, tagMark)
  },
})

/** Tags are the point here, so they stand out from the comments that hold them. */
export const tagColours: Extension = Prec.highest(
  ViewPlugin.define(
    (view) => ({
      marks: tagMatcher.createDeco(view),
      update({ docChanged, viewportChanged, state, startState }: ViewUpdate): void {
        if (docChanged || viewportChanged || syntaxTree(state) !== syntaxTree(startState))
          this.marks = tagMatcher.createDeco(view)
      },
    }),
    { decorations: ({ marks }) => marks },
  ),
)

const expressionParser = javascriptLanguage.parser.configure({ top: 'SingleExpression' })

export function highlightedValue(text: string): HTMLElement {
  const parts: Child[] = []
  highlightCode(
    text,
    expressionParser.parse(text),
    highlighter,
    (part, classes) => parts.push(classes ? element('span', { class: classes }, part) : part),
    () => parts.push('\n'),
  )
  return element('pre', {}, ...parts)
}
