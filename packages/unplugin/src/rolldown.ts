import { unplugin } from './factory.ts'
import type { Options } from './options.ts'

export default function fieldtags(options?: Options): { name: string } {
  return unplugin.rolldown(options)
}
