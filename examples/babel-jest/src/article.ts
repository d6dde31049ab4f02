/** @roles editor,author,reader */
export interface Article {
  /** @pex editor:rw,author:rw,reader:r */
  title: string
  /** @pex editor:rw,author:r,reader:r */
  published: boolean
  /** @pex editor:rw @json review_notes */
  reviewNotes: string
}
