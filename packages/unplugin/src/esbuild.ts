import { unplugin } from './factory.ts'
import type { Options } from './options.ts'

export default function fieldtags(options?: Options): { name: string; setup(build: object): void } {
  return unplugin.esbuild(options)
}
