import type { Diagnostic } from '@fieldtags/core'
import { absolutePath } from '@fieldtags/core/node'
import { version } from '../version.ts'
import { type LintedFile, lintedFile } from './linted-file.ts'
import { type Context, reportOf } from './report.ts'
import { Session } from './session.ts'

// These types are our own, since a project with oxlint doesn't have ESLint's.
interface Rule {
  meta: { type: 'problem'; docs: { description: string }; hasSuggestions: true; schema: [] }
  create(context: unknown): { Program(): void }
}

interface Rules {
  meta: { name: string; version: string }
  rules: { tags: Rule; unfiltered: Rule }
}

interface Config {
  name: string
  plugins: { fieldtags: Rules }
  rules: { 'fieldtags/tags': 'error'; 'fieldtags/unfiltered': 'warn' }
}

export interface Plugin extends Rules {
  configs: { recommended: Config }
}

export function createPlugin(): Plugin {
  const sessions = new Map<string, Session>()
  const rule = (
    description: string,
    diagnose: (session: Session, file: LintedFile) => Diagnostic[],
  ): Rule => ({
    meta: { type: 'problem', docs: { description }, hasSuggestions: true, schema: [] },
    create(given) {
      const context = given as Context
      const root = absolutePath(context.cwd)
      if (!sessions.has(root)) sessions.set(root, new Session(root))
      const session = sessions.get(root)!
      // A linter creates all rules for a file before it runs any.
      session.expectFile()
      return {
        Program() {
          const file = lintedFile(context)
          if (!file) return
          for (const diagnostic of diagnose(session, file)) {
            const report = reportOf(diagnostic, file, context)
            if (report) context.report(report)
          }
        },
      }
    },
  })
  const plugin = {
    meta: { name: 'fieldtags', version },
    rules: {
      tags: rule('Report wrong tags and macro calls', (session, file) => session.tags(file)),
      unfiltered: rule(
        'Report protected fields that leave or are written unfiltered',
        (session, file) => session.unfiltered(file),
      ),
    },
  }
  // It names no `files`: that would have ESLint read TypeScript in a project that has no parser for it.
  const recommended: Config = {
    name: 'fieldtags/recommended',
    plugins: { fieldtags: plugin },
    rules: { 'fieldtags/tags': 'error', 'fieldtags/unfiltered': 'warn' },
  }
  return Object.assign(plugin, { configs: { recommended } })
}
