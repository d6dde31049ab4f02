/** `userID` gives `user_id`, and `HTTPServer` gives `http_server`. */
export function camelToSnake(name: string): string {
  return name
    .replace(/([\p{Ll}\p{Lo}\d])(\p{Lu})/gu, '$1_$2')
    .replace(/(\p{Lu})(\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/gu, '$1_$2')
    .toLowerCase()
}

export function capitalize(name: string): string {
  if (name.charCodeAt(0) < 128) return name[0]!.toUpperCase() + name.slice(1)
  return name.replace(/^./u, (first) => first.toUpperCase())
}

/** A field's name without the `#` or `_` that marks it as private. */
export function bareName(name: string): string {
  return name.replace(/^#?_?(?=.)/, '')
}

/** Any text as part of an identifier: `first-name` gives `FirstName`. */
export function pascalCase(text: string): string {
  if (/^\w+$/.test(text)) return capitalize(text)
  return text
    .split(/[^\p{ID_Continue}$]+/u)
    .map(capitalize)
    .join('')
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text)
}

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof undefined
  var void while with yield`.split(/\s+/),
)

export function isVariableName(text: string): boolean {
  return isIdentifier(text) && !RESERVED.has(text)
}

/** Matches each whole-word use of the given identifiers. */
export function wordPattern(words: Iterable<string>): RegExp {
  const choices = [...words].map((word) => word.replaceAll('$', '\\$')).join('|')
  return new RegExp(`(?<![\\w$])(?:${choices})(?![\\w$])`, 'g')
}

/** Where these identifiers are used as whole words, in order. On a long text it is faster than `wordPattern`. */
export function positionsOf(words: Iterable<string>, text: string): number[] {
  const positions = new Set<number>()
  for (const word of words) {
    for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + 1))
      if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) positions.add(at)
  }
  return [...positions].sort((a, b) => a - b)
}
