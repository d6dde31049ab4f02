import { dirname, join, resolve } from 'pathe'
import type { AmbientFile } from '../host.ts'
import { isInstalled } from '../resolve/modules/workspace.ts'
import { type Clues, cluesIn, type Load } from './ambient-clues.ts'
import { isRecent, stampOf, statsOf } from './changes.ts'
import { type Candidate, candidateFiles, entriesOf, TYPESCRIPT } from './listed-files.ts'
import type { Tsconfig } from './tsconfig.ts'

/**
 * Babel refreshes for each file. So from this many files on, the list holds for a millisecond for each,
 * which keeps its cost to a few percent. What the files on it say is always read afresh.
 */
const MANY_FILES = 50

export interface Disk {
  readFile(path: string): string | undefined
  resolve(specifier: string, importer: string): string | undefined
  /** Whether the compiler loads every folder of `typeRoots` unless told otherwise, as it did before version 6. */
  loadsAllTypes?: boolean
}

/** Finds the files that declare global types, ambient modules or augmentations, by their text alone. */
export class AmbientFiles {
  /** It outlives a refresh, and a file is read again only if it has changed. */
  readonly #clues = new Map<
    string,
    Clues & { stamp: string | undefined; outward: string | undefined }
  >()
  readonly #recent = new Map<string, { until: number; key: string; paths: string[] }>()

  /** Those that a tsconfig lists, that its `types` name, and that any of these load. */
  ofProject(config: Tsconfig, disk: Disk): AmbientFile[] {
    const { directory, json } = config
    const key = JSON.stringify(json)
    const recent = this.#recent.get(config.path)
    if (recent?.key === key && Date.now() < recent.until)
      return recent.paths.flatMap(
        (path) => this.#cluesOf(path, this.#clues.get(path)?.outward, disk).ambient ?? [],
      )

    const candidates = candidateFiles(config)
    const listed: string[] = []
    candidates.forEach((candidate, path) => {
      const { ambient, loads } = this.#cluesOf(path, outwardOf(path, candidate), disk)
      if ((ambient || loads.length > 0) && config.lists(candidate.path)) listed.push(path)
    })
    const named = (json.files ?? []).map((file) => resolve(directory, file))
    const roots = [...listed, ...named, ...typePackages(config, disk)]
    const files = this.#follow(roots, (path) => outwardOf(path, candidates.get(path)), disk)
    if (candidates.size >= MANY_FILES) {
      const paths = files.map(({ path }) => path)
      this.#recent.set(config.path, { until: Date.now() + candidates.size, key, paths })
    }
    return files
  }

  /** The file itself, and those that it loads for their effect. */
  loadedBy(path: string, disk: Disk): AmbientFile[] {
    return this.#follow([path], () => undefined, disk)
  }

  #follow(
    roots: string[],
    outward: (path: string) => string | undefined,
    disk: Disk,
  ): AmbientFile[] {
    const pending = new Set(roots)
    const found: AmbientFile[] = []
    for (const path of pending) {
      const { ambient, loads } = this.#cluesOf(path, outward(path), disk)
      if (ambient) found.push(ambient)
      for (const load of loads) {
        const target = targetOf(load, path, disk)
        if (target && TYPESCRIPT.test(target)) pending.add(target)
      }
    }
    return found
  }

  #cluesOf(path: string, outward: string | undefined, disk: Disk): Clues {
    let clues = this.#clues.get(path)
    const stats = statsOf(path)
    if (clues?.stamp !== stampOf(stats) || clues.outward !== outward) {
      // A second write within one tick of the clock would leave the same stamp.
      const stamp = stats && isRecent(stats) ? undefined : stampOf(stats)
      const { ambient, loads } = cluesIn(path, disk.readFile(path) ?? '', outward)
      this.#clues.set(path, (clues = { stamp, outward, ambient, loads }))
    }
    return clues
  }
}

/** How an import starts that may lead from a file to one that isn't listed anyway. Packages aren't searched. */
function outwardOf(path: string, candidate: Candidate | undefined): string | undefined {
  if (candidate) return '../'.repeat(candidate.depth + 1)
  return isInstalled(path) ? undefined : '.'
}

function targetOf({ kind, specifier }: Load, from: string, disk: Disk): string | undefined {
  if (kind === 'path') return join(dirname(from), specifier)
  return kind === 'types' ? typesAt(specifier, from, disk) : disk.resolve(specifier, from)
}

/** The entries of the packages that `types` names, and of those in the project's own `typeRoots`. */
function typePackages({ path, directory, options }: Tsconfig, disk: Disk): string[] {
  const { types = disk.loadsAllTypes ? ['*'] : [], typeRoots = [] } = options
  const roots = typeRoots
    .map((root) => resolve(directory, root))
    .filter((root) => !isInstalled(`${root}/`))
  const own = (name: string): string[] =>
    roots.flatMap((root) => typesAt(join(root, name), path, disk) ?? [])
  return types.flatMap((name) => {
    if (name === '*')
      return roots.flatMap(entriesOf).flatMap((entry) => (entry.isFile() ? [] : own(entry.name)))
    return own(name)[0] ?? typesAt(name, path, disk) ?? []
  })
}

/** Node's types are long, have no tags, and their value types are built in. */
function typesAt(name: string, from: string, disk: Disk): string | undefined {
  const path = name === 'node' ? undefined : disk.resolve(name, from)
  return path && TYPESCRIPT.test(path) ? path : undefined
}
