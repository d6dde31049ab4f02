import { basename, dirname, join, relative } from 'pathe'
import { Scan } from '../../scan.ts'
import type { App } from '../app.ts'
import { changedLines } from '../changed-lines.ts'
import { hazardsOfCaller, hazardsOfInterceptor, type Texts } from './hazards.ts'
import { isUnedited, type Outdated, outdatedIn } from './outdated.ts'
import { type Style, TEMPLATES, textOf } from './templates.ts'

const INTERCEPTOR = 'rules.interceptor.ts'
/** Beside an outdated interceptor, today's versions of these would refuse every route. */
const NEED_TODAYS_INTERCEPTOR = ['body.pipe.ts', 'fieldtags.module.ts']

interface Found extends Outdated {
  path: string
  isEdited: boolean
  /** What the user must check before it is replaced. */
  hazards: string[]
}

/**
 * Replaces what an earlier `init` wrote, wherever it is now. Of a file that is edited, or whose
 * successor may open a field or stop the app, it prints the difference.
 */
export function upgradeFiles(app: App, usualFolder: string): void {
  const paths = new Scan(app.root).files.map((file) => relative(app.root, file))
  const texts: Texts = new Map(paths.map((path) => [path, app.read(path)]))
  const found = [...texts].flatMap(([path, text]): Found[] => {
    return outdatedIn(text).map((one) => {
      const isEdited = basename(path) !== one.name || !isUnedited(text, one)
      return { ...one, path, isEdited, hazards: hazardsOf(one.name, app, texts) }
    })
  })
  const keptInterceptor = found.find((one) => one.name === INTERCEPTOR && isKept(one))
  for (const one of found) {
    const { name, path } = one
    const text = textOf(name, styleOf(app, dirname(path)))
    if (isKept(one)) {
      app.steps.add([...adviceOn(one), ...changedLines(app.read(path), text)].join('\n'))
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

function hazardsOf(name: string, app: App, texts: Texts): string[] {
  if (name === INTERCEPTOR) return hazardsOfInterceptor(app, texts)
  return name === 'caller.ts' ? hazardsOfCaller(texts) : []
}

function isKept({ isEdited, hazards }: Found): boolean {
  return isEdited || hazards.length > 0
}

function adviceOn({ path, fault, isEdited, hazards }: Found): string[] {
  const state = isEdited ? 'is yours, since you edited it' : 'stays as it is'
  const action = isEdited ? 'Bring these changes in, or move' : 'To get the new one, move'
  return [
    `${path} ${state}, but it has a known fault. ${fault}.`,
    ...(hazards.length > 0 ? ['Before you replace it:'] : []),
    ...hazards.map((hazard) => `* ${hazard}`),
    `${action} the file out of the project. Then run this command again.`,
  ]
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
