import { resolve } from 'pathe'
import { check, format, getFileInfo, resolveConfig } from 'prettier'
import type { App } from './app.ts'

const DECLARATIONS = 'fieldtags.d.ts'

function usesPrettier(app: App): boolean {
  return Boolean(
    app.dependency('prettier') ||
    app.manifest.prettier ||
    app.filesNamed(/^(\.prettierrc|prettier\.config\.)/).length > 0,
  )
}

/** In a project that uses Prettier, new files follow it, and a file that passed it still does. */
export async function followPrettier(app: App): Promise<void> {
  if (!usesPrettier(app)) return
  // Formatted, the declaration file would be out of date after every run.
  app.editText(
    '.prettierignore',
    { purpose: 'leave the declaration file as it is written', step: `Add ${DECLARATIONS}.` },
    (text) => {
      if (text.split(/\r?\n/).some((line) => /^[^#!]*fieldtags\.d\.ts\s*$/.test(line))) return text
      const eol = text.includes('\r\n') ? '\r\n' : '\n'
      return `${text}${text === '' || text.endsWith('\n') ? '' : eol}${DECLARATIONS}${eol}`
    },
  )
  for (const [path, change] of app.changes) {
    if (path.endsWith(DECLARATIONS)) continue
    const filepath = resolve(app.root, path)
    try {
      const info = await getFileInfo(filepath, { ignorePath: resolve(app.root, '.prettierignore') })
      if (info.ignored || !info.inferredParser) continue
      const options = { ...(await resolveConfig(filepath, { editorconfig: true })), filepath }
      if (change.before === undefined || (await check(change.before, options)))
        change.after = await format(change.after, options)
    } catch {
      // The config may name a plugin that our Prettier can't load. The edit is right without it.
    }
  }
}
