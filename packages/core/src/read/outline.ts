/** What the read step makes of a file. Plain data, the same from either parser. */
export interface Outline {
  /** The module's scope first, then namespaces and the blocks around macro calls. */
  scopes: Scope[]
  macroImports: MacroImport[]
  uses: MacroUse[]
  /** Every field, type and constant that has tags, at any depth, in the order written. */
  marks: Mark[]
  /** Tags in comments that belong to no field or type. */
  strays: Tag[]
  /** The paths of `/// <reference path>` lines. */
  references: string[]
  /** Whether it has no import or export, so that what it declares is global. */
  script: boolean
  /** Whether it has an import that binds no name, as one does to load an augmentation. */
  bareImports: boolean
  /** The specifiers that the file resolves in a mode of their own. `mixed` is in more than one. */
  modes: [specifier: string, mode: ImportMode | 'mixed'][]
}

/** Which conditions of a package's `exports` an import goes by. */
export type ImportMode = 'import' | 'require'

export interface Span {
  start: number
  end: number
}

export interface Tag extends Span {
  name: string
  value: string
  /** `loose` is text that resembles a tag but is in neither spelling. */
  spelling: 'jsdoc' | 'go' | 'loose'
  /** Whether it stands first on its line of the comment. */
  opensLine: boolean
  /** Whether prose follows a Go tag's closing quote. */
  proseAfter: boolean
  /** Whether tsc copies its comment into a declaration file. */
  survives: boolean
}

/** The tags of one thing, for those who know it by its place. `start` is that of its name. */
export interface Mark {
  start: number
  /** A `property` stands in an object literal, and a `constant` may be a schema or a table. */
  role: 'member' | 'parameter' | 'type' | 'property' | 'constant'
  tags: Tag[]
}

export interface Scope {
  parent?: number
  declarations: Declaration[]
  exports: Export[]
  /** The sources of `export *`. */
  stars: string[]
  /** In an ambient namespace or a declaration file, everything counts as exported until it lists its exports. */
  exportsAll: boolean
}

/** `path` names a local, or with `source` an export of that module. Empty, it is the module itself. */
export interface Export {
  name: string
  path: string[]
  source?: string
}

/** The span is that of the name. */
interface Named extends Span {
  name: string
}

export interface TypeParameter {
  name: string
  constraint?: Span
  default?: TypeNode
}

export interface ObjectDeclaration extends Named {
  kind: 'class' | 'interface'
  parameters: TypeParameter[]
  extends: TypeNode[]
  implements: TypeNode[]
  members: Member[]
  tags: Tag[]
  /** Set for `const User = class {}`, which to tsc names a value and no type. */
  expression?: boolean
}

export interface AliasDeclaration extends Named {
  kind: 'alias'
  parameters: TypeParameter[]
  type: TypeNode
  tags: Tag[]
}

export interface EnumDeclaration extends Named {
  kind: 'enum'
  members: { name: string; initializer?: ValueNode }[]
}

export type Declaration =
  | ObjectDeclaration
  | AliasDeclaration
  | EnumDeclaration
  | (Named & { kind: 'namespace' | 'ambient-module' | 'global'; scope: number })
  | (Named & { kind: 'import'; path: string[]; source?: string })
  | (Named & { kind: 'const'; value?: ValueNode; type?: TypeNode })
  | (Named & { kind: 'variable' | 'type-parameter' })

export interface Member extends Named {
  form: 'property' | 'getter' | 'setter' | 'method' | 'index'
  visibility: 'public' | 'protected' | 'private' | 'hash'
  static: boolean
  optional: boolean
  readonly: boolean
  /** Whether the class defines it at run time, unlike `declare` and abstract members. */
  concrete: boolean
  type?: TypeNode
  initializer?: ValueNode
  /** The expression of a computed name. */
  computed?: ValueNode
  /** The key type of an index signature. */
  key?: TypeNode
  signature?: Signature
  tags: Tag[]
}

export interface Signature {
  typeParameters: string
  parameters: { name: string; type: string; optional: boolean; rest: boolean }[]
  returns: string
}

export type Literal = string | number | boolean

/** What a mapped type adds or takes away. */
export interface Modifiers {
  optional?: boolean
  readonly?: boolean
}

export type TypeNode = Span &
  (
    | { kind: 'keyword'; name: string }
    | { kind: 'literal'; value: Literal }
    /** `ofValue` is set where an expression names a class, as after `new`. */
    | { kind: 'reference'; path: string[]; arguments: TypeNode[]; source?: string; ofValue?: true }
    | { kind: 'array'; element: TypeNode }
    | { kind: 'tuple'; elements: { type: TypeNode; optional: boolean; rest: boolean }[] }
    | { kind: 'union' | 'intersection'; members: TypeNode[] }
    | { kind: 'object'; members: Member[] }
    | { kind: 'indexed'; object: TypeNode; index: TypeNode }
    | { kind: 'keyof'; operand: TypeNode }
    | { kind: 'mapped'; parameter: string; keys: TypeNode; value: TypeNode; modifiers: Modifiers }
    | { kind: 'typeof'; path: string[] }
    | { kind: 'template' | 'function' }
    | { kind: 'unsupported'; what: string }
  )

export type ValueNode = Span &
  (
    | { kind: 'literal'; value: Literal | null }
    | { kind: 'array'; items: ValueNode[] }
    | { kind: 'object'; entries: (Named & { value: ValueNode })[] }
    /** In an object, a spread is an entry without a name. */
    | { kind: 'spread' | 'as-const'; value: ValueNode }
    | { kind: 'cast'; value: ValueNode; type: TypeNode }
    | { kind: 'reference'; path: string[]; ofValue: true }
    | { kind: 'operation'; operator: string; operands: ValueNode[] }
    | { kind: 'new'; type: TypeNode }
    | { kind: 'bigint' | 'template' | 'function' | 'code' }
  )

export interface MacroImport extends Span {
  /** The specifiers that bring in types, as they would stand in `import type { … }`. */
  types: string[]
}

/** One mention of something from `fieldtags/macro`. The span is that of the name. */
export interface MacroUse extends Span {
  name: string
  scope: number
  /** `{ ReadAll }` needs its key written out when it expands. */
  shorthand?: string
  /** Why this mention can't be expanded. */
  misuse?: string
  call?: MacroCall
}

export interface MacroCall extends Span {
  typeArguments: TypeNode[]
  arguments: ValueNode[]
  /** The properties read straight off the result, with the end of each. */
  chain: { name: string; end: number }[]
  /** The unexported `const` that holds the result. */
  binding?: string
  /** Whether the call opens a statement, where a leading bracket could join the line above. */
  opensStatement: boolean
  /** Set when the call is a statement of a class's static block. */
  owner?: { name: string; scope: number; block: Span; statement: Span; alone: boolean }
}
