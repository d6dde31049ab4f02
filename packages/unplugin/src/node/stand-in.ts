import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { pathToFileURL } from 'node:url'

// For CommonJS, tsx reads the file itself and ignores the source that other hooks give it. So
// while one file with macros is being loaded, a read of that file gives its expanded text.

type Read = (file: unknown, options?: unknown) => unknown
type Release = () => void

export function standInForSyncReads(path: string, text: string): Release {
  return replace(fs, 'readFileSync', path, (options) => encoded(text, options))
}

export function standInForAsyncReads(path: string, text: string): Release {
  return replace(fs.promises, 'readFile', path, async (options) => encoded(text, options))
}

function replace(
  owner: object,
  name: string,
  path: string,
  answer: (options: unknown) => unknown,
): Release {
  const methods = owner as Record<string, Read>
  const original = methods[name]!
  const { href } = pathToFileURL(path)
  let active = true
  const read: Read = (file, options) =>
    active && (file === path || (file instanceof URL && file.href === href))
      ? answer(options)
      : original(file, options)
  methods[name] = read
  syncBuiltinESMExports()
  return () => {
    active = false
    // Whoever has wrapped it since still calls it, and from now on it passes everything through.
    if (methods[name] !== read) return
    methods[name] = original
    syncBuiltinESMExports()
  }
}

function encoded(text: string, options: unknown): string | Buffer {
  const encoding = typeof options === 'object' ? Reflect.get(options ?? {}, 'encoding') : options
  return encoding ? text : Buffer.from(text)
}
