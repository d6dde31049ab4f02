/** What a macro is at run time. It runs only if no plugin expanded the call. */
export function unexpanded(name: string, entry: (...parameters: never[]) => unknown): Error {
  const error = new Error(
    `fieldtags: ${name}() is a macro, and ran without being expanded. Add the plugin for your toolchain: ` +
      'fieldtags/vite, /webpack, /esbuild, /rollup, /rolldown, /rspack, /babel, /loader, /typescript, /jest or /bun. ' +
      "Node can run the source, with its types still in it, under '--import fieldtags/register'. " +
      "What tsc has compiled has no types left to expand: compile with 'fieldtags build'.",
  )
  // So that the stack starts at the user's call.
  Error.captureStackTrace?.(error, entry)
  return Object.assign(error, { code: 'FIELDTAGS_UNEXPANDED' })
}
