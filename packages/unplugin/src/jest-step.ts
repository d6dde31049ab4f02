// What `fieldtags/jest` adds to ts-jest's `astTransformers`, which takes only the path of a file.
import type { Options } from './options.ts'
import { tsJestTransformer } from './typescript/ts-jest.ts'

export const name = 'fieldtags'
export const version = 1

export function factory(compiler: object, options: Options): unknown {
  return tsJestTransformer(compiler, options)
}
