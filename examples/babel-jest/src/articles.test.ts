import { Articles } from './articles'

const article = { title: 'Notes', published: false, reviewNotes: 'Too long' }

test('only an editor sees the review notes', () => {
  expect(Articles.extract(article, 'editor')).toHaveProperty('review_notes', 'Too long')
  expect(Articles.extract(article, 'author')).toEqual({ title: 'Notes', published: false })
})

test("an author can't publish", () => {
  const body = { title: 'Better notes', published: true }
  expect(Articles.accept(body, 'author', 'update')).toEqual({ title: 'Better notes' })
})
