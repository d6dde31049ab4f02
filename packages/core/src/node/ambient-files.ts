import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, join, normalize, resolve } from 'pathe'
import { NOTICE } from '../declare/notice.ts'
import type { AmbientFile } from '../host.ts'
import { isInstalled } from '../resolve/modules/workspace.ts'
import { changedSince } from './changes.ts'
import type { Tsconfig } from './tsconfig.ts'

const TYPESCRIPT = /\.[cm]?tsx?$/i
const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/)){0,500}\*/|//.{0,500}\n){0,200}`
const BLOCK = new RegExp(String.raw`\bdeclare${GAP}(?:module${GAP}["']|global\b)`)
const MODULE_SYNTAX = /^\uFEFF?(?:import|export)\b/m
const DECLARED = new RegExp(
  String.raw`\b(?:interface|type|class|enum|namespace|module|const|let|var)\b(?=${GAP}(?:["']([^"'\n]*)|([\p{ID_Continue}$]+)))`,
  'gu',
)
/** By the name of one of our tags, or under any name by its value. */
const RULE =
  /@pex\b|@access\b|\b(?:pex|access):"|@\S{1,64} +(?:\S{1,64}:[rwcu]+\b|[-r][-wcup]{1,3}\b)|\w:"[^"\s]{1,64}:[rwcu]/
/** Bare imports, `/// <reference>` lines, and other relative imports. */
const LOADS =
  /\bimport\s*["']([^"'\n]+)["']|\/\/\/\s*<reference\s+(path|types)\s*=\s*["']([^"'\n]+)|\bfrom\s*["'](\.[^"'\n]*)/g

/** Babel refreshes for each file. In a project of this many, a look at all of them holds for a moment. */
const MANY_FILES = 200
const TRUSTED_MS = 100

/** What the text of a file shows. */
interface Clues {
  read: number
  ambient?: AmbientFile
  loads: { kind: 'bare' | 'path' | 'types' | 'relative'; specifier: string }[]
}

export interface Disk {
  readFile(path: string): string | undefined
  resolve(specifier: string, importer: string): string | undefined
  /** Whether the compiler loads every folder of `typeRoots` unless told otherwise, as it did before version 6. */
  loadsAllTypes?: boolean
}

/** Finds the files that declare global types, ambient modules or augmentations, by their text alone. */
export class AmbientFiles {
  /** It outlives a refresh, and a file is read again only if it has changed. */
  readonly #clues = new Map<string, Clues>()
  readonly #recent = new Map<string, { until: number; files: AmbientFile[] }>()

  /** Those that a tsconfig lists, that its `types` name, and that any of these load. */
  ofProject(config: Tsconfig, disk: Disk): AmbientFile[] {
    const recent = this.#recent.get(config.path)
    if (recent && Date.now() < recent.until) return recent.files
    const { directory, json } = config
    const listed = listedFiles(config)
    const named = (json.files ?? []).map((file) => resolve(directory, file))
    const typed = typePackages(config, disk)
    const files = this.#follow([...listed.keys(), ...named, ...typed], listed, disk)
    if (listed.size >= MANY_FILES)
      this.#recent.set(config.path, { until: Date.now() + TRUSTED_MS, files })
    return files
  }

  /** Those that one file loads for their effect. */
  loadedBy(path: string, disk: Disk): AmbientFile[] {
    return this.#follow([path], undefined, disk)
  }

  /** `listed` has the depth of each file below the folder of its `include` pattern. */
  #follow(roots: string[], listed: Map<string, number> | undefined, disk: Disk): AmbientFile[] {
    const pending = new Set(roots)
    const found: AmbientFile[] = []
    for (const path of pending) {
      const { ambient, loads } = this.#cluesOf(path, disk)
      if (ambient) found.push(ambient)
      for (const { kind, specifier } of loads) {
        // An import that stays inside the included folder leads to a file that is listed anyway.
        if (kind === 'relative' && (!listed || !leaves(specifier, listed.get(path)))) continue
        const target =
          kind === 'path'
            ? join(dirname(path), specifier)
            : kind === 'types'
              ? typesAt(specifier, path, disk)
              : disk.resolve(specifier, path)
        if (target && TYPESCRIPT.test(target)) pending.add(target)
      }
    }
    return found
  }

  #cluesOf(path: string, disk: Disk): Clues {
    let clues = this.#clues.get(path)
    if (!clues || changedSince([path], clues.read)) {
      const read = Date.now()
      this.#clues.set(path, (clues = { read, ...cluesIn(path, disk.readFile(path) ?? '') }))
    }
    return clues
  }
}

function cluesIn(path: string, text: string): Omit<Clues, 'read'> {
  const loads = [...text.matchAll(LOADS)].flatMap(
    ([, bare, kind, named, relative]): Clues['loads'] => {
      if (relative && isInstalled(path)) return []
      const specifier = detached(bare ?? named ?? relative!)
      return [
        { kind: bare ? 'bare' : relative ? 'relative' : (kind as 'path' | 'types'), specifier },
      ]
    },
  )
  const blocks = BLOCK.test(text)
  // What we write ourselves augments the very types that it was made from.
  if (!(blocks || mayBeScript(text)) || text.slice(0, 500).includes(NOTICE)) return { loads }
  const names = [...text.matchAll(DECLARED)].map(([, module, name]) => detached(module ?? name!))
  return {
    loads,
    ambient: { path, blocks, ruled: blocks && RULE.test(text), names: new Set(names) },
  }
}

/** An `export` inside a namespace makes no module, however it is indented. */
function mayBeScript(text: string): boolean {
  const at = text.search(MODULE_SYNTAX)
  if (at === -1) return true
  const before = text.slice(0, at)
  return (
    before.split('{').length > before.split('}').length ||
    before.lastIndexOf('/*') > before.lastIndexOf('*/')
  )
}

/** A slice would keep the whole file's text alive. */
function detached(word: string): string {
  return word.length < 13 ? word : [...word].join('')
}

function leaves(specifier: string, depth: number | undefined): boolean {
  return depth === undefined || specifier.startsWith('../'.repeat(depth + 1))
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

/** The TypeScript files that `include` matches, each with its depth below the pattern's folder. */
function listedFiles(config: Tsconfig): Map<string, number> {
  const { directory, json } = config
  const skipped = new Set(
    json.exclude?.map((pattern) => resolve(directory, pattern.replace(/\/\*\*(?:\/\*)?$/, ''))),
  )
  const listed = new Map<string, number>()
  const walked = new Map<string, number>()
  const walk = (folder: string, real: string, depth: number, levels: number): void => {
    // Links may lead in a circle.
    if (skipped.has(folder) || (walked.get(real) ?? -1) >= levels - depth) return
    walked.set(real, levels - depth)
    for (const entry of entriesOf(folder)) {
      const { name } = entry
      if (name.startsWith('.') || name === 'node_modules') continue
      const path = `${folder}/${name}`
      const target = entry.isSymbolicLink() ? linkTarget(path) : `${real}/${name}`
      if (target === undefined) continue
      if (entry.isDirectory() || (entry.isSymbolicLink() && statSync(target).isDirectory())) {
        if (depth < levels) walk(path, target, depth + 1, levels)
      } else if (TYPESCRIPT.test(name) && !listed.has(target) && config.lists(path))
        listed.set(target, depth)
    }
  }
  const folders = new Map<string, number>()
  for (const pattern of json.include ?? (json.files ? [] : ['**/*'])) {
    const [, fixed, rest] = /^((?:[^*?/]*(?:\/|$))*)(.*)$/.exec(pattern)!
    const base = resolve(directory, fixed!)
    const levels = rest === '' || rest!.includes('**') ? Infinity : rest!.split('/').length - 1
    if (rest === '' && TYPESCRIPT.test(base)) listed.set(base, 0)
    else folders.set(base, Math.max(levels, folders.get(base) ?? 0))
  }
  for (const [folder, levels] of folders) walk(folder, linkTarget(folder) ?? folder, 0, levels)
  return listed
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    // tsc passes over a folder that it can't read, too.
    return []
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return normalize(realpathSync(path))
  } catch {
    return undefined
  }
}
