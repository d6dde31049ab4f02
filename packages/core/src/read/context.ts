import type { Scope, Tag } from './outline.ts'
import type { Script } from './script.ts'
import type { Node } from './syntax.ts'

/** The state of reading one file. */
export interface ReadContext {
  script: Script
  tags: Map<Node, Tag[]>
  scopes: Scope[]
  /** The scope of each namespace body, for the walk that looks for macro calls. */
  namespaceScopes: Map<Node, number>
  /** How deep the type being read is nested. */
  depth: number
}

export function addScope(context: ReadContext, parent?: number, exportsAll = false): number {
  return context.scopes.push({ parent, declarations: [], exports: [], stars: [], exportsAll }) - 1
}
