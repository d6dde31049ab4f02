import { unplugin } from './factory.ts'
import type { Options } from './options.ts'

export default function fieldtags(options?: Options): { apply(compiler: object): void } {
  return unplugin.rspack(options)
}
