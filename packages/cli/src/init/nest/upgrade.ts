import { basename, dirname, join, relative } from 'pathe'
import { Scan } from '../../scan.ts'
import type { App } from '../app.ts'
import { changedLines } from '../changed-lines.ts'
import { isUnedited, type Outdated, outdatedIn } from './outdated.ts'
import { type Style, TEMPLATES, textOf } from './templates.ts'

const INTERCEPTOR = 'rules.interceptor.ts'
/** Beside an outdated interceptor, today's versions of these would refuse every route. */
const NEED_TODAYS_INTERCEPTOR = ['body.pipe.ts', 'fieldtags.module.ts']

interface Found extends Outdated {
  path: string
  isEdited: boolean
}

/** Replaces what an earlier `init` wrote, wherever it is now. Of an edited file it prints the difference. */
export function upgradeFiles(app: App, usualFolder: string): void {
  const found = new Scan(app.root).files.flatMap((file): Found[] => {
    const path = relative(app.root, file)
    const text = app.read(path)
    return outdatedIn(text).map((one) => {
      return { ...one, path, isEdited: basename(path) !== one.name || !isUnedited(text, one) }
    })
  })
  const keptInterceptor = found.find(({ name, isEdited }) => name === INTERCEPTOR && isEdited)
  for (const { name, path, fault, isEdited } of found) {
    const text = textOf(name, styleOf(app, dirname(path)))
    if (isEdited) {
      const difference = changedLines(app.read(path), text).join('\n')
      app.steps.add(
        `${path} is yours, since you edited it, but it has a known fault. ${fault}.\nBring these changes in, or move the file out of the project. Then run this command again.\n${difference}`,
      )
    } else if (keptInterceptor && NEED_TODAYS_INTERCEPTOR.includes(name)) {
      app.steps.add(`${path} is replaced once ${keptInterceptor.path} is up to date.`)
    } else {
      const purpose = 'replace a file with a known fault'
      app.editText(path, { purpose, step: 'Delete it, and run this command again.' }, () => text)
      app.steps.add(
        'Start the app once. If a decorator needs a change under the new files, the error names its handler.',
      )
    }
  }
  for (const folder of new Set([usualFolder, ...found.map(({ path }) => dirname(path))]))
    addImportedFiles(app, folder)
}

function styleOf(app: App, folder: string): Style {
  const text = Object.keys(TEMPLATES)
    .map((name) => app.read(join(folder, name)))
    .join('')
  return {
    extension: /from ['"]\.[^'"]*\.js['"]/.test(text) ? '.js' : '',
    lineEnd: text.includes('\r\n') ? '\r\n' : '\n',
  }
}

/** A file that nothing imports any more was removed on purpose, and stays away. */
function addImportedFiles(app: App, folder: string): void {
  const style = styleOf(app, folder)
  const present = new Set(Object.keys(TEMPLATES).filter((name) => app.has(join(folder, name))))
  for (const name of present) {
    const imports = app.read(join(folder, name)).matchAll(/from ['"](\.[^'"]*?)(?:\.js)?['"]/g)
    for (const [, specifier] of imports) {
      const imported = `${join(dirname(name), specifier!)}.ts`
      const [purpose] = TEMPLATES[imported] ?? []
      if (!purpose || present.has(imported)) continue
      app.create(join(folder, imported), purpose, textOf(imported, style))
      present.add(imported)
    }
  }
}
