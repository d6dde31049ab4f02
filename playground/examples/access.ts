import { permissions } from 'fieldtags/macro'

// Two letters for each role, in the order declared:
// first r(ead) or -, then w(rite), c(reate), u(pdate) or -.
// p marks a field that the application provides.

/** @roles editor,author,reader */
interface Article {
  /** @access rpr-r- */
  id: number
  /** @access rwrwr- */
  title: string
  /** @access rwrcr- */
  slug: string
  /** @access rwr-r- @json published_at */
  publishedAt: Date | null
  // Among these tags, a field with none is closed.
  spamScore: number
}

const Articles = permissions<Article>()

export function update(body: unknown, role: string) {
  return Articles.accept(body, role, 'update')
}
