import type ts from 'typescript'
import { classicEngine } from './classic.ts'
import type { Engine } from './dialect.ts'
import type { CompilerDisk } from './disk.ts'

/** Version 7 has options that 6 doesn't, such as `checkers`. They steer its threads and its output. */
const UNKNOWN_OPTION = /^Unknown compiler option /

/** TypeScript 6, answering for a project on 7.0. The two have the same language and the same defaults. */
export function standInEngine(typescript: typeof ts, disk: CompilerDisk): Engine {
  const engine = classicEngine(typescript, disk)
  return {
    ...engine,
    readConfig(path) {
      const config = engine.readConfig(path)
      return {
        ...config,
        // Inference can depend on the order of a union's members. This is the order that 7 has.
        options: Object.assign(config.options, { stableTypeOrdering: true }),
        errors: config.errors.filter((message) => !UNKNOWN_OPTION.test(message)),
      }
    },
  }
}
