import type { Script } from './script.ts'
import { bodyOf, eachChild, type Node } from './syntax.ts'

/** SWC asks `export const x: T` for a value even in a declaration file. This `let` is as long, and easy to tell. */
const LET = 'let\f\v'
const BARE_CONST = /(\bexport(?:\s|\/\*[^*]*\*\/)+)const(?=\s+(?!enum\b)[^\s=]|\/\*)/g

/** Strict mode keeps these from being names, but it doesn't hold where nothing runs. */
const RESERVED =
  /\b(?:implements|interface|let|package|private|protected|public|static|yield|await|eval|arguments)(?=\s*(?:\?\s*)?[:,)(;=}])/g

/** Legal ambient code in a form that SWC takes. Offsets are unchanged. */
export interface Disguise {
  text: string
  /** What each word that was put in stands for. */
  standIns: Map<string, string>
}

export function withoutBareConsts(text: string, { declarationFile }: Script): Disguise {
  const changed = declarationFile ? text.replace(BARE_CONST, `$1${LET}`) : text
  return { text: changed, standIns: new Map(changed === text ? [] : [[LET, 'const']]) }
}

/** For a text that SWC has refused. `undefined` if reserved words can't be the reason. */
export function withoutReservedNames(refused: Disguise, script: Script): Disguise | undefined {
  const ambient = script.declarationFile || (script.typescript && /\bdeclare\s/.test(refused.text))
  if (!ambient) return undefined
  const standIns = new Map(refused.standIns)
  const text = refused.text.replace(RESERVED, (word) => {
    const standIn = `$${word.slice(1, -1)}$`
    if (!standIns.has(standIn) && refused.text.includes(standIn)) return word
    standIns.set(standIn, word)
    return standIn
  })
  return text === refused.text ? undefined : { text, standIns }
}

/** Makes the tree of a disguised text say what the file says. */
export function unmask(program: Node, { text, standIns }: Disguise): void {
  if (standIns.size === 0) return
  const plain = (disguised: string): string =>
    [...standIns].reduce((rest, [standIn, word]) => rest.replaceAll(standIn, word), disguised)
  const visit = (node: Node): void => {
    if (node.type === 'Identifier') node.name = standIns.get(node.name) ?? node.name
    else if (node.type === 'StringLiteral') node.value = plain(node.value as string)
    else if (node.type === 'TemplateElement')
      node.value = { raw: plain((node.value as { raw: string }).raw) }
    else if (node.type === 'VariableDeclaration' && text.startsWith(LET, node.start))
      node.kind = 'const'
    eachChild(node, visit)
  }
  bodyOf(program).forEach(visit)
}
