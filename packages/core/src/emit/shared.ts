/** Code that several files import. Its name is a hash of its code, so it is never out of date. */
export interface SharedModule {
  name: string
  code: string
}
