import type { SharedModule } from '@fieldtags/core/emit/shared'

/** The shared modules that a build's files import. One that no file imports any longer is dropped. */
export class SharedStore {
  readonly #modules = new Map<string, { code: string; importers: Set<string> }>()

  keep(importer: string, modules: readonly SharedModule[] = []): void {
    for (const { importers } of this.#modules.values()) importers.delete(importer)
    for (const { name, code } of modules) {
      const known = this.#modules.get(name) ?? { code, importers: new Set<string>() }
      // The hash is no cryptographic one, and another type's rules must never stand in.
      if (known.code !== code)
        throw new Error(`fieldtags: two shared modules are named ${name}. Set "share: false".`)
      this.#modules.set(name, known)
      known.importers.add(importer)
    }
    for (const [name, { importers }] of this.#modules)
      if (importers.size === 0) this.#modules.delete(name)
  }

  has(name: string): boolean {
    return this.#modules.has(name)
  }

  codeOf(name: string): string {
    const known = this.#modules.get(name)
    if (known) return known.code
    throw new Error(
      `fieldtags: no file of this build has made the shared module ${name}. ` +
        'A file has changed during the build, or came from the cache of another tool. Build again, or set "share: false".',
    )
  }
}
