import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'pathe'
import { digestOf } from './lines.ts'

const MOST_BYTES = 128 << 20
/** What a file takes on the disk at least. Counting it bounds the number of files too. */
const BLOCK = 4096
const MOST_AGE_MS = 30 * 24 * 3600_000
/** Weighing the folder takes a call for each file, so it is done this often, and after much writing. */
const SWEEP_EVERY_MS = 3600_000
const SWEPT = 'swept'

/** In the nearest `node_modules`. None is made, since tools take its presence for a sign of how to resolve. */
export function cacheFolderFor(directory: string): CacheFolder | undefined {
  const packages = join(directory, 'node_modules')
  if (attempt(() => statSync(packages, { throwIfNoEntry: false })?.isDirectory()))
    return new CacheFolder(join(packages, '.cache/fieldtags'))
  return dirname(directory) === directory ? undefined : cacheFolderFor(dirname(directory))
}

/**
 * Texts by name. Each file opens with a checksum of its name and text. So it needs no lock and no
 * temporary file: one that is damaged, half written or written by two at once is simply not there.
 */
export class CacheFolder {
  readonly #path: string
  readonly #mostBytes: number
  #written?: number

  constructor(path: string, mostBytes = MOST_BYTES) {
    this.#path = path
    this.#mostBytes = mostBytes
  }

  read(name: string): string | undefined {
    const path = `${this.#path}/${name}`
    const content = attempt(() => existsSync(path) && readFileSync(path, 'utf8'))
    if (!content) return undefined
    const gap = content.indexOf('\n')
    const text = content.slice(gap + 1)
    return content.slice(0, gap) === checksumOf(name, text) ? text : undefined
  }

  write(name: string, text: string): void {
    const path = `${this.#path}/${name}`
    const content = `${checksumOf(name, text)}\n${text}`
    attempt(() => {
      if (this.#isDue()) this.#sweep()
      this.#written = (this.#written ?? 0) + Math.max(BLOCK, content.length)
      try {
        writeFileSync(path, content)
      } catch {
        // Not with `recursive`, which would bring back a `node_modules` that was just removed.
        for (const folder of [dirname(this.#path), this.#path]) attempt(() => mkdirSync(folder))
        rmSync(path, { recursive: true, force: true })
        writeFileSync(path, content)
      }
    })
  }

  #isDue(): boolean {
    if (this.#written !== undefined) return this.#written > this.#mostBytes / 8
    const last = statSync(`${this.#path}/${SWEPT}`, { throwIfNoEntry: false })?.mtimeMs ?? 0
    return Math.abs(Date.now() - last) > SWEEP_EVERY_MS
  }

  /** Removes what is old, and the oldest of the rest until there is room. */
  #sweep(): void {
    this.#written = 0
    const files = (attempt(() => readdirSync(this.#path)) ?? []).flatMap((name) => {
      const path = `${this.#path}/${name}`
      const stats = attempt(() => statSync(path))
      return stats ? { path, time: stats.mtimeMs, bytes: Math.max(BLOCK, stats.size) } : []
    })
    let bytes = 0
    for (const file of files.sort((a, b) => b.time - a.time)) {
      bytes += file.bytes
      if (bytes > this.#mostBytes || Date.now() - file.time > MOST_AGE_MS)
        attempt(() => rmSync(file.path))
    }
    this.write(SWEPT, '')
  }
}

function checksumOf(name: string, text: string): string {
  return digestOf(name + digestOf(text))
}

/** A cache that can't be read or written only makes builds slower. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
