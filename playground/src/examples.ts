/* oxlint-disable import/default -- with ?raw, a file's default export is its text */
import access from '../examples/access.ts?raw'
import accessors from '../examples/accessors.ts?raw'
import owners from '../examples/owners.ts?raw'
import permissions from '../examples/permissions.ts?raw'
import structInfo from '../examples/struct-info.ts?raw'
import structTags from '../examples/struct-tags.ts?raw'
import { BLANK, type Draft } from './state/draft.ts'

export interface Example {
  id: string
  title: string
  /** One edit that shows what the macro does. Backticks mark code. */
  hint: string
  draft: Draft
}

const EMPLOYEE = `{
  id: 1,
  name: 'Ada Lovelace',
  income: 120000,
  address: {
    city: 'London',
    doorCode: '1815',
  },
}`

const ARTICLE_BODY = `{
  id: 999,
  title: 'Notes on the Engine',
  slug: 'notes',
  published_at: '1843-09-01T00:00:00Z',
  spamScore: 0,
  isAdmin: true,
}`

const POST_BODY = `{
  authorId: 2,
  status: 'live',
  place: { city: 'Paris' },
}`

export const EXAMPLES: [Example, ...Example[]] = [
  {
    id: 'permissions',
    title: 'Who sees what',
    hint: 'Try it: change the tag of `income` to `@pex user:r,admin:rw`.',
    draft: { ...BLANK, source: permissions, sample: EMPLOYEE },
  },
  {
    id: 'access',
    title: 'Request bodies',
    hint: 'Try it: misspell a tag as `@acess`. A typo fails the build, and opens nothing.',
    draft: { ...BLANK, source: access, sample: ARTICLE_BODY, method: 'update' },
  },
  {
    id: 'owners',
    title: 'Owners',
    hint: 'Try it: send `place: null`, or a `status` that the type lacks.',
    draft: { ...BLANK, source: owners, sample: POST_BODY, method: 'patch' },
  },
  {
    id: 'accessors',
    title: 'Accessors',
    hint: 'Try it: add `,setter` to the tag of `balance`, then open the expanded code.',
    draft: { ...BLANK, source: accessors },
  },
  {
    id: 'struct-tags',
    title: 'Tag names',
    hint: 'Try it: rename the column `car_make`, and the query follows.',
    draft: { ...BLANK, source: structTags },
  },
  {
    id: 'struct-info',
    title: 'Type info',
    hint: 'Try it: give `homePage` a tag of your own, such as `@label Website`.',
    draft: { ...BLANK, source: structInfo },
  },
]

/** A link opens in a place of its own, so that it replaces no edit to an example. */
export const SHARED: Example = {
  id: 'shared',
  title: 'Shared',
  hint: 'This code came from a link. It runs in a sandbox, with no network or storage.',
  draft: BLANK,
}
