import { structInfo } from 'fieldtags/macro'

interface SignUp {
  /** @validate required,max=40 */
  userName: string
  /** @validate required,min=12 @input password */
  password: string
  /** @input url */
  homePage?: string
}

// The whole model of the type, as a literal.
const { fields } = structInfo<SignUp>()

for (const { snakeName, tags, params } of fields) {
  console.log(snakeName, {
    input: tags.input ?? 'text',
    ...params.validate,
  })
}
