/** The command, or a tool's call, asks for something that can't be meant. The exit status is 2. */
export class UsageError extends Error {
  readonly code = 'FIELDTAGS_USAGE'
}
