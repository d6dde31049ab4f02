import { fileURLToPath } from 'node:url'
import type { ExpandFile } from './expanded-file.ts'
import { standInForAsyncReads, standInForSyncReads } from './stand-in.ts'

// The hook that was registered last runs first. If that is ours, what comes back from tsx has lost
// its types and tags. So the expanded text goes down the chain: Node's own step at the end of it
// takes `context.source` in place of the file.

type Hook<Result> = (
  url: string,
  context: { format?: string },
  next: (url: string, context: object) => Result,
) => Result

export type SyncLoadHook = Hook<unknown>
export type AsyncLoadHook = Hook<Promise<unknown>>

export function syncLoadHook(expand: ExpandFile): SyncLoadHook {
  return (url, context, next) => {
    const file = expanded(url, expand)
    if (!file) return next(url, context)
    const release = standInForSyncReads(file.path, file.source)
    try {
      return next(url, { ...context, source: file.source })
    } finally {
      release()
    }
  }
}

export function asyncLoadHook(expand: ExpandFile): AsyncLoadHook {
  return async (url, context, next) => {
    const file = expanded(url, expand)
    if (!file) return next(url, context)
    const release = standInForAsyncReads(file.path, file.source)
    // Given a source, Node would run CommonJS as it is, and not through tsx's `require` handler.
    // The stand-in stays, since tsx may read the file after we return. Only hooks run on this thread.
    if (context.format === 'commonjs') return next(url, context)
    try {
      return await next(url, { ...context, source: file.source })
    } finally {
      release()
    }
  }
}

function expanded(url: string, expand: ExpandFile): { path: string; source: string } | undefined {
  if (!url.startsWith('file:')) return undefined
  const path = fileURLToPath(url)
  const source = expand(path)
  return source === undefined ? undefined : { path, source }
}
