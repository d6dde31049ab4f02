/** Input past one of these is refused. docs/security.md states them for users. */
export const LIMITS = {
  /** Characters in one source file. */
  fileSize: 16_000_000,
  /** Brackets open at once. SWC's native stack overflows, and kills the process, some way past this. */
  bracketDepth: 400,
  /** Operators in one expression. Other nesting without brackets counts too: an `else if` as 4, an arrow as 8. */
  chainLength: 20_000,
  /** Levels of one written type, and of aliases or base types that each need the next. */
  typeDepth: 200,
  /** Levels of type arguments inside type arguments, which is how an ever-growing generic shows. */
  genericDepth: 50,
  /** Generic instantiations for one file's macro calls. */
  instantiations: 10_000,
  /** Distinct shapes that one call reaches. */
  shapes: 20_000,
  /** Members of a union made by multiplying out an intersection. */
  unionMembers: 10_000,
  /** Steps of the flow analysis for one question about a value. */
  flowSteps: 2_000_000,
  /** The same in the search for exits, which then counts the exit as not followed. */
  searchSteps: 300_000,
  /** Diagnostics shown for one file. Each costs a pass over the text before it. */
  diagnostics: 100,
  /** Levels of a value at run time. */
  valueDepth: 256,
} as const
