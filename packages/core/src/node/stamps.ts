import { dirname } from 'pathe'
import type { Project } from '../project.ts'
import { summaryOf } from './cache/lines.ts'
import { byContent, stampOf, statsOf } from './changes.ts'
import { entriesOf } from './listed-files.ts'

/** One of these that comes to lie nearer to a file takes over from the one that held. */
const CONFIGS = ['package.json', 'tsconfig.json']

/** What has changed between two looks at the disk. */
export interface Changes {
  /** Those of the given files that were written, replaced, made or removed. */
  files: Set<string>
  /** Whether any import may now lead elsewhere, or any type have gained a declaration. */
  surroundings: boolean
}

/** Notices what file watchers don't: a package that is relinked or replaced, and an edit that keeps size and time. */
export class Stamps {
  #files = new Map<string, string>()
  #surroundings = new Map<string, string>()

  /**
   * What the last look didn't cover counts as unchanged. `ambient` has each tsconfig whose global
   * declarations and augmentations matter, with a project that can list them.
   */
  look(files: Iterable<string>, ambient: ReadonlyMap<string, Project> = new Map()): Changes {
    const stamps = new Map<string, string>()
    const surroundings = new Map<string, string>()
    const folders = new Set<string>()
    for (const file of new Set(files)) {
      stamps.set(file, stampOf(statsOf(file)))
      folders.add(dirname(file))
    }
    for (const folder of folders) {
      folders.add(dirname(folder))
      const configs = CONFIGS.map((name) => stampOf(statsOf(`${folder}/${name}`)))
      surroundings.set(folder, `${configs} ${packagesIn(`${folder}/node_modules`)}`)
    }
    for (const [tsconfig, project] of ambient)
      surroundings.set(tsconfig, ambientSummary(project, tsconfig))
    const changes = {
      files: differing(this.#files, stamps),
      surroundings: differing(this.#surroundings, surroundings).size > 0,
    }
    this.#files = stamps
    this.#surroundings = surroundings
    return changes
  }
}

function differing(before: Map<string, string>, now: Map<string, string>): Set<string> {
  return new Set(
    [...now].flatMap(([key, stamp]) => ((before.get(key) ?? stamp) === stamp ? [] : key)),
  )
}

function ambientSummary({ host }: Project, tsconfig: string): string {
  try {
    return summaryOf(host.ambientFiles?.(tsconfig))
  } catch {
    // The tsconfig is broken, which the build reports.
    return ''
  }
}

/** The folder that each package's name leads to. Hidden entries are tools' caches, which change all the time. */
function packagesIn(folder: string): string {
  const { summary, scopes } = entriesIn(folder)
  return [summary, ...scopes.map((scope) => packagesIn(`${folder}/${scope}`))].join()
}

const entriesIn = byContent((folder): { summary: string; scopes: string[] } => {
  const names = (statsOf(folder) ? entriesOf(folder) : [])
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('.'))
  const targets = names.map((name) => `${name} ${statsOf(`${folder}/${name}`)?.ino}`)
  return {
    summary: names.length > 0 ? summaryOf(targets) : '',
    scopes: names.filter((name) => name.startsWith('@')),
  }
})
