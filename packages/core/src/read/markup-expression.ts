// A string or a regular expression that is not closed ends with its line, so each is read once.
const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\[^])*"?|'(?:[^'\\\n]+|\\[^])*'?|[\p{ID_Continue}$]+|\+\+|--|[^]/uy
const PATTERN = /\/(?:[^/[\\\n]+|\\.|\[(?:[^\]\\\n]+|\\.)*\]?)*\/?/y
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(`|\$\{|)/y
const BEFORE_OPERAND = /^(?:if|each|await|key|html|return|typeof|in|of|case|void|)$/

/** Where a Svelte expression ends, just after its `}`. `start` is just inside its `{`. */
export function endOfExpression(source: string, start: number): number {
  const open: ('brace' | 'template')[] = ['brace']
  let previous = ''
  let at = start
  const take = (pattern: RegExp): RegExpExecArray => {
    pattern.lastIndex = at
    const found = pattern.exec(source)!
    at += found[0].length
    return found
  }

  while (open.length > 0 && at < source.length) {
    const [token] = take(TOKEN)
    if (/^(?:\s|\/[/*])/.test(token)) continue
    if (token === '/' && !endsOperand(previous)) {
      at--
      take(PATTERN)
      previous = ')'
      continue
    }
    // After an operand, `!` is TypeScript's, and what follows is still an operator.
    if (token !== '!' || !endsOperand(previous)) previous = token
    if (token === '{') open.push('brace')
    else if (token === '`' || (token === '}' && open.pop() === 'template')) {
      const substitutes = take(TEMPLATE_TEXT)[1] === '${'
      if (substitutes) open.push('template')
      previous = substitutes ? '(' : ')'
    }
  }
  return at
}

function endsOperand(token: string): boolean {
  return /^(?:[\p{ID_Continue}$)\]}"']|\+\+|--)/u.test(token) && !BEFORE_OPERAND.test(token)
}
