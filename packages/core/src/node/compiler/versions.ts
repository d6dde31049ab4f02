/** What we read of the package.json of a TypeScript. */
export interface TypeScriptManifest {
  version: string
  bin?: { tsc?: string }
  exports?: Record<string, unknown>
  dependencies?: Record<string, string>
}

/** `classic` versions are JavaScript, and run in our process. `native` ones are a program of their own. */
export type Generation = 'too-old' | 'classic' | 'native'

export const INSTALL_TYPESCRIPT =
  'Install TypeScript 5.4 or later: npm install --save-dev typescript'

export function generationOf(version: string): Generation {
  const [major = 0, minor = 0] = version.split('.').map(Number)
  if (major >= 7) return 'native'
  return major === 6 || (major === 5 && minor >= 4) ? 'classic' : 'too-old'
}
