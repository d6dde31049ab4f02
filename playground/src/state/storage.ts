import { type Draft, parseDraft, serializeDraft } from './draft.ts'

const PREFIX = 'fieldtags:'

/** Values that the browser refused to store, because storage is off or full. They last for the visit. */
const unsaved = new Map<string, string | undefined>()

export function load(key: string): string | undefined {
  if (unsaved.has(key)) return unsaved.get(key)
  try {
    return localStorage.getItem(PREFIX + key) ?? undefined
  } catch {
    return undefined
  }
}

export function save(key: string, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key)
    else localStorage.setItem(PREFIX + key, value)
    unsaved.delete(key)
  } catch {
    unsaved.set(key, value)
  }
}

export function loadDraft(id: string): Draft | undefined {
  const text = load(`draft:${id}`)
  try {
    return text === undefined ? undefined : parseDraft(text, 'device')
  } catch {
    return undefined
  }
}

/** Each draft has its own key, so that two tabs on different examples keep both. */
export function saveDraft(id: string, draft: Draft | undefined): void {
  save(`draft:${id}`, draft && serializeDraft(draft, 'device'))
}
