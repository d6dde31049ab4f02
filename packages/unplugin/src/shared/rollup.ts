import {
  nameOfSpecifier,
  SAMPLE_SPECIFIER,
  SHARED_SPECIFIER,
} from '@fieldtags/core/emit/shared-names'
import type { SharedStore } from './store.ts'

/** Other plugins leave an id with this prefix alone. */
const PREFIX = '\0fieldtags.shared.'
const SUFFIX = '.js'
// oxlint-disable-next-line no-control-regex
const ID = /^\0fieldtags\.shared\./

export interface ResolvingContext {
  resolve(
    source: string,
    importer: string,
    options: { skipSelf: boolean },
  ): Promise<{ id: string; external?: unknown } | null>
}

interface SharedHooks {
  resolveId: { order: 'pre'; filter: { id: RegExp }; handler(source: string): string | null }
  load: { order: 'pre'; filter: { id: RegExp }; handler(id: string): string | null }
}

/** The hooks by which Vite, Rollup and Rolldown get shared modules. Older versions ignore the filters. */
export function sharedHooks(store: () => SharedStore): SharedHooks {
  return {
    resolveId: {
      order: 'pre',
      filter: { id: SHARED_SPECIFIER },
      handler(source) {
        const name = nameOfSpecifier(source)
        return name ? PREFIX + name + SUFFIX : null
      },
    },
    load: {
      order: 'pre',
      filter: { id: ID },
      handler: (id) =>
        ID.test(id) ? store().codeOf(id.slice(PREFIX.length, -SUFFIX.length)) : null,
    },
  }
}

/** Not in a build that leaves even relative imports as they are. */
export async function bundlesShared(context: ResolvingContext, importer: string): Promise<boolean> {
  const resolved = await context.resolve(SAMPLE_SPECIFIER, importer, { skipSelf: false })
  return !!resolved && !resolved.external && ID.test(resolved.id)
}
