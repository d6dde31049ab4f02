import { type Draft, parseDraft, serializeDraft } from './draft.ts'

const PREFIX = '#code='
/** Longer addresses get cut by the chat and mail programs that carry them. */
const MAX_LINK_LENGTH = 16_000
/** A short link can inflate a thousandfold, so the content has a limit too. */
const MAX_CONTENT_BYTES = 200_000

/** Its message is written for the user. */
export class LinkError extends Error {}

export function isShareFragment(fragment: string): boolean {
  return fragment.startsWith(PREFIX)
}

export async function fragmentOf(draft: Draft): Promise<string> {
  const content = new Blob([serializeDraft(draft, 'link')])
  const tooLarge = new LinkError('This is too large for a link. Shorten the code or the sample.')
  if (content.size > MAX_CONTENT_BYTES) throw tooLarge
  // Unlike `deflate-raw`, this format has a checksum, which gives a damaged link away.
  const packed = content.stream().pipeThrough(new CompressionStream('deflate'))
  const fragment = PREFIX + toBase64Url(new Uint8Array(await new Response(packed).arrayBuffer()))
  if (fragment.length > MAX_LINK_LENGTH) throw tooLarge
  return fragment
}

export async function draftOf(fragment: string): Promise<Draft> {
  const tooLarge = new LinkError('This link is too large to open. Your own work is unchanged.')
  if (fragment.length > MAX_LINK_LENGTH) throw tooLarge
  let size = 0
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      size += chunk.length
      if (size > MAX_CONTENT_BYTES) throw tooLarge
      stream.enqueue(chunk)
    },
  })
  try {
    const packed = new Blob([fromBase64Url(fragment.slice(PREFIX.length))]).stream()
    const content = packed.pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit)
    return parseDraft(await new Response(content).text(), 'link')
  } catch {
    if (size > MAX_CONTENT_BYTES) throw tooLarge
    throw new LinkError(
      'This link is damaged, perhaps cut short when it was copied. Your own work is unchanged.',
    )
  }
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'))
  return Uint8Array.from(binary, (character) => character.charCodeAt(0))
}
