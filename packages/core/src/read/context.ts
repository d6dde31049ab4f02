import type { ImportMode, Scope, Tag } from './outline.ts'
import type { Script } from './script.ts'
import type { Node } from './syntax.ts'

const RESOLUTION_MODE = /["']resolution-mode["']\s*:\s*["'](import|require)/

/** The state of reading one file. */
export interface ReadContext {
  script: Script
  tags: Map<Node, Tag[]>
  scopes: Scope[]
  /** The scope of each namespace body, for the walk that looks for macro calls. */
  namespaceScopes: Map<Node, number>
  /** The scopes in which nothing runs. */
  ambient: Set<number>
  /** Each specifier's own mode, or `undefined` where it has the file's. */
  modes: Map<string, ImportMode | 'mixed' | undefined>
  /** How deep the type being read is nested. */
  depth: number
}

export function addScope(context: ReadContext, parent?: number, ambient = false): number {
  const index = context.scopes.length
  context.scopes.push({ parent, declarations: [], exports: [], stars: [], exportsAll: ambient })
  if (ambient) context.ambient.add(index)
  return index
}

/** Notes that the file imports a module, in the mode that `require` or a `resolution-mode` asks for. */
export function noteImport(source: string, node: Node, { modes, script }: ReadContext): void {
  const written = RESOLUTION_MODE.exec(script.text.slice(node.start, node.end))?.[1]
  const mode = node.type === 'TSImportEqualsDeclaration' ? 'require' : (written as ImportMode)
  modes.set(source, modes.has(source) && modes.get(source) !== mode ? 'mixed' : mode)
}
