import type { Entry } from './entry.ts'

/** Toolchains and the declaration file. */
export const HOSTS = {
  'uncached-types': {
    message: (file: string) =>
      `A macro here reads ${file}. Babel's caches can't see that, and would keep old rules after it changes.`,
    mend: 'Add the cache key that docs/toolchains.md describes.',
    severity: 'warning',
  },
  'not-exported': {
    message: (type: string) =>
      `${type} is not exported, so the declaration file can't describe it.`,
    mend: 'Export it. In a class you can also write the accessors as "declare" members.',
    severity: 'warning',
  },
  'dts-not-included': {
    message: (file: string) => `This tsconfig doesn't include ${file}, so its types go unused.`,
    mend: 'Add the file to "include", or move it with the "dts" option.',
    severity: 'warning',
  },
  'outdated-init': {
    message: (fault: string) => `An earlier init wrote this file. ${fault}.`,
    mend: 'Run "fieldtags init" again.',
    severity: 'warning',
  },
} satisfies Record<string, Entry>
