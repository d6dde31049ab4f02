import { permissions } from 'fieldtags/macro'
import { type Method, METHODS } from '../sandbox/protocol.ts'

/**
 * What the user is working on. The tags are its wire format, for a link and for local storage.
 * @roles link,device
 */
export interface Draft {
  /** @pex *:rw @json s */
  source: string
  /** @pex *:rw @json d */
  sample: string
  /** @pex *:rw @json m */
  method: Method
  /**
   * Which of several `permissions` calls is shown.
   * @pex *:rw @json c
   */
  call: number
  /** @pex device:rw */
  cursor: number
}

export type Medium = 'link' | 'device'

export const BLANK: Draft = { source: '', sample: '{}', method: 'extract', call: 0, cursor: 0 }

const Drafts = permissions<Draft, Medium>()

export function serializeDraft(draft: Draft, medium: Medium): string {
  return Drafts.stringify(draft, medium)
}

/** Throws unless the text is a draft. */
export function parseDraft(text: string, medium: Medium): Draft {
  const accepted = Drafts.accept(JSON.parse(text), medium, 'create')
  const draft = { ...BLANK, source: undefined, ...accepted }
  // `accept` keeps out foreign keys and objects, but doesn't tell one primitive from another.
  const valid =
    typeof draft.source === 'string' &&
    typeof draft.sample === 'string' &&
    METHODS.includes(draft.method) &&
    [draft.call, draft.cursor].every((value) => Number.isInteger(value) && value >= 0)
  if (!valid) throw new TypeError('This is no draft.')
  return draft as Draft
}
