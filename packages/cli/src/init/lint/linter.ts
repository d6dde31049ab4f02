import type { App } from '../app.ts'
import { flagValue } from '../shell.ts'
import type { Source } from '../source.ts'

export const ENTRY = 'fieldtags/eslint'
export const PURPOSE = 'add the lint plugin'

/** What `init` knows of one linter. */
export interface Linter {
  /** The name of its package and its command. */
  tool: string
  /** The first version that runs the plugin. */
  oldest: [major: number, minor: number]
  /** How the user adds the plugin. */
  step: string
  /** The configs in a folder that can take the plugin. For the package's own, also those that scripts name. */
  configsIn(app: App, folder: string): string[]
  addPlugin(source: Source): void
  /** For a package that has the linter and none of those. `edit` makes a change if it is safe. */
  withoutConfig(app: App, edit: (path: string, change: () => void) => void): void
}

/** The files that a linter's commands name as their config. */
export function namedConfigs(app: App, tool: string): string[] {
  return app.own(app.runs(tool).map((command) => flagValue(command, '--config', '-c')))
}
