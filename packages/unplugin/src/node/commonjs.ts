import Module from 'node:module'
import type { ExpandFile } from './expanded-file.ts'
import { standInForSyncReads } from './stand-in.ts'

interface LoadingModule {
  load(path: string): void
  _compile(...parameters: unknown[]): unknown
}

/** `load` calls the handler of the file's extension, so it doesn't matter who registered first. */
export function expandRequiredFiles(expand: ExpandFile): void {
  const prototype = Module.prototype as unknown as LoadingModule
  const { load } = prototype
  prototype.load = function (path) {
    const text = expand(path)
    if (text === undefined) return load.call(this, path)
    const release = standInForSyncReads(path, text)
    const { _compile: compile } = this
    // The module's own code, and all that it requires, must see the real file.
    this._compile = function (...parameters) {
      release()
      return compile.apply(this, parameters)
    }
    try {
      load.call(this, path)
    } finally {
      release()
    }
  }
}
