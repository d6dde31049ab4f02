// The parts of the pass that hosts use. Nothing here touches Node, so it runs in a browser too.
export { type Diagnostic, FieldtagsError, formatDiagnostic } from './diagnostics/diagnostic.ts'
export type { Edit } from './edit/edits.ts'
export type { Host } from './host.ts'
export { type Expansion, mayUseMacros, Project, type TransformResult } from './project.ts'
export { babelReader, parseWithCore } from './read/babel.ts'
export { MACRO_MODULE } from './read/script.ts'
export type { Settings } from './settings.ts'
